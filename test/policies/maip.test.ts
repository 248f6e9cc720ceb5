import { createHarness, type Harness, type TestAccess } from "champsim-ts";
import maip from "champsim-ts/policies/maip";
import { describe, expect, test } from "vitest";
import { hitRate, interleave, loop, slidingWindow } from "../support/access-patterns.js";

// Of 8 sets, 0 and 5 always use LRU, and 3 and 6 always MAIP. A zone has 256 blocks: 32 of each set.
const sets = 8;
const [LRU_SET, MAIP_SET] = [0, 6];
const [PC, OTHER] = [0x400010, 0x400020];
const block = (zone: number, index: number, set: number) => 256 * zone + sets * index + set;

function withFullSet() {
  const harness = createHarness(maip, { sets, ways: 16 });
  harness.run(Array.from({ length: 16 }, (_, index) => ({ block: block(1000 + index, 0, MAIP_SET), pc: OTHER })));
  return harness;
}

function placeOf(harness: Harness, access: TestAccess) {
  const [{ set, way }] = harness.run([access]).steps;
  return way === null ? "bypass" : (harness.state(set).recency as number[])[way];
}

/** Moves PC's counter by that many hits, or first touches of new zones, none in the set under test. */
const hits = (count: number) => [
  { block: block(500, 0, LRU_SET), pc: OTHER },
  ...loop({ blocks: 1, from: block(500, 0, LRU_SET), rounds: count, pc: PC }),
];
const misses = (count: number) =>
  Array.from({ length: count }, (_, index) => ({ block: block(2000 + index, 0, LRU_SET), pc: PC }));

describe("the insertion position of the paper's figure 3", () => {
  const placeAfter = (training: TestAccess[], target = block(1, 0, MAIP_SET)) => {
    const harness = withFullSet();
    harness.run(training);
    return placeOf(harness, { block: target, pc: PC });
  };
  const target = block(1, 0, MAIP_SET);
  const seenAndEvicted = [target, block(2, 0, MAIP_SET)].map((each) => ({ block: each, pc: OTHER }));
  const zoneReused = loop({ blocks: 1, from: block(1, 0, LRU_SET), rounds: 5, pc: OTHER });

  test("is LRU for a block of which nothing is known", () => expect(placeAfter([])).toBe(15));
  test("halves for a block that the map has seen", () => expect(placeAfter(seenAndEvicted)).toBe(7));
  test("halves for a zone with more reuses than first touches", () => expect(placeAfter(zoneReused)).toBe(7));

  test("halves for a PC above 64, and is MRU above 96", () => {
    expect([64, 65, 96, 97].map((count) => placeAfter(hits(count)))).toEqual([15, 7, 7, 0]);
  });

  test("halves three times when all three hold", () => {
    expect(placeAfter([...hits(65), ...seenAndEvicted, ...zoneReused])).toBe(1);
  });

  test("is LRU for a PC below -64 whatever the map says, and below -96 the block bypasses", () => {
    expect([64, 65, 96, 97].map((count) => placeAfter([...misses(count), ...zoneReused]))).toEqual([
      7,
      15,
      15,
      "bypass",
    ]);
  });

  test("a zone with 16 first touches and no reuse bypasses", () => {
    const touches = (count: number) =>
      Array.from({ length: count }, (_, index) => ({ block: block(1, index, LRU_SET), pc: OTHER }));
    expect([placeAfter(touches(15)), placeAfter(touches(16))]).toEqual([15, "bypass"]);
  });

  test("a PC's counter moves by 8 when an access contradicts it (figure 2)", () => {
    expect([placeAfter([...hits(72), ...misses(1)]), placeAfter([...hits(73), ...misses(1)])]).toEqual([15, 7]);
    expect([placeAfter([...misses(104), ...hits(1)]), placeAfter([...misses(105), ...hits(1)])]).toEqual([
      15,
      "bypass",
    ]);
  });
});

/** Twelve blocks pass between a block's uses, which flushes eight ways under LRU. */
const loopBesideStream = (sets: number, rounds: number, from: number) =>
  interleave(loop({ blocks: 6, rounds, sets, pc: OTHER }), loop({ blocks: 6 * rounds, sets, from }));

test("the selector moves to MAIP for a loop beside a stream, and back to LRU for a sliding window", () => {
  const harness = createHarness(maip.with({ leaders: 2, pselBits: 6 }), { sets: 32, ways: 8 });
  harness.run(loopBesideStream(32, 12, 1000));
  expect(harness.series("psel")).toBeGreaterThan(48);
  expect(hitRate(harness, loopBesideStream(32, 3, 2000))).toBeGreaterThan(0.4);
  harness.run(slidingWindow({ blocks: 200, gap: 3, sets: 32, from: 100, pc: PC }));
  expect(harness.series("psel")).toBeLessThan(16);
});

test("ADSR lets half of the LRU leaders follow MAIP once it is far ahead", () => {
  const hitsByLeader = (adsr: boolean) => {
    const harness = createHarness(maip.with({ adsr, pselBits: 6 }), { sets, ways: 8 });
    harness.run(loopBesideStream(sets, 20, 1000));
    const { steps } = harness.run(loopBesideStream(sets, 1, 2000));
    return [0, 5].map((leader) => steps.some(({ set, outcome }) => set === leader && outcome === "hit"));
  };
  expect([hitsByLeader(false), hitsByLeader(true)]).toEqual([
    [false, false],
    [false, true],
  ]);
});
