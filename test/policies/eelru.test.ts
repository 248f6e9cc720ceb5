import { createHarness } from "champsim-ts";
import eelru from "champsim-ts/policies/eelru";
import lru from "champsim-ts/policies/lru";
import { expect, test } from "vitest";
import { hitRate, loop, slidingWindow } from "../support/access-patterns.js";

const quick = eelru.with({ interval: 200, depth: 64 });

test("on a loop of 24 in 16 ways it evicts the newest line, and hits Belady's 15 in 23", () => {
  const harness = createHarness(quick, { ways: 16 });
  harness.run(loop({ blocks: 24, rounds: 30 }));
  expect([harness.series("early"), harness.series("late")]).toEqual([1, 24]);
  expect(hitRate(harness, loop({ blocks: 24, rounds: 23 }))).toBe(15 / 23);
});

test("the early point spares the positions that earn hits", () => {
  const harness = createHarness(quick, { ways: 16 });
  // Each block is used again at position 4, and a round later far beyond the ways.
  const round = Array.from({ length: 10 }, (_, group) => loop({ blocks: 4, from: 4 * group, rounds: 2 })).flat();
  harness.run(Array(20).fill(round).flat());
  expect([harness.series("early"), harness.series("late")]).toEqual([4, 40]);
});

test("it returns to LRU when the working set fits, and drops the lines that it was keeping", () => {
  const harness = createHarness(quick, { ways: 16 });
  harness.run(loop({ blocks: 24, rounds: 30 }));
  harness.run(slidingWindow({ blocks: 1200, gap: 7, from: 100 }));
  expect(harness.series("late")).toBe(0);
  expect(harness.blocks().every((block) => Number(block) > 1000)).toBe(true);
});

test("before its first interval it is lru, and says so", () => {
  const pattern = Array.from({ length: 300 }, (_, index) => (index * index + (index >> 2)) % 11);
  const harness = createHarness(eelru);
  expect(harness.run(pattern)).toEqual(createHarness(lru).run(pattern));
  expect(harness.published().warnings).toEqual([expect.stringContaining("too short")]);
});
