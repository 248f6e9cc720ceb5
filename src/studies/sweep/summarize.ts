// From single runs to a paper's figures: SimPoints into benchmarks, and benchmarks into means.
import type { Flow } from "../../engines/traffic.js";
import { groupBy } from "../../platform/group-by.js";
import { sum } from "../../platform/sum.js";
import { geometricMean } from "../../run/compare.js";
import type { Result } from "../../run/result.js";
import { involvesZero } from "../../run/zero-counts.js";
import type { SweptExperiment, SweptJob } from "./read-sweep.js";

/** One policy on one benchmark or mix. Counts are for each 1000 instructions. A figure that does not apply is null. */
export interface Figures {
  /** For a mix: the sum over its cores. */
  ipc: number | null;
  mpki: number | null;
  hitRate: number | null;
  llcReads: number | null;
  llcWrites: number | null;
  dramReads: number | null;
  dramWrites: number | null;
  bypassedFraction: number | null;
  nanojoulesPerInstruction: number | null;
  /** For a mix. */
  weightedSpeedup: number | null;
  harmonicMean: number | null;
  slowestThread: number | null;
}

/** Ratios to the baseline's. */
export interface Ratios {
  /** For a mix: the geometric mean of its cores' speed-ups. */
  speedup: number | null;
  weightedSpeedup: number | null;
  /** Of demand misses. */
  misses: number | null;
  /** Of reads and writes together. */
  llcTraffic: number | null;
  dramTraffic: number | null;
  energy: number | null;
  ipcPerJoule: number | null;
  energyDelayProduct: number | null;
}

/** The ratios of counts that may be zero. */
const COUNT_RATIOS = ["misses", "llcTraffic", "dramTraffic"] as const;
export type CountRatio = (typeof COUNT_RATIOS)[number];

export interface Cell {
  figures: Figures;
  /** Null where the baseline's run is missing, or there is no baseline. */
  ratios: Ratios | null;
  /** With several seeds this cell is their mean, and these are theirs, parallel to `Summary.seeds`. */
  seeds?: Cell[];
}

export interface PolicySummary extends Pick<SweptJob, "policy" | "family" | "swept"> {
  storageBits: number | null;
  /** Over `Summary.common`: arithmetic means of the figures, geometric means of the ratios. Null if that is empty. */
  mean: Cell | null;
  /** Parallel to `Summary.rows`. Null if any of the row's runs is missing. */
  cells: (Cell | null)[];
  /** As `mean`, parallel to `Summary.suites`. */
  suites: (Cell | null)[];
}

/** A mix is in a suite if all of its traces are. */
export interface SuiteRows {
  name: string;
  rows: string[];
  common: string[];
}

/** The policies against each other, on one engine and machine, with one LLC and one number of cores. */
export interface Summary extends Pick<SweptJob, "machine" | "machineFamily" | "machineSwept" | "llc"> {
  engine: SweptExperiment["engine"];
  cores: number;
  ipcIsEstimate: boolean;
  /** As its results state it. */
  speedupError?: number;
  /** The benchmarks' or mixes' names. */
  rows: string[];
  /** The rows that every policy has, leaving aside policies that have none: all means are over these. */
  common: string[];
  /** Those of `common` that are left out of the mean of a ratio, since some run of theirs counted zero. */
  leftOut: Record<CountRatio, string[]>;
  /** The benchmarks that fail the experiment's filter. They are not among `rows`. */
  filteredOut: string[];
  /** Those that have any of `rows`. */
  suites: SuiteRows[];
  /** Empty unless the experiment lists some. */
  seeds: number[];
  policies: PolicySummary[];
}

type Part = { result: Result; weight: number };
type Maybe = number | null | undefined;

const over = (a: Maybe, b: Maybe): number | null => (a === null || a === undefined || !b ? null : a / b);
const plus = (a: number | null, b: number | null): number | null => (a === null || b === null ? null : a + b);
const areKnown = (values: Maybe[]): values is number[] => values.every((value) => typeof value === "number");

/** Only what is counted for each instruction can be weighted, so IPC comes from the weighted CPI. */
function figuresOf(parts: Part[]): Figures {
  const weighted = (figure: (result: Result) => Maybe): number | null => {
    const values = parts.map(({ result }) => figure(result));
    return areKnown(values) ? sum(values.map((value, index) => value * parts[index].weight)) : null;
  };
  const perKilo = (count: (result: Result) => Maybe): number | null =>
    weighted((result) => over(count(result), over(result.instructions, 1000)));
  const flow = (level: "llc" | "dram", way: keyof Flow): number | null =>
    perKilo(({ traffic }) => traffic?.[level]?.[way]);
  // A text file has no instructions, and its counts stand as they are.
  const rate = (count: (result: Result) => number): number | null =>
    weighted((result) => count(result) / (result.instructions ?? 1));
  return {
    ipc: over(
      1,
      weighted(({ ipc }) => over(1, ipc)),
    ),
    mpki: weighted(({ llc }) => llc.mpki),
    hitRate: over(
      rate(({ llc }) => llc.hits),
      rate(({ llc }) => llc.accesses),
    ),
    llcReads: flow("llc", "reads"),
    llcWrites: flow("llc", "writes"),
    dramReads: flow("dram", "reads"),
    dramWrites: flow("dram", "writes"),
    bypassedFraction: weighted(({ traffic }) => traffic?.bypassedFraction),
    nanojoulesPerInstruction: weighted(({ energy, instructions }) => over(energy?.total, over(instructions, 1e9))),
    weightedSpeedup: weighted(({ mix }) => mix?.weightedSpeedup),
    harmonicMean: weighted(({ mix }) => mix?.harmonicMean),
    slowestThread: weighted(({ mix }) => mix?.slowestThread),
  };
}

function ratiosOf(ours: Figures, theirs: Figures, parts: Part[], baseline: Part[]): Ratios {
  const [{ result }] = parts;
  const energy = over(ours.nanojoulesPerInstruction, theirs.nanojoulesPerInstruction);
  const throughput = over(ours.ipc, theirs.ipc);
  const isMix = result.cores.length > 1;
  const demandMisses = (of: Part[]): number => sum(of.map((part) => part.weight * part.result.llc.demandMisses));
  return {
    speedup: isMix ? (result.baseline?.speedup ?? null) : throughput,
    weightedSpeedup: over(ours.weightedSpeedup, theirs.weightedSpeedup),
    misses: ours.mpki === null ? over(demandMisses(parts), demandMisses(baseline)) : over(ours.mpki, theirs.mpki),
    llcTraffic: over(plus(ours.llcReads, ours.llcWrites), plus(theirs.llcReads, theirs.llcWrites)),
    dramTraffic: over(plus(ours.dramReads, ours.dramWrites), plus(theirs.dramReads, theirs.dramWrites)),
    energy,
    ipcPerJoule: over(throughput, energy),
    energyDelayProduct: isMix
      ? over(result.energy?.energyDelayProduct, baseline[0].result.energy?.energyDelayProduct)
      : over(energy, throughput),
  };
}

/** Each figure's mean, or null if any row lacks it. */
function meanOf<Row extends Figures | Ratios>(rows: Row[], mean: (values: number[]) => number): Row {
  const entries = Object.keys(rows[0]).map((name) => {
    const values = rows.map((row) => row[name as keyof Row] as Maybe);
    return [name, areKnown(values) ? mean(values) : null];
  });
  return Object.fromEntries(entries) as Row;
}

const arithmeticMean = (values: number[]): number => sum(values) / values.length;

function meanCell(cells: Cell[], meanOfRatios = geometricMean): Cell | null {
  if (cells.length === 0) return null;
  const ratios = cells.flatMap((cell) => cell.ratios ?? []);
  return {
    figures: meanOf(
      cells.map(({ figures }) => figures),
      arithmeticMean,
    ),
    ratios: ratios.length === cells.length ? meanOf(ratios, meanOfRatios) : null,
  };
}

/** As `meanCell`, and the same for each seed by itself. */
function meanOfRows(cells: Cell[]): Cell | null {
  const mean = meanCell(cells);
  const seeds = cells[0]?.seeds?.map((_, seed) => meanCell(cells.flatMap((cell) => cell.seeds?.[seed] ?? [])) as Cell);
  return mean && seeds ? { ...mean, seeds } : mean;
}

/** `cellsFor` gives the cells that count towards a ratio's mean or, with no name, towards the other means. */
function meanLeavingOut(cellsFor: (ratio?: CountRatio) => Cell[]): Cell | null {
  const mean = meanOfRows(cellsFor());
  for (const ratio of COUNT_RATIOS) {
    const kept = meanOfRows(cellsFor(ratio));
    if (mean?.ratios) mean.ratios[ratio] = kept?.ratios?.[ratio] ?? null;
    mean?.seeds?.forEach(({ ratios }, seed) => {
      if (ratios) ratios[ratio] = kept?.seeds?.[seed].ratios?.[ratio] ?? null;
    });
  }
  return mean;
}

/** `byPolicy` has each policy's cells. A lone row is its own mean, and stays. */
function zeroRows(byPolicy: (Cell | null)[][], common: number[], ratio: CountRatio): number[] {
  const figure = ratio === "llcTraffic" ? "llcReads" : "dramReads";
  // A figure that the engine does not give is no zero.
  const isZero = ({ ratios, figures }: Cell): boolean =>
    ratios !== null && (ratio === "misses" || figures[figure] !== null) && involvesZero(ratios[ratio]);
  const hasZero = (cell: Cell | null): boolean => cell !== null && (cell.seeds ?? [cell]).some(isZero);
  return common.length > 1 ? common.filter((row) => byPolicy.some((cells) => hasZero(cells[row]))) : [];
}

/** The indices of the rows that a mean is over: that of a ratio or, with no name, of a figure; of a suite, or of all. */
export function rowsInMean(
  summary: Pick<Summary, "rows" | "common" | "leftOut">,
  ratio?: keyof Ratios,
  { common }: Pick<SuiteRows, "common"> = summary,
): number[] {
  const counted = new Set(common);
  for (const name of COUNT_RATIOS.filter((each) => each === ratio))
    for (const row of summary.leftOut[name]) counted.delete(row);
  return summary.rows.flatMap((name, row) => (counted.has(name) ? row : []));
}

/** `ours` and `theirs` have a row's runs for each seed. A policy is compared with the baseline of the same seed. */
function cellOf(ours: Part[][], theirs: Part[][] | null | undefined): Cell {
  const seeds = ours.map((parts, seed): Cell => {
    const figures = figuresOf(parts);
    return { figures, ratios: theirs ? ratiosOf(figures, figuresOf(theirs[seed]), parts, theirs[seed]) : null };
  });
  // One seed with no misses must not make the others' misses vanish.
  const meanOfRatios = (ratios: number[]): number => (ratios.includes(0) ? arithmeticMean : geometricMean)(ratios);
  return seeds.length === 1 ? seeds[0] : { ...(meanCell(seeds, meanOfRatios) as Cell), seeds };
}

function summarizeGroup(jobs: SweptJob[], experiment: SweptExperiment): Summary {
  const [{ machine, machineFamily, machineSwept, llc, traces }] = jobs;
  const isMix = traces.length > 1;
  const { failing = [], undecided = [] } = (!isMix && experiment.filtered) || {};
  const workloadOf = (job: SweptJob): string => job.traces.join("+");
  const workloads = isMix
    ? groupBy(jobs, workloadOf).map(([job]) => ({
        name: workloadOf(job),
        traces: job.traces,
        parts: [{ trace: workloadOf(job), weight: 1 }],
      }))
    : experiment.benchmarks.flatMap((benchmark) =>
        failing.includes(benchmark.name) ? [] : { ...benchmark, traces: benchmark.parts.map(({ trace }) => trace) },
      );
  const seeds = [...new Set(jobs.map(({ seed }) => seed))];

  const runs = groupBy(jobs, ({ policy }) => policy).map((ofPolicy) => {
    const results = new Map(ofPolicy.map((job) => [`${job.seed} ${workloadOf(job)}`, job.result]));
    const rows = workloads.map(({ parts }) => {
      const found = seeds.map((seed) =>
        parts.map(({ trace, weight }) => ({ result: results.get(`${seed} ${trace}`), weight })),
      );
      return found.flat().every(({ result }) => result) ? (found as Part[][]) : null;
    });
    return { job: ofPolicy.find(({ result }) => result) ?? ofPolicy[0], rows };
  });
  const baseline = runs.find(({ job }) => job.policy === experiment.baseline)?.rows;
  const begun = runs.filter(({ rows }) => rows.some(Boolean));
  const all = [...workloads.keys()];
  const isCommon = all.map(
    (row) => begun.length > 0 && begun.every(({ rows }) => rows[row]) && !undecided.includes(workloads[row].name),
  );
  const namesOf = (rows: number[]): Omit<SuiteRows, "name"> => ({
    rows: rows.map((row) => workloads[row].name),
    common: rows.flatMap((row) => (isCommon[row] ? workloads[row].name : [])),
  });
  const suites = (experiment.suites ?? []).flatMap(({ name, traces }) => {
    const inside = new Set(traces);
    const rows = all.filter((row) => workloads[row].traces.every((trace) => inside.has(trace)));
    return rows.length > 0 ? { name, ...namesOf(rows) } : [];
  });

  const byPolicy = runs.map(({ rows }) => rows.map((parts, row) => parts && cellOf(parts, baseline?.[row])));
  const common = all.filter((row) => isCommon[row]);
  const leftOut = Object.fromEntries(
    COUNT_RATIOS.map((ratio) => [ratio, namesOf(zeroRows(byPolicy, common, ratio)).rows]),
  ) as Summary["leftOut"];
  const whole = { ...namesOf(all), leftOut };

  const policies = runs.map(({ job: { policy, family, swept, result } }, index): PolicySummary => {
    const cells = byPolicy[index];
    const meanOver = (suite?: SuiteRows): Cell | null =>
      meanLeavingOut((ratio) => rowsInMean(whole, ratio, suite).flatMap((row) => cells[row] ?? []));
    const storageBits = result?.storageBits ?? null;
    return {
      policy,
      family,
      swept,
      storageBits,
      mean: meanOver(),
      cells,
      suites: suites.map(meanOver),
    };
  });
  return {
    engine: experiment.engine,
    machine,
    machineFamily,
    machineSwept,
    llc,
    cores: traces.length,
    ipcIsEstimate: jobs.some(({ result }) => result?.ipcIsEstimate),
    speedupError: jobs.find(({ result }) => result)?.result?.speedupError,
    ...whole,
    filteredOut: failing,
    suites,
    seeds: seeds.filter((seed) => seed !== undefined),
    policies,
  };
}

export function summarize(experiment: SweptExperiment): Summary[] {
  const groups = groupBy(experiment.jobs, ({ machine, llc, traces }) => JSON.stringify([machine, llc, traces.length]));
  return groups.map((jobs) => summarizeGroup(jobs, experiment));
}
