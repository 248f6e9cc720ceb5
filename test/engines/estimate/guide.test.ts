// Prefetches on the general model, which an exact run decides.
import { expect, test } from "vitest";
import { overlay } from "../../../src/inputs/machines/overlay.js";
import { GlibcRandom } from "../../../src/policy/random.js";
import type { Instruction } from "../../inputs/traces/fixtures.js";
import { scratchFile } from "../../support/files.js";
import { lineAddress, machineFile, program, simulate, traceFile } from "./in-process.js";

const LINES = 4096;
const KIT = { base: "crc2-2", translation: { pages: "identity", walks: "none" } };

/** One instruction reads `LINES` lines in order, with `gap` others after each. */
function scan(gap: number, { chained = false } = {}): Instruction[] {
  return Array.from({ length: LINES * (gap + 1) }, (_, index) => {
    const step = index % (gap + 1);
    const loads = step === 0 ? [lineAddress(index / (gap + 1))] : [];
    return { ip: 0x400000n + BigInt(4 * (step % 16)), writes: [1], reads: [chained ? 1 : 2], loads };
  });
}

async function countsOf(trace: Instruction[], changes: object) {
  const machine = machineFile(overlay(KIT, changes) as object);
  const { llc, cycles, warnings } = await simulate([traceFile(trace)], { machine, warmup: 0 });
  return { ...llc.byType, misses: llc.misses, cycles, warnings };
}

test("a read queue that is never empty holds prefetches back, so loads miss in their place", async () => {
  const nextLineOnly = { l2: { prefetcher: "none" } };
  const relaxed = await countsOf(scan(15, { chained: true }), nextLineOnly);
  const hurried = await countsOf(scan(0), nextLineOnly);
  expect(relaxed.load.misses).toBe(LINES / 64 + 1);
  expect(hurried.load.misses).toBeGreaterThan(0.9 * LINES);
  expect([relaxed.misses, hurried.misses]).toEqual([LINES + 1, LINES + 1]);
});

test("an L2 with half of its MSHRs in use prefetches into the LLC alone, where the load then finds the line", async () => {
  const strideOnly = (mshrs: number) => ({
    l1d: { prefetcher: "none" },
    l2: { mshrs },
    core: { executeLatency: 100 },
  });
  const [idle, busy] = [
    await countsOf(scan(7, { chained: true }), strideOnly(16)),
    await countsOf(scan(7, { chained: true }), strideOnly(2)),
  ];
  expect(idle.load.hits).toBe(0);
  expect(busy.load.hits).toBe(busy.prefetch.misses);
  expect(busy.load.hits).toBeGreaterThan(0.9 * LINES);
});

test("a load that catches up with such a prefetch takes it over, and is counted once", async () => {
  const slowMemory = { l1d: { prefetcher: "none" }, l2: { mshrs: 2 }, memory: { fixedLatency: 1000 } };
  const counts = await countsOf(scan(0, { chained: true }), slowMemory);
  expect(counts.load.misses).toBeGreaterThan(0.2 * LINES);
  expect(counts.misses).toBe(LINES + 1);
  expect(counts.cycles).toBeLessThan((1000 * LINES) / 2);
});

test("a user's prefetcher runs, and a change of its code makes a new stream", async () => {
  const reaching = (lines: number) =>
    scratchFile(
      "ahead.ts",
      `import { definePrefetcher } from "champsim-ts";
       export default definePrefetcher({
         name: "ahead",
         create: ({ prefetch }) => ({ onAccess: ({ page, offset }) => void (offset === 0 && prefetch(page, ${lines})) }),
       });`,
    );
  const prefetchesOf = async (lines: number) =>
    (await countsOf(scan(3, { chained: true }), { l1d: { prefetcher: "none" }, l2: { prefetcher: reaching(lines) } }))
      .prefetch.misses;
  // One for each page, and one for the code. The second leaves its page, so it is dropped.
  expect([await prefetchesOf(9), await prefetchesOf(64)]).toEqual([LINES / 64 + 1, 0]);
});

test("the L2's prefetcher sees instruction fetches too", async () => {
  const straight = Array.from({ length: 16 * LINES }, (_, index) => ({ ip: 0x400000n + BigInt(4 * index) }));
  const { prefetch, misses } = await countsOf(straight, { l2: { prefetcher: "next-line" } });
  expect(misses).toBe(LINES);
  expect(prefetch.misses).toBeGreaterThan(0.4 * LINES);
});

test.each([1, 2, 3, 4])("a random program ends on a random machine, and reads each line (seed %i)", async (seed) => {
  const random = new GlibcRandom(seed);
  const pick = <Item>(...items: Item[]) => items[random.below(items.length)];
  const cache = () => ({ latency: pick(0, 1, 30), mshrs: pick(1, 2, 64) });
  const prefetcher = () => pick("next-line", "ip-stride", "stream", "vldp");
  const machine = {
    core: {
      rob: pick(8, 256, 1024),
      issueWindow: pick(8, 100, null),
      windowWraps: pick(true, false),
      loadOverhead: pick(0, 9),
      scheduleLatency: pick(1, 6),
    },
    l1i: { size: "1KB", ways: 2 },
    l1d: { size: "1KB", ways: 2, ...cache(), prefetcher: prefetcher() },
    l2: { size: "4KB", ways: 4, ...cache(), prefetcher: prefetcher() },
    llc: cache(),
    slowFills: pick(true, false),
    prefetchQueues: { l1d: pick(1, 64), l2: pick(1, 32), llc: pick(1, 16) },
  };
  // 64 lines of code and 256 of data, in whole pages, which no prefetch leaves.
  const some = (most: number) => Array.from({ length: random.below(most + 1) }, () => lineAddress(random.below(256)));
  const trace = program(12_000, (index) =>
    index % 7 === 6
      ? { branch: true, taken: pick(true, false), writes: [26], reads: [26, pick(1, 2)] }
      : { writes: [pick(1, 2, 3)], reads: [pick(1, 4, 5)], loads: some(4), stores: some(2) },
  ).map((each, index) => ({ ...each, ip: 0x400000n + BigInt(16 * (index % 256)) }));
  expect((await countsOf(trace, machine)).misses).toBe(64 + 256);
});

test("a trace that runs alone on a machine of four cores is guided with all of the LLC and the bus", async () => {
  const trace = traceFile(scan(3));
  const on = (cores: number) =>
    simulate([trace], { machine: machineFile({ ...KIT, cores, llc: { perCore: false } }), cores, warmup: 0 });
  const [alone, single] = [await on(4), await on(1)];
  expect([alone.cycles, alone.llc]).toEqual([single.cycles, single.llc]);
});
