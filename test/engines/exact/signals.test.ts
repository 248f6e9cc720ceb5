import { expect, test } from "vitest";
import { run } from "../../../src/index.js";
import { encode } from "../../inputs/traces/fixtures.js";
import { scratchFile } from "../../support/files.js";
import { traceFile } from "./cases.js";
import { configFile, runExact, SMALL, traceOf } from "./support.js";

const trace = traceOf(15);

/** FIFO, whose counters add up each of `sums` in `hook`. */
const adding = (hook: string, sums: Record<string, string>) =>
  scratchFile(
    "sums.ts",
    `import { definePolicy } from "champsim-ts";
import fifo from "champsim-ts/policies/fifo";
export default definePolicy({ name: "sums", create({ signal, report, use }) {
  const base = use(fifo);
  const readers = Object.entries({ ${Object.entries(sums).map(([name, read]) => `${name}: ${read}`)} });
  const counters = readers.map(([name]) => report.counter(name));
  return { ...base, ${hook}(access, way, line) {
    readers.forEach(([, read], index) => counters[index].add(Number(read(access, way))));
    base.${hook}(access, way, line);
  } };
} });`,
  );

test("the latencies of an L1I's misses add up to ChampSim's own figure, which is a cycle short", async () => {
  const sums = { fills: "() => 1", cycles: 'signal("missLatency")', code: 'signal("isInstruction")' };
  const [{ counters, missLatency }] = await runExact([trace], {
    level: "l1i",
    policies: [adding("onFill", sums)],
    warmup: 0,
  });
  expect(counters.fills).toBeGreaterThan(50);
  expect(counters.code).toBe(counters.fills);
  expect(counters.cycles / counters.fills - 1).toBeCloseTo(missLatency?.l1i as number, 6);
});

test("a chain of loads has one miss at a time, and independent loads share their cost and load memory", async () => {
  const policy = adding("onFill", {
    fills: "() => 1",
    latency: 'signal("missLatency")',
    cost: 'signal("missCost")',
    mshrs: 'signal("mshrsInUse")',
    load: 'signal("memoryLoad")',
    code: 'signal("isInstruction")',
  });
  const meansOf = async (reads: number[]) => {
    const loads = Array.from({ length: 4000 }, (_, line) => ({
      ip: 0x400000n,
      reads,
      writes: [3],
      loads: [0x100000n + 64n * BigInt(line % 120)],
    }));
    const machine = configFile({
      ...SMALL,
      DTLB: { sets: 4, ways: 4 },
      ...Object.fromEntries((["L1D", "L2C", "LLC"] as const).map((key) => [key, { ...SMALL[key], mshr_size: 8 }])),
    });
    const [{ counters, cycles }] = await runExact([traceFile(encode(loads))], {
      machine,
      policies: [policy],
      warmup: 0,
      instructions: 3000,
    });
    const means = Object.fromEntries(Object.entries(counters).map(([name, sum]) => [name, sum / counters.fills]));
    // A line takes 8 transfers at 3200 MT/s, which is 10 cycles at 4 GHz.
    return { ...means, share: (10 * counters.fills) / cycles, cyclesEach: cycles / counters.fills } as Record<
      string,
      number
    >;
  };
  const [chain, parallel] = [await meansOf([3]), await meansOf([])];
  for (const one of [chain.mshrs, chain.cost / chain.latency]) expect(one).toBeCloseTo(1, 1);
  expect(chain.code).toBeCloseTo(1 / 3000, 4);
  expect(parallel.mshrs).toBeGreaterThan(4);
  // Some miss is always outstanding, so the costs add up to the run's cycles.
  expect(parallel.cost / parallel.cyclesEach).toBeCloseTo(1, 1);
  expect(chain.load / chain.share).toBeCloseTo(1, 1);
  expect(parallel.load / parallel.share).toBeCloseTo(1, 0);
});

test("the unused prefetches that an L2 evicts are those that ChampSim counts as useless", async () => {
  const unused = '((read) => (access, way) => read(access.set, way))(signal("isUnusedPrefetch"))';
  const machine = configFile({ ...SMALL, L2C: { ...SMALL.L2C, prefetcher: "next_line" } });
  const loads = Array.from({ length: 3000 }, (_, index) => ({
    ip: 0x400000n,
    reads: [3],
    writes: [3],
    loads: [0x100000n + 64n * BigInt((index * 37) % 101)],
  }));
  const options = {
    machine,
    level: "l2" as const,
    policies: [adding("onEvict", { unused })],
    warmup: 0,
    instructions: 2000,
  };
  const [{ counters, prefetches }] = await runExact([traceFile(encode(loads))], options);
  expect(counters.unused).toBeGreaterThan(100);
  expect(counters.unused).toBe(prefetches?.l2.useless);
});

test("care and chrome declare all their state", async () => {
  const results = await runExact([trace], { policies: ["care", "chrome"], check: true });
  expect(results.map(({ llc }) => llc.misses > 500)).toEqual([true, true]);
});

test.each([
  ["care", /"care" needs the signal "pureMissCost", and here a miss takes no time\. Use .*--engine exact/],
  [adding("onFill", { wrong: 'signal("missCosts")' }), /unknown signal "missCosts"\. Did you mean "missCost"/],
])("the estimate refuses a signal that it lacks (%#)", async (policy, message) => {
  await expect(run({ inputs: [trace], policies: [policy] })).rejects.toThrow(message);
});
