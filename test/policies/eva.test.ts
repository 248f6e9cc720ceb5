import { createHarness } from "champsim-ts";
import eva from "champsim-ts/policies/eva";
import { expect, test } from "vitest";
import { economicValues } from "../../src/policies/eva/value.js";
import { hitRate, loop, slidingWindow } from "../support/access-patterns.js";

test("a line is worth its hits less the cost of its stay, so the old can outrank the young", () => {
  // Half of the lines hit at age 0, a quarter are evicted at age 1, and a quarter hit at age 3. In 3 ways the hit rate
  // of 3/4 makes an age cost 1/4. With no reused lifetimes, later ones add nothing.
  const fresh = { hits: [2, 0, 0, 1, 0], evictions: [0, 1, 0, 0, 0] };
  const none = { hits: [0, 0, 0, 0, 0], evictions: [0, 0, 0, 0, 0] };
  const [values] = economicValues(fresh, none, 3);
  expect(values).toEqual([(3 - (2 * 0.5 + 1.5 + 3.5) / 4) / 4, (1 - (0.5 + 2.5) / 4) / 2, 1 - 1.5 / 4, 1 - 0.5 / 4, 0]);
});

test("a class that hits more than the average is credited with its later lifetimes", () => {
  const [fresh, reused] = economicValues({ hits: [1], evictions: [3] }, { hits: [3], evictions: [1] }, 1);
  // Each lifetime costs 1/4, so the two are worth 0 and 1/2. Reused lines miss 2 in 5, with the added eviction.
  const later = 0.5 / (2 / 5);
  expect([fresh[0], reused[0]]).toEqual([0 - later / 4, 0.5 + later / 4]);
});

test("it learns to keep part of a loop that thrashes, then to follow a sliding window, then the loop again", () => {
  const harness = createHarness(eva.with({ interval: 500 }), { ways: 16 });
  for (const from of [0, 10_000]) {
    harness.run(loop({ blocks: 40, rounds: 150, from }));
    expect(hitRate(harness, loop({ blocks: 40, rounds: 20, from }))).toBeGreaterThan(12 / 40);
    harness.run(slidingWindow({ blocks: 3000, gap: 6, from: from + 100 }));
    expect(hitRate(harness, slidingWindow({ blocks: 200, gap: 6, from: from + 3100 }))).toBeGreaterThan(0.45);
  }
});

test("before its first interval it evicts the oldest line, and says so", () => {
  const harness = createHarness(eva.with({ ageStep: 1 }));
  expect(harness.run([0, 1, 2, 3, 0, 4, 5]).evicted).toEqual([1, 2]);
  expect(harness.published().warnings).toEqual([expect.stringContaining("too short")]);
});
