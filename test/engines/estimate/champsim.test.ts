// A machine that follows ChampSim 2026-04, beside the exact engine.
import { expect, test } from "vitest";
import { type Result, type RunOptions, run } from "../../../src/index.js";
import { sampleTrace, scratchFile } from "../../support/files.js";
import { traceOf } from "../exact/support.js";
import { lineAddress, machineFile, program, simulate, traceFile } from "./in-process.js";

const SMALL = {
  base: "champsim",
  l1d: { size: "2KB", ways: 4 },
  l2: { size: "8KB", ways: 4 },
  llc: { size: "32KB", ways: 8 },
  champsimFields: { physical_memory: { bank_rows: 1024 } },
};
const small = (changes = {}) => machineFile({ ...SMALL, ...changes });

async function onBoth(options: RunOptions): Promise<[Result, Result]> {
  const [exact, estimate] = [await run({ ...options, engine: "exact" }), await run(options)];
  return [exact.results[0], estimate.results[0]];
}

const near = (value: number | null, share: number) =>
  expect.toSatisfy((actual: number) => Math.abs(actual / (value as number) - 1) <= share, `near ${value}`);

const every = (gap: number, instruction: (round: number) => object) =>
  program(1500 * gap, (index) => (index % gap === 0 ? instruction(index / gap) : {}));
const scattered = (round: number) => lineAddress((round * 1031) % 4096);

test.each([
  [
    "loads that hit, which the L1D takes one a cycle",
    program(20_000, () => ({ writes: [1], loads: [lineAddress(0)] })),
  ],
  ["a chain of misses", every(4, (round) => ({ writes: [1], reads: [1], loads: [scattered(round)] }))],
  ["a scan that the bus limits", every(2, (round) => ({ loads: [lineAddress(round % 1024)] }))],
  ["stores, whose victims make memory turn its bus", every(4, (round) => ({ stores: [scattered(round)] }))],
])("takes the exact engine's cycles for %s", async (_, trace) => {
  const lengths = { warmup: trace.length, instructions: 4 * trace.length };
  const [exact, estimate] = await onBoth({ inputs: [traceFile(trace)], machine: small(), ...lengths });
  expect(estimate.cycles).toEqual(near(exact.cycles, 0.08));
});

test.each([
  ["champsim", 0.05],
  ["dpc4", 0.1],
])("is close to the exact engine on the sample, on %s", async (base, share) => {
  const machine = machineFile({ base, l2: { size: "64KB" }, llc: { size: "256KB", ways: 16 } });
  const [exact, estimate] = await onBoth({
    inputs: [sampleTrace],
    machine,
    policies: ["lru"],
    warmup: 30_000,
    instructions: 60_000,
  });
  expect(estimate.cycles).toEqual(near(exact.cycles, share));
  expect(estimate.llc.demandMisses).toEqual(near(exact.llc.demandMisses, 0.02));
  expect(estimate.llc.byType.prefetch.misses + 1).toEqual(near(exact.llc.byType.prefetch.misses + 1, 0.05));
  expect(estimate.warnings).toEqual([]);
});

test("gives the pages of the warm-up the exact engine's frames", async () => {
  const sums = scratchFile(
    "sums.ts",
    `import { definePolicy } from "champsim-ts";
     export default definePolicy({
       name: "sums",
       create({ report }) {
         const sum = report.counter("sum");
         const seen = new Set();
         const note = ({ address, pc }) => {
           if (pc.lo !== 0x400000 || seen.has(address.lo >>> 12)) return;
           seen.add(address.lo >>> 12);
           sum.add(address.lo >>> 12);
         };
         return { victim: () => 0, onHit: note, onFill: note };
       },
     });`,
  );
  // Each store comes first in the program, and reaches its page after the load behind it.
  const pairs = Array.from({ length: 6000 }, (_, index) => {
    const line = 64 * (index % 100) + Math.floor(index / 100);
    return index % 2 === 0
      ? { ip: 0x400000n, stores: [lineAddress(line)] }
      : { ip: 0x400004n, loads: [lineAddress(line)] };
  });
  const options = { inputs: [traceFile(pairs)], machine: small(), policies: [sums], warmup: 1000, instructions: 3000 };
  const [exact, estimate] = await onBoth(options);
  expect(estimate.counters).toEqual(exact.counters);
});

test("measures each core of a mix from where the slowest one's warm-up leaves it", async () => {
  // A load of each instruction makes warm-up four times slower. The other trace starts to miss after 30,000.
  const slow = program(40_000, () => ({ loads: [lineAddress(0)] }));
  const fast = program(80_000, (index) =>
    index >= 30_000 && index % 8 === 0 ? { loads: [scattered(index / 8)] } : {},
  );
  const options = { machine: small(), warmup: 15_000, instructions: 12_000 };
  const [exact, estimate] = await onBoth({
    inputs: [traceFile(slow, "slow"), traceFile(fast, "fast")],
    mix: true,
    ...options,
  });
  expect(exact.cores[1].llc.demandMisses).toBeGreaterThan(1000);
  expect(estimate.cores[1].llc.demandMisses).toEqual(near(exact.cores[1].llc.demandMisses, 0.05));
  expect(estimate.ipc).toEqual(near(exact.ipc, 0.1));
});

test.each([1, 2, 3])("ends on a machine that is short of everything, in a mix too (seed %i)", async (seed) => {
  const machine = small({
    l1d: { ...SMALL.l1d, mshrs: seed, prefetcher: ["none", "next_line", "ip_stride"][seed - 1] },
    l2: { ...SMALL.l2, mshrs: 2, prefetcher: seed === 3 ? "ip_stride" : "none" },
    llc: { ...SMALL.llc, mshrs: 1 },
    memory: { channels: 2 ** (seed - 1), ranks: 2, banks: 2 },
    champsimFields: { physical_memory: { bank_rows: 1024, wq_size: seed } },
  });
  const { cores, traffic, llc } = await simulate([traceOf(seed), traceOf(seed + 3)], {
    machine,
    warmup: 1000,
    instructions: 3000,
  });
  expect(cores.map(({ ipc }) => ipc)).toEqual([near(1, 0.999), near(1, 0.999)]);
  expect(traffic.dram?.reads).toBe(llc.misses - llc.byType.writeback.misses);
});

test("samples a policy's series all through the run", async () => {
  const options = { machine: small(), policies: ["drrip"], warmup: 20_000, instructions: 40_000 };
  const [{ series, llc }] = (await run({ inputs: [sampleTrace], ...options })).results;
  expect(series[0].points.at(-1)?.[0]).toBeGreaterThan(llc.accesses);
});

test("a field that ChampSim lacks brings in the general model, with a warning", async () => {
  const on = (base: string) => simulate([traceOf(1)], { machine: machineFile({ base, core: { loadOverhead: 3 } }) });
  const [asked, general] = [await on("champsim"), await on("champsim-2025")];
  expect([asked.cycles, asked.speedupError, general.warnings]).toEqual([general.cycles, general.speedupError, []]);
  expect(asked.warnings).toEqual([expect.stringMatching(/no such core\.loadOverhead.*general model/)]);
});

test("champsim-2025 gives the figures that the default machine gave in release 0.1.0", async () => {
  const options = {
    machine: "champsim-2025",
    llc: "64KB:8",
    warmup: 20_000,
    instructions: 100_000,
    policies: ["srrip"],
  };
  const [{ cycles, llc }] = (await run({ inputs: [sampleTrace], ...options })).results;
  expect([cycles, llc.misses]).toEqual([390117, 17404]);
});
