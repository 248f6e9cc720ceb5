// Compares rules of inclusion on the exact engine, and prints the tables of docs/levels.md and docs/exclusive.md.
//
//   npx tsx bench/studies/inclusion.ts TRACES RESULTS [STUDY...]
//
// TRACES is a folder of traces of at least 15M instructions. Each row's results are kept in the folder RESULTS, and
// read from there if they exist. Build the package first.
import { join } from "node:path";
import { writeFileAtomically } from "../../src/platform/storage/atomic-write.js";
import { sum } from "../../src/platform/sum.js";
import { geometricMean } from "../../src/run/compare.js";
import type { Result } from "../../src/run/result.js";
import { keptResults, printTable, signed, tracesIn } from "./kept-results.js";
import { library } from "./ordinary-policies.js";

interface Row {
  inclusion: string;
  policy: string;
  llc?: string;
}

const under = (inclusion: string, ...policies: string[]): Row[] => policies.map((policy) => ({ inclusion, policy }));

/** The first row is the baseline. */
const STUDIES: Record<string, { base: string; rows: Row[] }> = {
  olm: {
    base: "obm",
    rows: [...under("inclusive", "lru", "qbs", "eci", "olm"), ...under("non-inclusive", "lru", "olm", "obm")],
  },
  "figure-1": {
    base: "exclusive-bypass-insertion-prefetch",
    rows: [
      ...under("inclusive", "nru"),
      ...under("exclusive-llc", "nrf"),
      { inclusion: "exclusive-llc", policy: "nrf", llc: "1536KB:12" },
    ],
  },
  film: { base: "film", rows: under("exclusive", "tc-uc-age", "film") },
};
const LENGTHS = { warmup: "5M", instructions: "10M" };

const [traceFolder, resultFolder, ...chosen] = process.argv.slice(2);
const inputs = tracesIn(traceFolder);
const labelOf = (row: Row): string => Object.values(row).join(" ");

const resultsOf = (base: string, row: Row): Promise<Result[]> =>
  keptResults(join(resultFolder, `${base} ${labelOf(row)}.json`), async () => {
    const { inclusion, policy, llc } = row;
    const machine = join(resultFolder, `${base}-${inclusion}.json`);
    writeFileAtomically(machine, JSON.stringify({ base, inclusion }));
    const options = { inputs, machine, llc, policies: [policy], baseline: null, jobs: 1, ...LENGTHS };
    return (await library.run({ ...options, engine: "exact" })).results;
  });

const FIGURES: Record<string, (result: Result) => number> = {
  IPC: ({ ipc }) => Number(ipc),
  "Demand misses": ({ llc }) => llc.demandMisses,
  "DRAM reads": ({ traffic }) => Number(traffic.dram?.reads),
  "IPC/J": ({ energy }) => Number(energy.ipcPerJoule),
};

function shareWithCopies(results: Result[]): string | null {
  if (results[0].backInvalidations === undefined) return null;
  const evictions = sum(results.map(({ llc }) => llc.evictions));
  return `${((100 * sum(results.map(({ backInvalidations = 0 }) => backInvalidations))) / evictions).toFixed(2)}%`;
}

for (const name of chosen.length > 0 ? chosen : Object.keys(STUDIES)) {
  const { base, rows } = STUDIES[name];
  const all: Result[][] = [];
  for (const row of rows) all.push(await resultsOf(base, row));
  const ratios = (results: Result[], read: (result: Result) => number): number[] =>
    results.map((result, trace) => read(result) / read(all[0][trace]));
  console.log(`## ${name}\n`);
  printTable([
    ["", ...Object.keys(FIGURES), "Victims with copies"],
    ...all.map((results, row) => [
      labelOf(rows[row]),
      ...Object.values(FIGURES).map((read) => signed(geometricMean(ratios(results, read)))),
      shareWithCopies(results),
    ]),
  ]);
  printTable([
    ["IPC", ...all[0].map(({ trace }) => trace)],
    ...all.map((results, row) => [labelOf(rows[row]), ...ratios(results, FIGURES.IPC).map(signed)]),
  ]);
}
