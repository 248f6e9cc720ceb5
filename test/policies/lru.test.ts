import { createHarness } from "champsim-ts";
import lru from "champsim-ts/policies/lru";
import { expect, test } from "vitest";

test("it evicts in order of last use", () => {
  expect(createHarness(lru).run([1, 2, 3, 4, 1, 3, 5, 6, 7]).evicted).toEqual([2, 4, 1]);
});

test("a writeback hit promotes the line only where the machine's own LRU would", () => {
  const evicted = (policy: typeof lru, lruPromotesWritebacks: boolean) =>
    createHarness(policy, { ways: 2, machine: { lruPromotesWritebacks } }).run([
      1,
      2,
      { block: 1, type: "writeback" },
      3,
    ]).evicted;
  expect(evicted(lru, false)).toEqual([1]);
  expect(evicted(lru, true)).toEqual([2]);
  expect(evicted(lru.with({ promoteWritebacks: false }), true)).toEqual([1]);
});

test("it costs 16 KB at 2 MB and 16 ways, as in the RLR paper's table I", () => {
  expect(createHarness(lru, { sets: 2048, ways: 16 }).storageBits).toBe(16 * 8192);
});
