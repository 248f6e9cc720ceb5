import { createHarness } from "champsim-ts";
import rlr from "champsim-ts/policies/rlr";
import rlrUnopt from "champsim-ts/policies/rlr-unopt";
import { describe, expect, test } from "vitest";
import { loop, outcomes } from "../support/access-patterns.js";

const prefetch = (block: number) => ({ block, type: "prefetch" as const });

describe("rlr", () => {
  test("among protected lines an unused prefetch goes first, then a line without hits", () => {
    const pattern = [0, 1, prefetch(2), 3, 0, 4, 5];
    expect(createHarness(rlr).run(pattern).evicted).toEqual([2, 1]);
    expect(createHarness(rlr.with({ typePriority: false })).run(pattern).evicted).toEqual([1, 4]);
    expect(createHarness(rlr.with({ hitPriority: false })).run(pattern).evicted).toEqual([2, 0]);
  });

  test("a demand hit makes a prefetched line an ordinary one", () => {
    expect(createHarness(rlr, { ways: 2 }).run([prefetch(0), 1, 0, 2]).evicted).toEqual([1]);
  });

  test("ages step once in 8 misses to the set, and hits do not count", () => {
    const harness = createHarness(rlr, { ways: 8 });
    harness.run([...loop({ blocks: 7 }), ...loop({ blocks: 7 })]);
    expect(harness.state().age).toEqual([0, 0, 0, 0, 0, 0, 0, 0]);
    harness.run([7]);
    expect(harness.state().age).toEqual([1, 1, 1, 1, 1, 1, 1, 0]);
  });

  test("a line older than RD goes before a protected one, whatever its hits and type", () => {
    const pattern = [0, 0, prefetch(1), 2];
    expect(createHarness(rlr.with({ missesPerTick: 1 }), { ways: 2 }).run(pattern).evicted).toEqual([0]);
  });

  test("among equal priorities the youngest goes, and among equal ages the lowest way", () => {
    const harness = createHarness(rlr.with({ missesPerTick: 2 }));
    harness.run([0, 1, 2, 3]);
    expect(harness.state().age).toEqual([2, 1, 1, 0]);
    expect(harness.run([4]).evicted).toEqual([1]);
  });

  test("RD rises when hits come after many misses, and falls when they come at once", () => {
    const harness = createHarness(rlr, { sets: 32, ways: 16 });
    harness.run([...loop({ blocks: 9, sets: 32 }), ...loop({ blocks: 1, sets: 32 })]);
    expect(harness.series("rd")).toBe(2);
    harness.run(loop({ blocks: 1, sets: 32 }));
    expect(harness.series("rd")).toBe(0);
  });

  test("with bypass, a miss stays out until some line is older than RD", () => {
    const harness = createHarness(rlr.with({ bypass: true }));
    expect(outcomes(harness, loop({ blocks: 9 })).slice(3)).toEqual(["fill", ...Array(4).fill("bypass"), "replace"]);
  });

  test("after 2,000 accesses the cores are ranked by demand hits, and the lowest loses its line", () => {
    const hitsBy = (core: number, count: number) => loop({ blocks: 1, rounds: count, from: core, core });
    const evictedBy = (corePriority: boolean) => {
      const harness = createHarness(rlr.with({ corePriority }), { cores: 4 });
      harness.run([...hitsBy(0, 400), ...hitsBy(1, 900), ...hitsBy(2, 100), ...hitsBy(3, 600)]);
      if (corePriority)
        expect([0, 1, 2, 3].map((core) => harness.series(`corePriority[${core}]`))).toEqual([1, 3, 0, 2]);
      return harness.run([9]).evicted;
    };
    expect([evictedBy(true), evictedBy(false)]).toEqual([[2], [0]]);
  });
});

describe("rlr-unopt", () => {
  test("RD is twice the mean preuse distance of the last 32 demand hits, and moves both ways", () => {
    const harness = createHarness(rlrUnopt, { ways: 8 });
    harness.run(loop({ blocks: 4, rounds: 9 }));
    expect(harness.series("rd")).toBe(8);
    harness.run(loop({ blocks: 8, rounds: 12, from: 0 }).slice(0, 4 + 64));
    expect(harness.series("rd")).toBe(16);
    harness.run(loop({ blocks: 1, rounds: 64 }));
    expect(harness.series("rd")).toBe(2);
  });

  test("prefetch and writeback hits do not train RD", () => {
    const harness = createHarness(rlrUnopt);
    harness.run([
      ...loop({ blocks: 4, rounds: 20, type: "prefetch" }),
      ...loop({ blocks: 4, rounds: 20, type: "writeback" }),
    ]);
    expect(harness.series("rd")).toBe(0);
  });

  test("age outweighs hits and type, and among unprotected lines an unused prefetch goes first", () => {
    // RD is still 0, so only the line used last is protected.
    expect(createHarness(rlrUnopt, { ways: 2 }).run([0, 0, 0, 0, prefetch(1), 2]).evicted).toEqual([0]);
    expect(createHarness(rlrUnopt, { ways: 3 }).run([prefetch(0), 1, 2, 3]).evicted).toEqual([0]);
  });

  test("a line with two hits outranks a line with one", () => {
    expect(createHarness(rlrUnopt, { ways: 3 }).run([0, 0, 1, 1, 1, 2, 3]).evicted).toEqual([0]);
  });

  test("of two lines whose ages have saturated, the more recent goes", () => {
    const pattern = [0, 1, ...loop({ blocks: 1, from: 2, rounds: 40 }), 3];
    expect(createHarness(rlrUnopt, { ways: 3 }).run(pattern).evicted).toEqual([1]);
  });
});
