// The first check and the diagnosis each need only the start of one trace.
import { loadEngine } from "../../engines/load-engine.js";
import type { PolicySpec } from "../../loader/policy-spec.js";
import type { PreparedPolicy } from "../../loader/prepare-policy.js";
import { formatCount } from "../../platform/units.js";
import { runJob } from "../../run/jobs.js";
import type { Result } from "../../run/result.js";
import { diagnose as diagnoseStudy } from "../explain/diagnosis.js";
import { gatherEvidence } from "../explain/evidence.js";
import type { WorkControl } from "../sweep/perform-work.js";
import type { SweepPlan, Work } from "../sweep/plan-sweep.js";
import type { SweptExperiment } from "../sweep/read-sweep.js";
import type { TraceFigures } from "./evaluation.js";

/** A short run has about this many accesses for each line of the cache. */
const ACCESSES_PER_LINE = 8;
const MOST_ADVICE = 3;

/** One of the baseline's finished jobs. */
export interface BaselineRun {
  work: Work;
  result: Result;
  traces: string[];
}

/** The one with the most evictions first, since the policy makes the most choices there. */
export function baselineRuns({ work }: SweepPlan, { jobs, baseline }: SweptExperiment): BaselineRun[] {
  const byKey = new Map(work.map((each) => [each.key, each]));
  return jobs
    .flatMap(({ key, policy, result, traces }) =>
      policy === baseline && result ? { work: byKey.get(key) as Work, result, traces } : [],
    )
    .sort((a, b) => b.result.llc.evictions - a.result.llc.evictions);
}

/** The run's own lengths, if it is short or its input has none. */
function shortLengths({ work, result }: BaselineRun): { warmup?: number; instructions?: number } {
  const { llc, cache, simulationInstructions: measured } = result;
  const share = (ACCESSES_PER_LINE * cache.sets * cache.ways) / llc.accesses;
  const { warmup, instructions } = work.runConfig;
  if (share >= 1 || !measured || result.ipc === null) return { warmup, instructions };
  return { warmup: Math.ceil((share * measured) / 4), instructions: Math.ceil(share * measured) };
}

/** Throws the candidate's fault, if it has one. */
export async function checkBriefly(policy: PreparedPolicy, run: BaselineRun, { signal }: WorkControl): Promise<void> {
  const { runConfig, seed } = run.work;
  const workload = { inputs: runConfig.inputs, ...shortLengths(run) };
  const plan = await (await loadEngine("builtin")).plan(runConfig.configuration, workload, { signal });
  await runJob({ engine: "builtin", plan, policy, seed, check: true }, { signal });
}

/** Explains the trace on which the candidate is furthest behind the baseline, or else the one that misses most. */
export async function diagnose(
  candidate: PolicySpec,
  figures: TraceFigures[],
  runs: BaselineRun[],
  { signal, jobs }: WorkControl,
): Promise<string[]> {
  const [slowest] = figures.toSorted((a, b) => a.speedup - b.speedup);
  const fitting = runs.filter(({ work: { runConfig }, traces }) => {
    const { options, configuration } = runConfig;
    return traces.length === 1 && !options.machineFields && !configuration.system.machine.exclusive;
  });
  const run = fitting.find(({ traces }) => slowest.speedup < 1 && traces[0] === slowest.trace) ?? fitting[0];
  if (!run) return [];
  const { runConfig, seed } = run.work;
  const { machine, llc } = runConfig.options;
  const request = { input: runConfig.inputs[0], policies: [candidate], machine, llc, seed, signal, jobs };
  const { evidence, studies } = await gatherEvidence({ ...request, ...shortLengths(run), missCurves: false });
  const { instructions } = evidence;
  const { headline, details, advice } = diagnoseStudy(studies[0], evidence);
  const where = instructions === null ? run.traces[0] : `${formatCount(instructions)} instructions of ${run.traces[0]}`;
  return [`On ${where}, ${headline}`, ...details.slice(0, 2), ...advice.slice(0, MOST_ADVICE)];
}
