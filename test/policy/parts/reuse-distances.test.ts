import { protectionModel, ReuseDistanceSampler } from "champsim-ts";
import { expect, test } from "vitest";
import { MutableAccess } from "../../../src/policy/access.js";
import { contextFor } from "../../support/policy-context.js";

function sampledLoop(blocks: number, accesses: number, entries: number, maxDistance = 256) {
  const sampler = new ReuseDistanceSampler(contextFor({ sets: 1, ways: 16 }), {
    sets: 1,
    entries,
    maxDistance,
    step: 1,
  });
  const access = new MutableAccess();
  for (let index = 0; index < accesses; index++) {
    access.address.set(64 * (index % blocks), 0);
    sampler.record(access);
  }
  const { counts, total } = sampler.distribution();
  return { seen: Array.from(counts).flatMap((count, index) => (count > 0 ? [[index + 1, count]] : [])), total };
}

test("the model is equation 1 of the PDP paper", () => {
  const model = protectionModel({ counts: [0, 30, 0, 20], step: 1, total: 100 }, 4);
  expect(model.map(({ e }) => e)).toEqual([0, 30 / (60 + 70 * 6), 30 / (60 + 70 * 7), 50 / (60 + 80 + 50 * 8)]);
});

test("a full FIFO sees every reuse, and an immediate one has distance 1", () => {
  expect(sampledLoop(1, 100, 256)).toEqual({ seen: [[1, 99]], total: 100 });
});

test.each([5, 8, 77, 256])("a FIFO that takes every 8th access still finds the exact distance %i", (blocks) => {
  expect(sampledLoop(blocks, 800 + blocks, 32)).toEqual({ seen: [[blocks, 100]], total: 100 + (blocks >> 3) });
});

test("a reuse beyond the largest distance is not seen", () => {
  expect(sampledLoop(257, 1000, 32).seen).toEqual([]);
});

test("one saturated counter freezes them all", () => {
  expect(sampledLoop(1, 66_000, 1, 1)).toEqual({ seen: [[1, 65535]], total: 65535 });
});
