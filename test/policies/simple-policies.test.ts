import { createHarness } from "champsim-ts";
import fifo from "champsim-ts/policies/fifo";
import lru from "champsim-ts/policies/lru";
import nru from "champsim-ts/policies/nru";
import plru from "champsim-ts/policies/plru";
import random from "champsim-ts/policies/random";
import { expect, test } from "vitest";
import { loop } from "../support/access-patterns.js";

test("random evicts way rand() % ways, in glibc's sequence for seed 1", () => {
  const glibc = [1804289383, 846930886, 1681692777, 1714636915, 1957747793];
  const { steps } = createHarness(random, { ways: 12, seed: 1 }).run(loop({ blocks: 17 }));
  expect(steps.slice(12).map(({ way }) => way)).toEqual(glibc.map((value) => value % 12));
});

test("fifo shows Belady's anomaly: 9 misses with three ways, and 10 with four", () => {
  const pattern = [1, 2, 3, 4, 1, 2, 5, 1, 2, 3, 4, 5];
  expect([3, 4].map((ways) => createHarness(fifo, { ways }).run(pattern).misses)).toEqual([9, 10]);
});

test("nru loses the working set to the scan of the RRIP paper's figure 3b", () => {
  const [a1, a2, b1, b2, b3, b4] = [1, 2, 11, 12, 13, 14];
  const harness = createHarness(nru);
  expect(harness.run([a1, a2, a2, a1, b1, b2, b3]).evicted).toEqual([a1]);
  expect(harness.state().rrpv).toEqual([0, 1, 1, 1]);
  expect(harness.run([b4, a1, a2]).evicted).toEqual([a2, b1, b2]);
});

test("plru evicts from the half that was not used last, where lru would not", () => {
  const pattern = [0, 1, 2, 3, 0, 4];
  expect(createHarness(plru).run(pattern).evicted).toEqual([2]);
  expect(createHarness(lru).run(pattern).evicted).toEqual([1]);
});

test("plru splits three ways as one against two", () => {
  expect(createHarness(plru, { ways: 3 }).run([0, 1, 2, 3, 4, 5, 6]).evicted).toEqual([0, 1, 3, 2]);
});

test("plru with two ways is lru", () => {
  const pattern = Array.from({ length: 300 }, (_, index) => (index * index + (index >> 2)) % 5);
  expect(createHarness(plru, { ways: 2 }).run(pattern)).toEqual(createHarness(lru, { ways: 2 }).run(pattern));
});

test.each([nru, plru])("$name treats a writeback hit as the machine's lru does", (policy) => {
  const pattern = [0, 1, 2, { block: 1, type: "writeback" as const }, 3];
  const lastEvicted = (lruPromotesWritebacks: boolean) =>
    createHarness(policy, { ways: 2, machine: { lruPromotesWritebacks } }).run(pattern).evicted[1];
  expect([lastEvicted(false), lastEvicted(true)]).toEqual([1, 2]);
});
