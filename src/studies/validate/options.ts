import * as z from "zod";
import { checkOptions } from "../../platform/check-options.js";
import { UsageError } from "../../platform/errors.js";
import { controlFields, type RunOptions } from "../../run/options.js";
import { readSettings, type Settings, settingFields } from "../../run/settings.js";

/** The lengths are those of the papers' tables. The exact comparison needs the CRC2 kit as `champsim`. */
const SHARED = ["engine", "champsim", "warmup", "instructions", "jobs"] as const;

export interface ValidateOptions extends Pick<RunOptions, (typeof SHARED)[number] | "signal" | "onProgress"> {
  /** Default: all of them. */
  papers?: string[];
  /** A folder of instruction traces. Without it, only what needs none is checked. */
  traces?: string;
  /** A CSV file of IPC in the kit, trace by trace, to compare with in place of the published figures. */
  reference?: string;
  /** What to run in a policy's place: `{ "ship++": "./mine.ts" }`. */
  policies?: Record<string, string>;
  /** Run every table of each paper, and not only its main one. */
  all?: boolean;
  /** Run only these policies, written as the claims name them, and judge the claims between them. */
  only?: string[];
  /** The folder of results, from which a second call resumes. Default `validate-results`. */
  out?: string;
}

const text = z.string().min(1);
const optionsSchema = z.strictObject({
  papers: z.array(text).optional(),
  traces: text.optional(),
  reference: text.optional(),
  policies: z.record(text, text).optional(),
  all: z.boolean().optional(),
  only: z.array(text).min(1).optional(),
  out: text.optional(),
  ...settingFields(...SHARED),
  ...controlFields,
});

const NEED_TRACES = ["engine", "champsim", "reference", "all", "only", "warmup", "instructions"] as const;

export function parseValidateOptions(options: ValidateOptions): Settings {
  checkOptions(optionsSchema, options, "validate");
  const idle = NEED_TRACES.find((name) => options[name] !== undefined && options[name] !== false);
  if (idle && options.traces === undefined) throw new UsageError(`--${idle} needs traces to run. Add --traces DIR.`);
  if (options.reference !== undefined && (options.warmup ?? options.instructions) !== undefined) {
    throw new UsageError("--reference gives each run's lengths. Drop --warmup and --instructions.");
  }
  if (options.reference !== undefined && options.only !== undefined)
    throw new UsageError("--only chooses among the papers' claims, and --reference replaces them. Drop one.");
  return readSettings(options);
}
