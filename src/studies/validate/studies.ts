// Runs one of a paper's tables.
import { formatBytes, formatCount } from "../../platform/units.js";
import type { Result } from "../../run/result.js";
import { leftOutNote } from "../../run/zero-counts.js";
import type { SweptExperiment } from "../sweep/read-sweep.js";
import { rowsInMean, type Summary, summarize } from "../sweep/summarize.js";
import type { Measure, Run } from "./measures.js";
import type { Paper, Study } from "./paper.js";
import type { Runner } from "./runner.js";
import { chooseSimulator, cycleLevelPolicies, type EngineChoice, type Simulator } from "./simulator.js";
import type { FoundTrace } from "./trace-folder.js";
import { type Lengths, workloadsOf } from "./workloads.js";

export interface Measured {
  setUp: string;
  isEstimate: boolean;
  /** Of an estimated difference between two speed-ups. */
  speedupError?: number;
  /** It ran official traces of the paper's programs, and no others. */
  isOfficial: boolean;
  /** One for each benchmark or mix, in the same order for every policy. Empty if any is missing. */
  valuesOf(policy: string, measure: Measure): number[];
}

const SENSITIVE_GAIN = 1.01;

export const baselineOf = ({ baseline = "lru" }: Study): string => baseline;

const claimedIn = ({ claims = [] }: Study): string[] => claims.flatMap(({ better, worse }) => [better, ...worse]);
const measuredIn = ({ figures }: Study): string[] => Object.values(figures).flatMap(Object.keys);

/** The baseline first. */
export const policiesOf = (study: Study): string[] => [
  ...new Set([baselineOf(study), ...measuredIn(study), ...claimedIn(study)]),
];

/** On one core the baseline cancels out of a lead. So if no figure, claim or filter needs it, a rival takes its place. */
function withoutIdleBaseline(study: Study, filter: string | undefined): Study {
  const { cores = 1, claims } = study;
  const isNeeded = cores > 1 || filter || measuredIn(study).length > 0 || claimedIn(study).includes(baselineOf(study));
  return isNeeded || !claims?.length ? study : { ...study, baseline: claims[0].worse[0] };
}

function describeRuns(results: Result[], workloads: number, cores: number, areMerged: boolean): string {
  const [{ engine, host, machine, cache }] = results;
  const range = (lengths: (number | null)[]): string =>
    [...new Set([Math.min, Math.max].map((end) => formatCount(end(...lengths.map(Number)))))].join(" to ");
  const what = cores > 1 ? ["mix", "mixes"] : areMerged ? ["program", "programs"] : ["trace", "traces"];
  return (
    `${workloads} ${what[workloads === 1 ? 0 : 1]}; ${range(results.map((each) => each.warmupInstructions))} instructions ` +
    `of warm-up and ${range(results.map((each) => each.simulationInstructions))} measured; ` +
    `${host === null ? `the ${engine === "exact" ? "exact" : "built-in"} engine` : `your simulator (${host})`}, machine ${machine}, ${formatBytes(cache.bytes)}`
  );
}

/** The traces on which LRU gains from the first LLC to the second. */
async function sensitiveTraces(
  name: string,
  traces: FoundTrace[],
  llc: string[],
  settings: Pick<Simulator, "machine" | "engine"> & Lengths,
  runner: Runner,
): Promise<FoundTrace[]> {
  const { jobs } = await runner.sweep(name, ["lru"], { ...settings, llc, traces: traces.map(({ path }) => path) });
  return traces.filter((trace) => {
    const [small, large] = jobs
      .flatMap((job) => (job.traces[0] === trace.name && job.result) || [])
      .sort((a, b) => a.cache.bytes - b.cache.bytes);
    return Number(large?.ipc) / Number(small?.ipc) > SENSITIVE_GAIN;
  });
}

function valuesIn(summary: Summary, { jobs }: SweptExperiment, baseline: string): Measured["valuesOf"] {
  const results = new Map(jobs.map(({ policy, traces, result }) => [`${policy} ${traces.join("+")}`, result]));
  const runOf = (policy: string, row: number): Run | undefined => {
    const cell = summary.policies.find((each) => each.policy === policy)?.cells[row];
    return cell ? { ...cell, fairness: results.get(`${policy} ${summary.rows[row]}`)?.baseline?.fairness } : undefined;
  };
  return (policy, measure) => {
    const values = rowsInMean(summary, measure.count).map((row) => {
      const [ours, theirs] = [runOf(policy, row), runOf(baseline, row)];
      if (!ours || !theirs) return null;
      return policy === baseline && measure.ratio ? 1 : measure.of(ours, theirs);
    });
    return values.every((value): value is number => Number.isFinite(value)) ? values : [];
  };
}

/** Returns the reason if there is nothing to show. */
export async function measureStudy(
  paper: Paper,
  study: Study,
  offered: FoundTrace[],
  { engine, binary, ...lengths }: EngineChoice & Lengths,
  runner: Runner,
): Promise<Measured | string> {
  const { machine = paper.machine, cores = 1 } = study;
  const name = `${paper.name}-${paper.studies.findIndex(({ title }) => title === study.title) + 1}`;
  const simulator = await chooseSimulator(paper, study, { engine, binary }, runner);
  const official = offered.every(({ isOfficial }) => isOfficial) ? study.official : undefined;
  const warmup = lengths.warmup ?? official?.warmup;
  const instructions = lengths.instructions ?? official?.instructions;

  let traces = offered;
  if (official?.gainsBetween) {
    // A binary's LLC may be fixed, so one of our engines makes this choice.
    const settings = { machine, engine: simulator.engine, warmup, instructions };
    traces = await sensitiveTraces(`${name}-choice`, offered, official.gainsBetween, settings, runner);
    if (traces.length === 0) return "The paper kept the traces that gain over 1% from a larger LLC, and none does.";
  }
  const workloads = workloadsOf(study, traces, official);
  const toRun = withoutIdleBaseline(study, workloads.filter);
  const baseline = baselineOf(toRun);
  const policies =
    simulator.champsim || simulator.engine ? await cycleLevelPolicies(policiesOf(toRun), runner) : policiesOf(toRun);
  if (!policies.includes(baseline)) return `${baseline} runs on the estimate alone.`;
  const swept = await runner.sweep(name, policies, {
    description: `${paper.name}: ${study.title}`,
    baseline,
    ...workloads,
    ...simulator,
    warmup,
    instructions,
  });
  const results = swept.jobs.flatMap(({ result }) => result ?? []);
  if (results.length === 0) return "Every run failed.";
  const [summary] = summarize(swept);
  if (summary.rows.length === 0) return `This table is for the traces with ${workloads.filter}, and there is none.`;
  const { misses } = summary.leftOut;
  const notes = [
    describeRuns(results, summary.common.length, cores, workloads.weights !== undefined),
    ...(workloads.filter ? [`Only those with ${workloads.filter} under ${baseline} count`] : []),
    ...(misses.length > 0 ? [leftOutNote("demand misses", misses).slice(0, -1)] : []),
  ];
  return {
    setUp: notes.join(". "),
    isEstimate: summary.ipcIsEstimate,
    speedupError: summary.speedupError,
    isOfficial: official !== undefined,
    valuesOf: valuesIn(summary, swept, baseline),
  };
}
