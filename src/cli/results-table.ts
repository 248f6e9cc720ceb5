import { LEVELS, PRIVATE_LEVELS } from "../inputs/machines/levels.js";
import { groupBy } from "../platform/group-by.js";
import { formatBits, formatBytes, formatCount } from "../platform/units.js";
import { geometricMean, isTooCloseToCall } from "../run/compare.js";
import type { LevelResult, Result } from "../run/result.js";
import { involvesZero, leftOutNote } from "../run/zero-counts.js";
import { change, fixed, percent, TOO_CLOSE_NOTE } from "./cells.js";
import { printWarning, styled } from "./output.js";
import { type Column, formatTable } from "./table.js";
import { formatTraffic, formatVictims } from "./traffic-table.js";

const OPT_NOTE =
  "opt has the fewest misses of all types, but only demand misses stall the core, so it can lose on IPC. " +
  "For a bound on those, run opt-demand.";

function optLosesOnIpc(rows: Result[]): boolean {
  const opt = rows.find(({ policy }) => policy === "opt")?.ipc;
  if (!opt || rows.some(({ policy }) => policy.startsWith("opt-demand"))) return false;
  return rows.some(({ policy, ipc }) => !/^opt(-bypass)?(:|$)/.test(policy) && ipc !== null && ipc > opt);
}

const policyAt = (level: LevelResult | undefined): string | null =>
  level ? `${level.policy}${level.storageBits === null ? "" : `, ${formatBits(level.storageBits)}`}` : null;

function columnsFor(rows: Result[]): Column<Result>[] {
  const [first] = rows;
  const versus = `vs ${first.baseline?.policy}`;
  const compared = (row: Result): Result["baseline"] => (row.baseline?.policy === row.policy ? null : row.baseline);
  const estimated = first.ipcIsEstimate ? " (est.)" : "";
  const managed = PRIVATE_LEVELS.filter((level) =>
    rows.some((row) => row.cache.name === level.toUpperCase() || row.levels?.[level]),
  );
  const others = LEVELS.filter((level) => level.toUpperCase() !== first.cache.name);
  return [
    { title: "policy", align: "left", cell: (row) => row.policy },
    { title: (first.cores.length > 1 ? "throughput" : "IPC") + estimated, cell: (row) => fixed(row.ipc, 4) },
    { title: versus, cell: (row) => change(compared(row)?.speedup, "higher", row.baseline?.tooCloseToCall) },
    { title: "weighted", cell: (row) => fixed(row.mix?.weightedSpeedup, 3) },
    { title: "harmonic", cell: (row) => fixed(row.mix?.harmonicMean, 3) },
    { title: "slowest", cell: (row) => fixed(row.mix?.slowestThread, 3) },
    { title: "fairness", cell: (row) => fixed(compared(row)?.fairness, 3) },
    ...managed.map(
      (level): Column<Result> => ({ title: `${level.toUpperCase()} MPKI`, cell: (row) => fixed(row[level]?.mpki, 3) }),
    ),
    { title: managed.length > 0 ? "LLC MPKI" : "MPKI", cell: (row) => fixed(row.llc.mpki, 3) },
    { title: "demand misses", cell: ({ llc }) => (llc.mpki === null ? String(llc.demandMisses) : null) },
    { title: versus, cell: (row) => change(compared(row)?.missRatio, "lower") },
    { title: "hit rate", cell: ({ llc }) => percent(llc.hits, llc.accesses) },
    { title: "bypassed", cell: ({ traffic }) => percent(traffic.bypassedFraction || null) },
    { title: "storage", cell: (row) => (row.storageBits === null ? null : formatBits(row.storageBits)) },
    ...others.map(
      (level): Column<Result> => ({
        title: `at the ${level.toUpperCase()}`,
        align: "left",
        cell: (row) => policyAt(row.levels?.[level]),
      }),
    ),
  ];
}

function heading(result: Result): string {
  const { cache, warmupInstructions, simulationInstructions } = result;
  const length =
    simulationInstructions === null
      ? `${formatCount(result.llc.accesses)} accesses`
      : `${formatCount(warmupInstructions ?? 0)} warm-up + ${formatCount(simulationInstructions)} instructions`;
  const where = result.host ?? `${result.engine === "exact" ? "exact" : "built-in"} engine, machine ${result.machine}`;
  return `${styled("bold", result.trace)}: ${where}, ${formatBytes(cache.bytes)} ${cache.ways}-way ${cache.name}, ${length}`;
}

function perCore(rows: Result[]): string {
  const columns = rows[0].cores.map(
    ({ trace }, core): Column<Result> => ({
      title: trace,
      cell: ({ cores }) => `${fixed(cores[core].ipc, 3) ?? "-"} / ${fixed(cores[core].llc.mpki, 2) ?? "-"}`,
    }),
  );
  return formatTable([{ title: "IPC / MPKI", align: "left", cell: (row) => row.policy }, ...columns], rows);
}

function means(byInput: Result[][]): string[] {
  const compared = byInput.flat().filter(({ policy, baseline }) => baseline !== null && baseline.policy !== policy);
  if (byInput.length < 2 || compared.length === 0) return [];
  const byPolicy = groupBy(compared, ({ policy }) => policy);
  const leftOut = byInput.filter((rows) => rows.some(({ baseline }) => baseline && involvesZero(baseline.missRatio)));
  const uncounted = new Set(leftOut.flat());
  const mean = (rows: Result[], key: "speedup" | "missRatio" | "ipcPerJoule"): number | null => {
    const ratios = rows.flatMap(({ baseline }) => baseline?.[key] ?? []);
    return rows.length > 0 && ratios.length === rows.length ? geometricMean(ratios) : null;
  };
  const speedup = (rows: Result[]): string | null => {
    const ratio = mean(rows, "speedup");
    return change(ratio, "higher", ratio !== null && rows[0].ipcIsEstimate && isTooCloseToCall(ratio, rows[0]));
  };
  const misses = (rows: Result[]): string | null => {
    const counted = rows.filter((row) => !uncounted.has(row));
    return change(mean(counted, "missRatio"), "lower");
  };
  const [first] = byPolicy[0];
  const table = formatTable<Result[]>(
    [
      { title: "policy", align: "left", cell: ([row]) => row.policy },
      { title: first.ipcIsEstimate ? "IPC (est.)" : "IPC", cell: speedup },
      { title: "demand misses", cell: misses },
      { title: "IPC/J", cell: (rows) => (first.victims ? change(mean(rows, "ipcPerJoule"), "higher") : null) },
    ],
    byPolicy,
  );
  const title = `${styled("bold", "Geometric mean")} of ${byPolicy[0].length} inputs, against ${first.baseline?.policy}`;
  const names = leftOut.map(([{ trace }]) => trace);
  return [[title, table, ...(names.length > 0 ? [leftOutNote("demand misses", names)] : [])].join("\n")];
}

/** One table for each input, then the means over them. An exclusive machine's traffic is shown unasked. */
export function formatResults(results: Result[], { traffic = false } = {}): string {
  // Two inputs may share a name, so a policy's second row for a name starts another table.
  const seen = new Map<string, number>();
  const occurrence = new Map(
    results.map((result) => {
      const key = JSON.stringify([result.trace, result.policy]);
      seen.set(key, (seen.get(key) ?? 0) + 1);
      return [result, `${seen.get(key)} ${result.trace}`];
    }),
  );
  const byInput = groupBy(results, (result) => occurrence.get(result) as string);
  const blocks = byInput.map((rows) => {
    const table = `${heading(rows[0])}\n${formatTable(columnsFor(rows), rows)}`;
    return [
      table,
      ...(rows[0].cores.length > 1 ? [perCore(rows)] : []),
      ...(traffic || rows[0].victims ? [formatTraffic(rows)] : []),
      ...rows.flatMap((row) => (traffic && row.victims ? formatVictims(row, row.victims) : [])),
    ].join("\n\n");
  });
  blocks.push(...means(byInput));
  if (blocks.some((block) => /~[+-]\d/.test(block))) {
    blocks.push(TOO_CLOSE_NOTE);
  }
  if (byInput.some(optLosesOnIpc)) blocks.push(OPT_NOTE);
  return blocks.join("\n\n");
}

/** Each warning once for each input, naming the policies unless it holds for them all. */
export function printWarnings(results: Result[]): void {
  for (const rows of groupBy(results, ({ trace }) => trace)) {
    for (const warning of new Set(rows.flatMap(({ warnings }) => warnings))) {
      const affected = rows.filter(({ warnings }) => warnings.includes(warning)).map(({ policy }) => policy);
      const who = affected.length === rows.length && rows.length > 1 ? "" : ` (${affected.join(", ")})`;
      printWarning(`${rows[0].trace}${who}: ${warning}`);
    }
  }
}
