import { type Command, Option } from "commander";
import type { RunOptions } from "../../run/options.js";
import type { Result } from "../../run/result.js";
import { run } from "../../run/run.js";
import { interruption } from "../interrupt.js";
import { print, printJson } from "../output.js";
import { withProgress } from "../progress.js";
import { formatResults, printWarnings } from "../results-table.js";
import { flags } from "../shared-options.js";

interface RunFlags extends Omit<RunOptions, "inputs" | "policies"> {
  policy?: string[];
  watch?: boolean;
  json?: boolean;
  traffic?: boolean;
}

async function runOnce(
  options: RunOptions,
  { json, traffic }: Pick<RunFlags, "json" | "traffic">,
  signal: AbortSignal,
): Promise<void> {
  const finished: Result[] = [];
  try {
    const outcome = await withProgress((onProgress) =>
      run({ ...options, signal, onProgress, onResult: (result) => finished.push(result) }),
    );
    printWarnings(outcome.results);
    if (json) printJson(outcome);
    else print(formatResults(outcome.results, { traffic }));
  } catch (error) {
    // A real simulator's runs may have taken hours.
    if (options.champsim !== undefined && finished.length > 0) {
      process.stderr.write(`Finished before the failure:\n${formatResults(finished)}\n`);
    }
    throw error;
  }
}

async function action(inputs: string[], { policy, watch, json, traffic, ...rest }: RunFlags): Promise<void> {
  // The table always shows LRU for comparison; JSON holds just the rows that were asked for.
  const defaultBaseline = json || rest.record !== undefined ? undefined : "lru";
  const baseline = rest.baseline === "none" ? null : (rest.baseline ?? defaultBaseline);
  const options: RunOptions = { ...rest, inputs, policies: policy, baseline };
  if (!watch) return runOnce(options, { json, traffic }, interruption);
  const { watchPolicies } = await import("../watch.js");
  await watchPolicies([...(policy ?? []), ...(baseline ? [baseline] : [])], (signal) =>
    runOnce(options, { json, traffic }, signal),
  );
}

export default function addRun(program: Command): void {
  program
    .command("run")
    .description("run policies on traces and compare them")
    .argument("<input...>", "instruction traces, recorded streams, or text files of pc,address[,type] rows")
    .addOption(flags.policy())
    .addOption(flags.champsim())
    .addOption(flags.machine())
    .addOption(flags.llc())
    .addOption(flags.warmup())
    .addOption(flags.instructions())
    .option("--mix", "run the inputs together, one to a core")
    .option("--baseline <policy>", 'the policy to compare with, or "none" (default: lru)')
    .addOption(flags.seed())
    .option("--budget <size>", "refuse a policy whose declared state is larger, such as 32KB")
    .option("--check", "trap an index out of range, a value too wide, and a question that changes state")
    .option("--watch", "run again whenever a policy's file is saved")
    .addOption(
      new Option("--level <cache>", "the cache that the policies manage (default: llc)").choices(["llc", "l2"]),
    )
    .option("--record <file>", "with --champsim: save the LLC stream, as an input for other commands")
    .option("--traffic", "also show traffic and energy, and an exclusive LLC's dead and live blocks")
    .addOption(flags.jobs())
    .addOption(flags.json())
    .action(action);
}
