import { createHarness, type Harness, type Policy, type TestAccess } from "champsim-ts";
import ehc from "champsim-ts/policies/ehc";
import glider from "champsim-ts/policies/glider";
import hawkeye from "champsim-ts/policies/hawkeye";
import mockingjay from "champsim-ts/policies/mockingjay";
import mpppb from "champsim-ts/policies/mpppb";
import perceptron from "champsim-ts/policies/perceptron";
import sdbp from "champsim-ts/policies/sdbp";
import shipPlusPlus from "champsim-ts/policies/ship++";
import { describe, expect, test } from "vitest";
import { interleave, loop, outcomes } from "../support/access-patterns.js";

const KB = 8192;
const [P, Q] = [0x401234, 0x40a7c1];
const SIXTEEN_WAYS = { ways: 16, check: false };

const ROUND = 44;

/** In each round `reuser` loops four times over 6 blocks, and then `scanner` flushes LRU with 20 of 120 others. */
function loopsAndScans(reuser: number, scanner: number, from = 0) {
  return Array.from({ length: 90 }, (_, round) => [
    ...loop({ blocks: 6, rounds: 4, from, pc: reuser }),
    ...loop({ blocks: 20, from: from + 128 + 20 * (round % 6), pc: scanner }),
  ]).flat();
}

/** The loop's hits in the last round: 24 if it outlived the scan, 18 if not. */
const lastLoopHits = (harness: Harness, accesses: TestAccess[]) =>
  outcomes(harness, accesses)
    .slice(-ROUND, -20)
    .filter((outcome) => outcome === "hit").length;

test.each([hawkeye, shipPlusPlus, ehc, perceptron, sdbp, mpppb, mockingjay, glider] as Policy[])(
  "$name keeps a loop through a scan that flushes LRU, and learns anew when the two PCs swap roles",
  (policy) => {
    const harness = createHarness(policy, SIXTEEN_WAYS);
    const phases = [loopsAndScans(P, Q), loopsAndScans(Q, P, 1024)];
    expect(phases.map((phase) => lastLoopHits(harness, phase))).toEqual([24, 24]);
  },
);

describe("hawkeye", () => {
  test("a friendly fill ages the other friendly lines, and the oldest goes when none is averse", () => {
    const harness = createHarness(hawkeye);
    harness.run(loop({ blocks: 4, pc: P }));
    expect(harness.state().rrpv).toEqual([3, 2, 1, 0]);
    expect(harness.run([{ block: 9, pc: Q }]).evicted).toEqual([0]);
  });

  test("evicting a friendly line detrains its PC, whose lines then go first", () => {
    const harness = createHarness(hawkeye);
    harness.run([...loop({ blocks: 4, pc: P }), { block: 4, pc: P }]);
    expect(harness.state().rrpv).toEqual([7, 2, 1, 0]);
    expect(harness.run([{ block: 5, pc: Q }]).evicted).toEqual([4]);
  });
});

describe("ship++", () => {
  test("a writeback enters at the distant RRPV, and so does a prefetched line after its first demand hit", () => {
    const harness = createHarness(shipPlusPlus, { ways: 2 });
    harness.run([
      { block: 1, pc: P, type: "prefetch" },
      { block: 2, type: "writeback" },
    ]);
    expect(harness.state().rrpv).toEqual([2, 3]);
    harness.run([{ block: 1, pc: Q }]);
    expect(harness.state().rrpv).toEqual([3, 3]);
    harness.run([{ block: 1, pc: Q }]);
    expect(harness.state().rrpv).toEqual([0, 3]);
  });

  test("a PC whose counter is saturated inserts at RRPV 0", () => {
    const harness = createHarness(shipPlusPlus, { ways: 1 });
    const once = loop({ blocks: 6, pc: P });
    harness.run([...interleave(once, once), { block: 99, pc: P }]);
    expect(harness.state().rrpv).toEqual([0]);
  });
});

describe("ehc", () => {
  // Block 1 has had its one expected hit. RRPVs are then 2, 0 and 0, and further hits 1, 0 and 1.
  const friendly = [0, 1, 2, 1].map((block) => ({ block, pc: P }));

  test("among friendly lines it evicts the lowest further hits minus RRPV, and the first of equals", () => {
    const evictedBy = (policy: Policy, more: number[]) =>
      createHarness(policy, { ways: 3 }).run([...friendly, ...[...more, 9].map((block) => ({ block, pc: P }))]).evicted;
    expect(evictedBy(ehc, [])).toEqual([0]);
    // All RRPVs are 0. Hawkeye takes the last way, which is the one line still expected to hit.
    expect(evictedBy(ehc, [0])).toEqual([0]);
    expect(evictedBy(hawkeye, [0])).toEqual([2]);
  });

  test("the count starts at the expected hits and stops at zero", () => {
    const harness = createHarness(ehc.with({ expectedHits: 2 }), { ways: 3 });
    harness.run([...friendly, ...loop({ blocks: 1, rounds: 5, pc: P })]);
    expect(harness.state()["expected further hits"]).toEqual([0, 1, 2]);
  });
});

describe("perceptron", () => {
  test("a stream bypasses from the first eviction in the sampler, which lifts six weights past tauBypass", () => {
    const harness = createHarness(perceptron, { ways: 2 });
    const stream = loop({ blocks: 4 });
    expect(outcomes(harness, stream)).toEqual(["fill", "fill", "replace", "bypass"]);
  });

  test("one load is told apart by the region that it touches, as load B of section III-C", () => {
    const reused = loop({ blocks: 4, rounds: 30, pc: P });
    const scanned = loop({ blocks: 120, from: 128, pc: P });
    const newBlocks = [7, 250].map((block) => ({ block, pc: P }));
    const outcomesOf = (policy: Policy) => {
      const harness = createHarness(policy, SIXTEEN_WAYS);
      harness.run(interleave(reused, scanned));
      return outcomes(harness, newBlocks);
    };
    expect(outcomesOf(perceptron)).toEqual(["replace", "bypass"]);
    // SDBP sees the PC alone.
    expect(new Set(outcomesOf(sdbp)).size).toBe(1);
  });

  // With PC 0 and blocks below 16, every access picks the same six weights, so each training moves the sum by 6.
  test("hits stop training at -theta, and evictions go on past theta until the block counts as dead", () => {
    const harness = createHarness(perceptron, { ways: 1 });
    harness.run(loop({ blocks: 1, rounds: 60 }));
    // The sum stopped at -78, the first step beyond -74. Fourteen evictions lift it to 6, past tauBypass.
    expect(outcomes(harness, loop({ blocks: 15, from: 1 })).indexOf("bypass")).toBe(14);
    harness.run([...loop({ blocks: 2, rounds: 20 }), 14]);
    expect(harness.state().dead).toEqual([1]);
  });

  test("prefetches share one fake PC, whatever PC they carry", () => {
    const outcomesWith = (pcOf: (block: number) => number) =>
      outcomes(
        createHarness(perceptron),
        loop({ blocks: 7, rounds: 20 }).map(({ block }) => ({ block, pc: pcOf(block), type: "prefetch" })),
      );
    expect(outcomesWith((block) => 0x1111 * block)).toEqual(outcomesWith(() => 0));
  });
});

describe("sdbp", () => {
  test("three evictions from the sampler take three 2-bit counters to 9, past the threshold of 8", () => {
    const harness = createHarness(sdbp, { ways: 4 });
    const steps = outcomes(harness, loop({ blocks: 7, pc: P }));
    expect(steps).toEqual(["fill", "fill", "fill", "fill", "replace", "replace", "bypass"]);
    // The last line that came in was predicted dead, and goes before the least recent.
    expect(harness.run([{ block: 50, pc: Q }]).evicted).toEqual([5]);
  });
});

describe("mockingjay", () => {
  test("a line's ETR is its PC's reuse distance in steps of eight accesses", () => {
    const harness = createHarness(mockingjay, { ways: 32 });
    harness.run([...loop({ blocks: 24, rounds: 2, pc: P }), { block: 30, pc: P }]);
    expect(harness.state().etr).toHaveProperty("24", 3);
  });
});

describe("glider", () => {
  test("it tells the two callers of one load apart, which Hawkeye cannot", () => {
    // Each call touches five resident blocks of its own, and then the shared load misses or reuses.
    const call = (caller: number, block: number) => [
      ...[0, 1, 2, 3, 4].map((step) => ({ block: 0, pc: caller + 4 * step })),
      { block, pc: 0x405000 },
    ];
    const calls = Array.from({ length: 1200 }, (_, index) => [...call(P, 1 + (index % 9)), ...call(Q, 100 + index)]);
    const missesOf = (policy: Policy) => {
      const harness = createHarness(policy, SIXTEEN_WAYS);
      harness.run(calls.slice(0, -90).flat());
      return harness.run(calls.slice(-90).flat()).misses;
    };
    expect(missesOf(glider.with({ threshold: 100 }))).toBe(90);
    expect(missesOf(hawkeye)).toBeGreaterThan(100);
  });

  test("an untrained line enters at RRPV 2, and at 0 once the sum reaches 60", () => {
    const harness = createHarness(glider.with({ threshold: 100 }), { ways: 1 });
    harness.run([{ block: 1, pc: P }]);
    expect(harness.state().rrpv).toEqual([2]);
    harness.run(loop({ blocks: 1, rounds: 20, from: 1, pc: P }));
    expect(harness.state().rrpv).toEqual([0]);
  });

  test("it warns of a run too short to choose a threshold", () => {
    const warningsAfter = (rounds: number) => {
      const harness = createHarness(glider);
      harness.run(loop({ blocks: 2, rounds }));
      return harness.published().warnings;
    };
    expect(warningsAfter(10)).toEqual([expect.stringContaining("too short")]);
    expect(warningsAfter(700)).toEqual([]);
  });
});

describe("storage", () => {
  const bitsOf = (policy: Policy, sets: number, except: string[] = []) =>
    createHarness(policy, { sets, ways: 16, check: false })
      .storage.filter(({ name }) => !except.includes(name))
      .reduce((sum, { bits }) => sum + bits, 0);

  test("EHC adds the paper's 12 KB to Hawkeye", () => {
    expect(bitsOf(ehc, 2048) - bitsOf(hawkeye, 2048)).toBe(12 * KB);
  });

  test("Perceptron's and SDBP's tables and samplers cost what table I of Teran et al. says", () => {
    expect(bitsOf(perceptron, 4096, ["plru", "dead", "past PCs"])).toBe(10.75 * KB);
    expect(bitsOf(sdbp.with({ samplerSets: 96, tableBits: 13 }), 4096, ["recency", "dead"])).toBe(11.0625 * KB);
  });

  test("the championship's entries keep to its 32 KB", () => {
    for (const policy of [hawkeye, shipPlusPlus, mpppb]) expect(bitsOf(policy, 2048)).toBeLessThanOrEqual(32 * KB);
  });
});
