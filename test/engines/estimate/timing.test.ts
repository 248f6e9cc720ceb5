// Worked examples on a machine with round numbers: a miss takes 5 + 10 + 20 + 200 = 235 cycles, and a transfer 10.
import { expect, test } from "vitest";
import { overlay } from "../../../src/inputs/machines/overlay.js";
import { GlibcRandom } from "../../../src/policy/random.js";
import type { Instruction } from "../../inputs/traces/fixtures.js";
import { lineAddress, machineFile, program, simulate, traceFile } from "./in-process.js";

const MISS = 235;
const ROUND = {
  core: { width: 4, retireWidth: 4, rob: 128, registers: null, targetMisses: false },
  l1d: { size: "1KB", ways: 2, mshrs: 32 },
  l2: { size: "4KB", ways: 4 },
  llc: { size: "16KB", ways: 4 },
  translation: { pages: "identity", walks: "none" },
  memory: { fixedLatency: 200 },
};

/** The cycles of each round of `length` instructions, in the steady state. */
async function cyclesPerRound(
  length: number,
  instruction: (round: number, step: number) => Omit<Instruction, "ip">,
  changes = {},
  rounds = 200,
) {
  const trace = program(3 * rounds * length, (index) => instruction(Math.floor(index / length), index % length));
  const machine = machineFile(overlay(ROUND, changes) as object);
  const { cycles } = await simulate([traceFile(trace)], {
    machine,
    warmup: 2 * rounds * length,
    instructions: rounds * length,
  });
  return (cycles as number) / rounds;
}

const near = (value: number, share = 0.1) =>
  expect.toSatisfy((actual: number) => Math.abs(actual / value - 1) <= share, `near ${value}`);
const independent = (round: number, step: number) =>
  step === 0 ? { writes: [1], reads: [2], loads: [lineAddress(round)] } : {};
const chase = (lines: number) => (round: number, step: number) =>
  step === 0 ? { writes: [1], reads: [1], loads: [lineAddress(round % lines)] } : {};

test("with no misses the core runs at its width, and a chain of additions at one a cycle", async () => {
  expect(await cyclesPerRound(16, () => ({ writes: [1], reads: [2] }))).toEqual(near(4, 0.05));
  expect(await cyclesPerRound(16, () => ({ writes: [1], reads: [1] }))).toEqual(near(16, 0.05));
});

test("dependent loads each pay the whole latency of the level that has their line", async () => {
  expect(await cyclesPerRound(32, chase(48))).toEqual(near(15, 0.03));
  expect(await cyclesPerRound(32, chase(128))).toEqual(near(35, 0.03));
  expect(await cyclesPerRound(32, chase(1e6))).toEqual(near(MISS, 0.03));
});

test("independent misses overlap as far as the ROB reaches", async () => {
  expect(await cyclesPerRound(32, independent)).toEqual(near(MISS / 4));
  expect(await cyclesPerRound(32, independent, { core: { rob: 256 } })).toEqual(near(MISS / 8));
  // The 128 instructions behind a miss take 32 cycles of its shadow, and the other 128 take 32 of their own.
  expect(await cyclesPerRound(256, independent, {}, 20)).toEqual(near(MISS + 32, 0.05));
});

test("a window that does not wrap empties at the ROB's end", async () => {
  const core = { rob: 128, issueWindow: 96 };
  expect(await cyclesPerRound(32, independent, { core })).toEqual(near(MISS / 3));
  // Three misses overlap, and the ROB's fourth waits alone.
  expect(await cyclesPerRound(32, independent, { core: { ...core, windowWraps: false } })).toEqual(
    near((2 * MISS) / 4),
  );
});

test("a chain of misses is not broken by a later, independent miss that joins it", async () => {
  const gather = (round: number, step: number) =>
    step === 0
      ? { writes: [3], reads: [2], loads: [lineAddress(1e6 + round)] }
      : step === 1
        ? { writes: [1], reads: [1, 3], loads: [lineAddress(round)] }
        : {};
  expect(await cyclesPerRound(32, gather)).toEqual(near(MISS, 0.05));
});

test("a miss that waits for its address does not keep an MSHR from one that is ready", async () => {
  const both = (round: number, step: number) =>
    step === 1 ? { writes: [3], reads: [2], loads: [lineAddress(1e6 + round)] } : chase(1e6)(round, step);
  expect(await cyclesPerRound(32, both, { l1d: { mshrs: 2 } })).toEqual(near(MISS, 0.05));
});

test("with slow fills, each level that misses takes its latency twice", async () => {
  expect(await cyclesPerRound(32, chase(128), { slowFills: true })).toEqual(near(35 + 5 + 10, 0.03));
  expect(await cyclesPerRound(32, chase(1e6), { slowFills: true })).toEqual(near(MISS + 5 + 10 + 20, 0.03));
});

test("no more misses overlap than there are MSHRs", async () => {
  expect(await cyclesPerRound(8, independent, { l1d: { mshrs: 2 } }, 2000)).toEqual(near((MISS - 5) / 2, 0.02));
});

test("a slow bus bounds the rate of misses, and writebacks take their share of it", async () => {
  const slowBus = { memory: { dataRate: 800 } };
  const store = (round: number, step: number) => (step === 0 ? { reads: [2], stores: [lineAddress(round)] } : {});
  expect(await cyclesPerRound(8, independent, slowBus)).toEqual(near(40));
  expect(await cyclesPerRound(8, store, slowBus, 500)).toEqual(near(80));
});

test("an open row answers sooner than a closed one", async () => {
  const banked = { memory: { fixedLatency: null, banks: 1, refreshes: false } };
  const acrossRows = (round: number, step: number) => chase(1e9)(round * 129, step);
  const [open, conflicting] = [
    await cyclesPerRound(32, chase(1e6), banked),
    await cyclesPerRound(32, acrossRows, banked),
  ];
  // tRP and tRCD are 24 cycles each at 1600 MHz, which are 120 at 4000.
  expect(conflicting - open).toEqual(near(120, 0.05));
});

test("a late prefetch hides only the part of the latency that has passed", async () => {
  const nextLine = { l1d: { prefetcher: "next-line" } };
  const withWork = (cycles: number) => (round: number, step: number) =>
    step === 0 ? chase(1e6)(round, 0) : step <= cycles ? { writes: [1], reads: [1] } : {};
  // A load starts its successor's fetch, so a round cannot be shorter than half of a miss and the work together.
  expect(await cyclesPerRound(64, withWork(60), nextLine)).toEqual(near((MISS + 65) / 2));
  expect(await cyclesPerRound(64, withWork(60))).toEqual(near(MISS + 60, 0.05));
  expect(await cyclesPerRound(320, withWork(300), nextLine, 64)).toEqual(near(305, 0.05));
});

test("a mispredicted branch that waits for a miss keeps later misses from starting", async () => {
  const random = new GlibcRandom(1);
  const branchOn = (register: number) => (round: number, step: number) =>
    step === 1
      ? { branch: true, taken: random.below(2) === 1, writes: [26], reads: [26, register] }
      : independent(round, step);
  // Half are mispredicted, and at most four fit the ROB: 1.875 misses overlap on average.
  expect(await cyclesPerRound(32, branchOn(1), {}, 400)).toEqual(near((MISS + 12) / 1.875, 0.15));
  expect(await cyclesPerRound(32, branchOn(3))).toEqual(near(MISS / 4, 0.15));
});
