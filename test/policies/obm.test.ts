import { createHarness, definePolicy } from "champsim-ts";
import lru from "champsim-ts/policies/lru";
import nru from "champsim-ts/policies/nru";
import obm from "champsim-ts/policies/obm";
import olm from "champsim-ts/policies/olm";
import srrip from "champsim-ts/policies/srrip";
import { describe, expect, test } from "vitest";
import { hitRate, loop, outcomes, slidingWindow } from "../support/access-patterns.js";

const [PC, OTHER] = [0x400010, 0x400020];

describe("the assertions of the paper's table 1, on the pair of incoming block 2 and victim 0", () => {
  const withPair = () => {
    const harness = createHarness(obm.with({ base: lru }), { ways: 2 });
    harness.run([0, 1, { block: 2, pc: PC }]);
    return harness;
  };
  const verdict = (then: number[]) => {
    const harness = withPair();
    harness.run(then);
    return { ...harness.published().counters, next: outcomes(harness, [{ block: 9, pc: PC }])[0] };
  };

  test("1: the incoming block is used first, so its PC goes on replacing", () => {
    expect(verdict([2])).toEqual({ assertion1: 1, assertion2: 0, assertion3: 0, next: "replace" });
  });

  test("2: the victim is used first, so the PC bypasses", () => {
    expect(verdict([0])).toEqual({ assertion1: 0, assertion2: 1, assertion3: 0, next: "bypass" });
  });

  test("3: the incoming block becomes the victim, so the PC bypasses", () => {
    expect(verdict([1, 5])).toEqual({ assertion1: 0, assertion2: 0, assertion3: 1, next: "bypass" });
  });

  test("a prefetch or a writeback of the incoming block settles nothing", () => {
    const harness = withPair();
    harness.run([
      { block: 2, type: "writeback" },
      { block: 2, type: "prefetch" },
    ]);
    expect(harness.published().counters).toEqual({ assertion1: 0, assertion2: 0, assertion3: 0 });
  });
});

describe.each([nru, lru, srrip])("over $name it learns the optimal bypass of the paper's figure 3", (base) => {
  const settled = (pattern: ReturnType<typeof loop>) => {
    const harness = createHarness(obm.with({ base }));
    harness.run(Array(30).fill(pattern).flat());
    return outcomes(harness, pattern);
  };

  test("a loop that fits always hits", () => {
    expect(settled(loop({ blocks: 4 }))).toEqual(Array(4).fill("hit"));
  });

  test("a stream bypasses", () => {
    expect(outcomes(createHarness(obm.with({ base })), loop({ blocks: 40 })).slice(20)).toEqual(
      Array(20).fill("bypass"),
    );
  });

  test("of a loop of six, four hit and two bypass", () => {
    expect(settled(loop({ blocks: 6 })).sort()).toEqual(["bypass", "bypass", "hit", "hit", "hit", "hit"]);
  });

  test("of the mixed pattern, the pair and two of the scan hit", () => {
    const mixed = [...loop({ blocks: 2, rounds: 2, pc: PC }), ...loop({ blocks: 4, from: 10, pc: OTHER })];
    expect(settled(mixed).sort()).toEqual(["bypass", "bypass", ...Array(6).fill("hit")]);
  });
});

test.each([obm, olm])("$name stops turning a PC away once its blocks are reused", (policy) => {
  const harness = createHarness(policy.with({ recordOneIn: 4 }), { ways: 8 });
  harness.run(loop({ blocks: 12, rounds: 20, pc: PC }));
  expect(harness.series("bypassingSignatures")).toBe(1);
  harness.run(slidingWindow({ blocks: 300, gap: 2, from: 100, pc: PC }));
  expect(harness.series("bypassingSignatures")).toBe(0);
});

test("prefetch awareness gives each core's prefetches a counter apart from their PC's", () => {
  const afterUselessPrefetches = (prefetchAware: boolean) => {
    const harness = createHarness(obm.with({ prefetchAware }), { cores: 2 });
    harness.run(loop({ blocks: 30, pc: PC, type: "prefetch" }));
    const probes = [
      { pc: PC },
      { pc: OTHER, type: "prefetch" as const },
      { pc: PC, type: "prefetch" as const, core: 1 },
    ];
    return outcomes(
      harness,
      probes.map((probe, index) => ({ block: 100 + index, ...probe })),
    );
  };
  expect(afterUselessPrefetches(true)).toEqual(["replace", "bypass", "replace"]);
  expect(afterUselessPrefetches(false)).toEqual(["bypass", "replace", "bypass"]);
});

describe("olm", () => {
  test("pairs the incoming block with the second victim", () => {
    const harness = createHarness(olm.with({ base: lru }));
    harness.run([0, 1, 2, 3, 4, 1]);
    expect(harness.published().counters.assertion2).toBe(1);
  });

  test.each([nru, lru])("over $name keeps all but one way of a loop that thrashes", (base) => {
    const harness = createHarness(olm.with({ base }), { ways: 8 });
    expect(harness.run(loop({ blocks: 12, rounds: 20 })).bypasses).toBe(0);
    expect(hitRate(harness, loop({ blocks: 12, rounds: 5 }))).toBe(7 / 12);
  });

  test("refuses a base that has no second choice", () => {
    const base = definePolicy({ name: "first", create: () => ({ victim: () => 0 }) });
    expect(() => createHarness(olm.with({ base }))).toThrow(/"first" has no nextVictim/);
  });
});
