// Repeats the comparisons of the two papers on exclusive caches, and prints the tables of docs/exclusive.md.
//
//   npx tsx bench/studies/exclusive.ts TRACES RESULTS [STUDY...]
//
// TRACES is a folder of at least four traces. Each policy's results are kept in the folder RESULTS, and read from
// there if they exist. Build the package first.

import { join } from "node:path";
import { percent } from "../../src/cli/cells.js";
import { sum } from "../../src/platform/sum.js";
import { geometricMean } from "../../src/run/compare.js";
import type { Result } from "../../src/run/result.js";
import { run } from "../../src/run/run.js";
import { keptResults, printTable, signed, tracesIn } from "./kept-results.js";

interface Study {
  machine: string;
  mix: boolean;
  /** The first is the baseline. */
  policies: string[];
}

const TC_UC = "exclusive-bypass-insertion";
const FILM_POLICIES = [
  "tc-uc-age",
  "film",
  "char",
  "flexclusion",
  "drrip-ex",
  "ship++-ex",
  "hawkeye-ex",
  "mpppb-ex",
  "rap",
];
const STUDIES: Record<string, Study> = {
  "tc-uc": {
    machine: TC_UC,
    mix: false,
    policies: [
      ...["nrf", "random", "lrf", "tc-age", "dip-tc-age", "tc-uc-age:bypass=false", "tc-age:bypass=true"],
      ...["tc-uc-age:x=4", "tc-uc-age", "tc-uc-rank", "base-b", "opt", "opt-bypass"],
    ],
  },
  "tc-uc-prefetch": { machine: `${TC_UC}-prefetch`, mix: false, policies: ["nrf", "dip-tc-age", "tc-uc-age"] },
  "tc-uc-mixes": {
    machine: `${TC_UC}-prefetch`,
    mix: true,
    policies: ["nrf", "dip-tc-age", "tc-uc-age:threadAware=false", "tc-uc-age"],
  },
  film: { machine: "film", mix: false, policies: FILM_POLICIES.slice(0, 2) },
  "film-mixes": {
    machine: "film",
    mix: true,
    policies: [...FILM_POLICIES, "film:useEmptyLines=false", "rap:enhanced=false"],
  },
};
/** The same for every run, so that a trace is filtered once for all its mixes. */
const LENGTHS = { warmup: "5M", instructions: "15M" };
const MIXES = 3;

const [traceFolder, resultFolder, ...chosen] = process.argv.slice(2);
const traces = tracesIn(traceFolder);

/** Each mix takes every second trace, going round, from where the last one stopped. */
const mixes = Array.from({ length: MIXES }, (_, mix) =>
  [0, 1, 2, 3].map((core) => traces[(2 * (4 * mix + core)) % traces.length]),
);

const resultsOf = (name: string, { machine, mix }: Study, policy: string): Promise<Result[]> =>
  keptResults(join(resultFolder, `${name}.${policy}.json`), async () => {
    const results: Result[] = [];
    for (const inputs of mix ? mixes : [traces]) {
      results.push(...(await run({ inputs, machine, mix, policies: [policy], baseline: null, ...LENGTHS })).results);
    }
    return results;
  });

const FIGURES: Record<string, (result: Result) => number | null | undefined> = {
  IPC: ({ ipc }) => ipc,
  "LLC misses": ({ llc }) => llc.misses,
  "LLC traffic": ({ traffic: { llc } }) => llc.reads + llc.writes,
  "IPC/J": ({ energy }) => energy.ipcPerJoule,
  EDP: ({ energy }) => energy.energyDelayProduct,
};

function printComparison(results: Result[], policies: string[]): void {
  const of = (policy: string): Result[] => results.filter((result) => result.policy === policy);
  const ratios = (policy: string, figure: string): number[] =>
    of(policy).map((row, index) => Number(FIGURES[figure](row)) / Number(FIGURES[figure](of(policies[0])[index])));
  const meanShare = (policy: string, key: "bypassedFraction" | "l2BypassedFraction"): string | null =>
    percent(sum(of(policy).map(({ traffic }) => traffic[key] ?? 0)) / of(policy).length || null);
  printTable([
    ["Policy", ...Object.keys(FIGURES), "Bypassed", "Past the L2"],
    ...policies.map((policy) => [
      policy,
      ...Object.keys(FIGURES).map((figure) => signed(geometricMean(ratios(policy, figure)))),
      meanShare(policy, "bypassedFraction"),
      meanShare(policy, "l2BypassedFraction"),
    ]),
  ]);
  for (const figure of ["IPC", "LLC misses"]) {
    printTable([
      [figure, ...of(policies[0]).map(({ trace }) => trace)],
      ...policies.slice(1).map((policy) => [policy, ...ratios(policy, figure).map(signed)]),
    ]);
  }
}

/** Figures 3 and 4 of the first paper. Each trace weighs the same. */
function printVictims(results: Result[]): void {
  const share = (trips: boolean, uses: number, key: "offered" | "live"): number =>
    sum(
      results.map(({ victims }) => {
        const bins = victims ?? [];
        const own = bins.filter((bin) => bin.trips > 0 === trips && bin.uses === uses);
        return sum(own.map((bin) => bin[key])) / sum(bins.map(({ offered }) => offered));
      }),
    ) / results.length;
  const cell = (trips: boolean, uses: number): string =>
    `${percent(share(trips, uses, "offered"))}, ${percent(share(trips, uses, "live"), share(trips, uses, "offered"))} live`;
  printTable([
    [results[0].policy, "UC 1", "UC 2", "UC 3+"],
    ...[false, true].map((trips) => [trips ? "TC 1+" : "TC 0", ...[1, 2, 3].map((uses) => cell(trips, uses))]),
  ]);
}

for (const name of chosen.length > 0 ? chosen : Object.keys(STUDIES)) {
  const results: Result[] = [];
  for (const policy of STUDIES[name].policies) results.push(...(await resultsOf(name, STUDIES[name], policy)));
  console.log(`## ${name}\n`);
  printComparison(results, STUDIES[name].policies);
  if (name !== "tc-uc") continue;
  for (const policy of ["nrf", "opt"]) printVictims(results.filter((result) => result.policy === policy));
}
