import type { Command } from "commander";
import { Failure, UsageError } from "../../platform/errors.js";
import type { Validation } from "../../studies/validate/check.js";
import type { ValidateOptions } from "../../studies/validate/options.js";
import { PAPERS } from "../../studies/validate/papers/index.js";
import { validate } from "../../studies/validate/validate.js";
import { interruption } from "../interrupt.js";
import { print, printJson, printNote, printWarning } from "../output.js";
import { withProgress } from "../progress.js";
import { addPolicies, flags } from "../shared-options.js";
import { formatValidation } from "../validation-text.js";

type ValidateFlags = Omit<ValidateOptions, "papers" | "policies"> & { policy?: Record<string, string>; json?: boolean };

const MOST_SHOWN = 10;

function addStandIn(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, name, standIn] = /^([^=:]+)=(.+)$/s.exec(text) ?? [];
  if (!name)
    throw new UsageError(
      `--policy takes a policy's name and what to run in its place: ship++=./mine.ts; got "${text}".`,
    );
  if (Object.hasOwn(earlier, name)) throw new UsageError(`--policy replaces ${name} twice.`);
  return { ...earlier, [name]: standIn };
}

function abridged(lines: string[]): string[] {
  const rest = lines.length - MOST_SHOWN;
  return rest > 0 ? [...lines.slice(0, MOST_SHOWN), `... and ${rest} more, which --json lists.`] : lines;
}

function describeFaults({ checks, failures }: Validation): string {
  const differing = checks
    .filter(({ verdict }) => verdict === "differs")
    .map(
      ({ paper, policy, trace, figure }) => `${paper}: ${policy}${trace ? ` on ${trace}` : ""} differs in ${figure}.`,
    );
  const failed = failures.map(
    ({ policy, trace, error, log }) => `${policy} on ${trace} failed: ${error}\n  log: ${log}`,
  );
  return ["Validation failed.", ...abridged(differing), ...abridged(failed)].join("\n");
}

async function action(papers: string[], { json, policy, ...options }: ValidateFlags): Promise<void> {
  const validation = await withProgress((onProgress) =>
    validate({ ...options, papers, policies: policy, signal: interruption, onProgress }),
  );
  for (const warning of abridged(validation.warnings)) printWarning(warning);
  if (json) printJson(validation);
  else print(formatValidation(validation, papers.length > 0 && options.traces === undefined));
  for (const [name, standIn] of Object.entries(policy ?? {})) printNote(`${standIn} stood in for ${name}.`);
  if (validation.folder !== null) printNote(`The runs are kept in ${validation.folder}.`);
  if (!validation.passed) throw new Failure(describeFaults(validation));
}

export default function addValidate(program: Command): void {
  program
    .command("validate")
    .description("judge the papers' claims, and set our figures beside the published ones")
    .argument("[papers...]", `default: all of ${PAPERS.map(({ name }) => name).join(", ")}`)
    .option("--traces <dir>", "also run the traces in this folder")
    .addOption(flags.engine())
    .addOption(flags.champsim())
    .option("--reference <file>", "compare with this CSV of the kit's IPC on each trace")
    .option("-p, --policy <name=file>", "run your own in a policy's place: ship++=./mine.ts", addStandIn)
    .option("--all", "run every table of each paper, and not only its main one")
    .option("--only <list>", "run only these policies, and judge the claims between them: pdp,dip", addPolicies)
    .addOption(flags.warmup())
    .addOption(flags.instructions())
    .option("--out <dir>", "the folder of results, from which it resumes (default: validate-results)")
    .addOption(flags.jobs())
    .addOption(flags.json())
    .action(action);
}
