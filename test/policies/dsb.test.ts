import { createHarness } from "champsim-ts";
import dsb from "champsim-ts/policies/dsb";
import { describe, expect, test } from "vitest";
import { bypassTracker } from "../../src/policies/dsb/bypass-tracker.js";
import { segmentedLru } from "../../src/policies/dsb/segmented-lru.js";
import { CONFIGURATIONS, createVariant } from "../../src/policies/dsb/variant.js";
import { MutableAccess } from "../../src/policy/access.js";
import { hitRate, loop, slidingWindow } from "../support/access-patterns.js";
import { contextFor } from "../support/policy-context.js";

describe("segmented LRU", () => {
  const filled = (config: number, policy: number) => {
    const context = contextFor({ sets: 1, ways: 4 });
    const variant = createVariant(context, CONFIGURATIONS[config - 1], policy);
    const slru = segmentedLru(context, "", 1);
    for (const way of [0, 1, 2, 3]) slru.onFill(0, way, variant);
    const miss = () => {
      const way = slru.victim(0, -1);
      slru.onFill(0, way, variant);
      return way;
    };
    return { slru, miss };
  };

  test("without aging, a scan never displaces a referenced line", () => {
    const { slru, miss } = filled(2, 0);
    slru.onHit(0, 0);
    expect(Array.from({ length: 7 }, miss)).toEqual([1, 2, 3, 1, 2, 3, 1]);
  });

  test("with aging, a referenced line goes once it is the least recent", () => {
    const { slru, miss } = filled(2, 1);
    slru.onHit(0, 0);
    expect(Array.from({ length: 4 }, miss)).toEqual([1, 2, 3, 0]);
  });

  test("when all are referenced, the least recent goes", () => {
    const { slru, miss } = filled(2, 0);
    for (const way of [2, 0, 1, 3]) slru.onHit(0, way);
    expect(miss()).toBe(2);
  });

  test("the third configuration promotes one new line in 16", () => {
    const context = contextFor({ sets: 4096, ways: 2 });
    const variant = createVariant(context, CONFIGURATIONS[2], 1);
    const slru = segmentedLru(context, "", 4096);
    const promoted = Array.from({ length: 4096 }, (_, set) => set).filter((set) => {
      // Way 0 is the older, so it is spared only if it was promoted.
      for (const way of [0, 1]) slru.onFill(set, way, { ...variant, ages: false });
      return slru.victim(set, -1) === 1;
    });
    expect(promoted.length / 4096).toBeCloseTo(1 / 16, 1.7);
  });
});

describe("the bypass tracker", () => {
  const [OLD, NEW, WAY] = [5, 9, 2];
  const verdictsOf = (isVirtual: boolean, neededFirst: number) => {
    const context = contextFor({ sets: 1, ways: 4 });
    const verdicts: boolean[] = [];
    const variant = {
      ...createVariant(context, CONFIGURATIONS[1], 0),
      virtualOneIn: 1,
      learn: (verdict: boolean) => void verdicts.push(verdict),
    };
    const tracker = bypassTracker(context, "", 1);
    const to = (block: number) => {
      const access = new MutableAccess();
      access.address.set(block * 64, 0);
      return access;
    };
    tracker.onMiss(to(NEW), 0, WAY, isVirtual ? OLD : -1, variant);
    if (neededFirst === (isVirtual ? NEW : OLD)) tracker.onHit(to(neededFirst), 0, WAY, variant);
    else tracker.onMiss(to(neededFirst), 0, 0, 77, variant);
    tracker.onHit(to(NEW), 0, WAY, variant);
    return verdicts;
  };

  test.each([false, true])(
    "finds a bypass (virtual: %s) effective if the old line is needed first, and judges once",
    (isVirtual) => {
      expect([verdictsOf(isVirtual, OLD), verdictsOf(isVirtual, NEW)]).toEqual([[true], [false]]);
    },
  );

  const trackerOf = (config: number, sets: number) => {
    const context = contextFor({ sets, ways: 4 });
    const verdicts: boolean[] = [];
    const learn = (verdict: boolean) => void verdicts.push(verdict);
    const variant = { ...createVariant(context, CONFIGURATIONS[config - 1], 0), learn };
    return { tracker: bypassTracker(context, "", sets), variant, verdicts };
  };

  test("drops a pair unjudged once its competitor way is the victim again", () => {
    const verdictsAfterVictim = (victim: number) => {
      const { tracker, variant, verdicts } = trackerOf(2, 1);
      const other = new MutableAccess();
      other.address.set(NEW * 64, 0);
      tracker.onMiss(new MutableAccess(), 0, WAY, -1, variant);
      tracker.onMiss(other, 0, victim, OLD, variant);
      tracker.onHit(other, 0, WAY, variant);
      return verdicts;
    };
    expect([verdictsAfterVictim(0), verdictsAfterVictim(WAY)]).toEqual([[true], []]);
  });

  test.each([
    [1, 16],
    [2, 8],
    [3, 8],
  ])("in configuration %i follows one fill in %i as a virtual bypass", (config, oneIn) => {
    const sets = 4096;
    const { tracker, variant, verdicts } = trackerOf(config, sets);
    const access = new MutableAccess();
    for (let set = 0; set < sets; set++) {
      tracker.onMiss(access, set, WAY, OLD, variant);
      tracker.onHit(access, set, WAY, variant);
    }
    expect(verdicts.length / sets).toBeCloseTo(1 / oneIn, 1.5);
  });
});

test.each([
  [1, 1 / 64, 1 / 256],
  [2, 1 / 64, 1 / 4096],
  [3, 1 / 8, 1 / 4096],
])("configuration %i starts at probability %f, and halves down to %f and then to 0", (config, initial, rarest) => {
  const variant = createVariant(contextFor({ sets: 1, ways: 4 }), CONFIGURATIONS[config - 1], 0);
  const probability = () => Array.from({ length: 4096 }, (_, draw) => draw).filter(variant.bypassesOn).length / 4096;
  const after = (effective: boolean, times: number) => {
    for (let count = 0; count < times; count++) variant.learn(effective);
    return probability();
  };
  expect([probability(), after(false, 1), after(false, 20), after(true, 1), after(true, 20)]).toEqual([
    initial,
    initial / 2,
    0,
    rarest,
    1,
  ]);
});

test.each([1, 2, 3])(
  "configuration %i bypasses for a loop that thrashes, and stops for lines that return at once",
  (config) => {
    const harness = createHarness(dsb.with({ config }), { sets: 8, ways: 8 });
    harness.run(loop({ blocks: 12, rounds: 60, sets: 8 }));
    expect(harness.series("bypassProbability[0]")).toBeGreaterThanOrEqual(1 / 2);
    expect(hitRate(harness, loop({ blocks: 12, rounds: 5, sets: 8 }))).toBeGreaterThan(7 / 12);
    expect(harness.series("selector")).toBeLessThan(32);

    harness.run(slidingWindow({ blocks: 300, gap: 0, sets: 8, from: 100 }));
    expect(harness.series("bypassProbability[0]")).toBeLessThan(1 / 64);
  },
);

test("the selector moves to aging when the working set drifts, and back when a scan threatens a stable one", () => {
  const harness = createHarness(dsb.with({ config: 1 }), { ways: 8 });
  harness.run(slidingWindow({ blocks: 200, gap: 2 }));
  expect(harness.series("selector")).toBeGreaterThan(50);
  for (let round = 0; round < 150; round++) {
    harness.run([
      ...loop({ blocks: 1, rounds: 2, from: 900 }),
      ...loop({ blocks: 1, rounds: 2, from: 901 }),
      ...loop({ blocks: 12, from: 1000 + 12 * round }),
    ]);
  }
  expect(harness.series("selector")).toBeLessThan(0);
});
