import * as z from "zod";
import { checkOptions } from "../../platform/check-options.js";
import { controlFields, policySpecSchema, type RunOptions, splitSpecs } from "../../run/options.js";
import { readSettings, settingFields } from "../../run/settings.js";
import { checkFilesFolder, checkPagePath, writeFiles, writePage } from "../pages/page.js";
import { diagnose } from "./diagnosis.js";
import { EXPLANATION_VERSION, type Explanation } from "./explanation.js";

const SHARED = ["machine", "llc", "warmup", "instructions", "seed", "jobs"] as const;

export interface ExplainOptions extends Pick<RunOptions, (typeof SHARED)[number] | "signal" | "onProgress"> {
  /** An instruction trace, a recorded stream or a text file. */
  input: string;
  policies: NonNullable<RunOptions["policies"]>;
  /** The HTML page to write. Default: none. */
  out?: string;
  /** A folder for each chart as SVG and PDF, and each table as CSV and LaTeX, sized for a paper. Default: none. */
  files?: string;
}

const optionsSchema = z.strictObject({
  ...settingFields(...SHARED),
  ...controlFields,
  input: z.string().min(1),
  policies: z.array(policySpecSchema).min(1),
  out: z.string().optional(),
  files: z.string().optional(),
});

/** Says where each policy loses to Belady's optimum, and what to change. */
export async function explain(options: ExplainOptions): Promise<Explanation> {
  checkOptions(optionsSchema, options, "explain");
  const { input, out, files, signal, onProgress } = options;
  const request = { ...readSettings(options), policies: splitSpecs(options.policies), input, signal, onProgress };
  if (out !== undefined) checkPagePath(out);
  if (files !== undefined) checkFilesFolder(files);
  // Not at the top: every user of the library would load the engine.
  const { gatherEvidence } = await import("./evidence.js");
  const { explanationPage } = await import("./page/explanation-page.js");
  const { evidence, studies } = await gatherEvidence({ ...request, missCurves: true });
  const explanation: Explanation = {
    version: EXPLANATION_VERSION,
    page: out ?? null,
    ...evidence,
    policies: studies.map(({ policy, ...study }) => ({
      policy,
      diagnosis: diagnose({ policy, ...study }, evidence),
      ...study,
    })),
  };
  if (out !== undefined) await writePage(out, explanationPage(explanation));
  if (files !== undefined) {
    const { warnings } = await writeFiles(files, explanationPage(explanation), "explain");
    explanation.warnings.push(...warnings);
  }
  return explanation;
}
