// Holds the estimate to the exact engine or the CRC2 kit, and prints a row of the table in docs/estimate.md.
//
//   npx tsx bench/studies/accuracy.ts MACHINE WARMUP INSTRUCTIONS POLICIES TRUTH TRACE...
//
// POLICIES is a list with commas that starts with lru. A TRACE such as a.xz+b.xz is a mix. TRUTH is a folder that keeps
// the exact engine's results, for one pair of lengths; or, for crc2-1 and crc2-2, a CSV file of the kit's. Build first.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { formatTable } from "../../src/cli/table.js";
import { loadEngine } from "../../src/engines/load-engine.js";
import { preparePolicy } from "../../src/loader/prepare-policy.js";
import { sum } from "../../src/platform/sum.js";
import { parseCount } from "../../src/platform/units.js";
import { geometricMean } from "../../src/run/compare.js";
import type { Result } from "../../src/run/result.js";
import { simulate } from "../../src/run/simulate.js";

interface Figures {
  /** Of each core. */
  ipcs: number[];
  misses: number;
}

const [machine, warmup, instructions, policyList, truth, ...workloads] = process.argv.slice(2);
const policies = policyList.split(",");
const mean = (values: number[]): number => sum(values) / values.length;
const nameOf = (inputs: string[]): string => inputs.map((path) => basename(path).split(".")[0]).join("+");
const figuresOf = ({ cores, llc }: Result): Figures => ({
  ipcs: cores.map(({ ipc }) => ipc as number),
  misses: llc.demandMisses,
});

/** Unlike the library's `run`, it spares a mix its stand-alone runs. */
async function run(inputs: string[], policy: string, engine: "builtin" | "exact"): Promise<Result> {
  const configuration = await (await loadEngine(engine)).configure({ machine, cores: inputs.length });
  const workloads = [
    { inputs, warmup: parseCount(warmup, "WARMUP"), instructions: parseCount(instructions, "INSTRUCTIONS") },
  ];
  const requests = [{ policy: await preparePolicy(policy) }];
  const [outcome] = await simulate({ engine, configuration, workloads, requests }, { jobs: 1 });
  if (outcome instanceof Error) throw outcome;
  return outcome;
}

function fromKit(trace: string, policy: string): Figures {
  const [header, ...rows] = readFileSync(truth, "utf8")
    .split("\n")
    .map((line) => line.split(","));
  const row = rows.find((cells) => cells.slice(0, 3).join() === [policy, machine.at(-1), trace].join());
  if (!row) throw new Error(`${truth} has no run of ${policy} on ${trace}.`);
  const cell = (name: string): number => Number(row[header.indexOf(name)]);
  return { ipcs: [cell("ipc")], misses: cell("llc_load_misses") + cell("llc_rfo_misses") };
}

async function trueFigures(inputs: string[], policy: string): Promise<Figures> {
  if (truth.endsWith(".csv")) return fromKit(nameOf(inputs), policy);
  const file = join(truth, `${machine}.${nameOf(inputs)}.${policy}.json`);
  mkdirSync(truth, { recursive: true });
  if (!existsSync(file)) writeFileSync(file, JSON.stringify({ results: [await run(inputs, policy, "exact")] }));
  return figuresOf(JSON.parse(readFileSync(file, "utf8")).results[0]);
}

/** Over LRU, in points. */
const gainsOf = (runs: Figures[]): number[] =>
  runs.map(({ ipcs }) => 100 * (geometricMean(ipcs.map((ipc, core) => ipc / runs[0].ipcs[core])) - 1));

interface Row {
  name: string;
  /** LRU's errors, in per cent. */
  ipc: number;
  misses: number;
  gains: string[];
  /** Of the difference between two policies' speed-ups, for each pair. */
  errors: number[];
}

async function compare(inputs: string[]): Promise<Row> {
  const [real, ours]: Figures[][] = [[], []];
  for (const policy of policies) {
    real.push(await trueFigures(inputs, policy));
    ours.push(figuresOf(await run(inputs, policy, "builtin")));
  }
  const [realGains, ourGains] = [real, ours].map(gainsOf);
  const off = ourGains.map((gain, index) => gain - realGains[index]);
  return {
    name: nameOf(inputs),
    ipc: 100 * (sum(ours[0].ipcs) / sum(real[0].ipcs) - 1),
    misses: 100 * (ours[0].misses / real[0].misses - 1),
    gains: realGains.map((gain, index) => `${gain.toFixed(2)} ${ourGains[index].toFixed(2).padStart(6)}`),
    errors: off.flatMap((one, index) => off.slice(index + 1).map((other) => Math.abs(one - other))),
  };
}

const rows: Row[] = [];
for (const workload of workloads) rows.push(await compare(workload.split("+")));
const columns = [
  { title: machine, cell: ({ name }: Row) => name },
  { title: "LRU IPC", cell: ({ ipc }: Row) => `${ipc.toFixed(1)}%` },
  { title: "LRU misses", cell: ({ misses }: Row) => `${misses.toFixed(1)}%` },
  ...policies.slice(1).map((title, index) => ({ title, cell: ({ gains }: Row) => gains[index + 1] })),
  { title: "Pairs", cell: ({ errors }: Row) => mean(errors).toFixed(2) },
];
console.log(`${formatTable(columns, rows)}\nEach policy has its true speed-up over LRU, then the estimate's.`);
const spread = (errors: number[]): string => {
  const sizes = errors.map(Math.abs);
  return `${mean(sizes).toFixed(2)} (at worst ${Math.max(...sizes).toFixed(2)})`;
};
console.log(`Mean error of LRU's IPC, %: ${spread(rows.map(({ ipc }) => ipc))}`);
console.log(`Of its demand misses, %: ${spread(rows.map(({ misses }) => misses))}`);
console.log(`Of the difference between two speed-ups, points: ${spread(rows.flatMap(({ errors }) => errors))}`);
