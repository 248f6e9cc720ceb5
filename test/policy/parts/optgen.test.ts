import { createHarness, OptGen } from "champsim-ts";
import optBypass from "champsim-ts/policies/opt-bypass";
import fc from "fast-check";
import { expect, test } from "vitest";
import { contextFor } from "../../support/policy-context.js";

/** The positions that OPTgen calls hits. */
function hitsOf<Block>(blocks: Block[], capacity: number, history: number) {
  const optgen = new OptGen(contextFor({ sets: 1, ways: capacity }).state, { sets: 1, capacity, history });
  const lastUse = new Map<Block, number>();
  return [...blocks.keys()].filter((position) => {
    const since = lastUse.get(blocks[position]);
    const hit = since !== undefined && optgen.reserve(0, since);
    lastUse.set(blocks[position], optgen.now(0));
    optgen.advance(0);
    return hit;
  });
}

test("in the paper's figure 6, B, A, D and F hit, and E and C find the cache full", () => {
  expect(hitsOf([..."ABBCDEAFDEFC"], 2, 16)).toEqual([2, 6, 8, 10]);
});

test("within its history it finds as many hits as Belady's policy with bypass", () => {
  const streams = fc.array(fc.nat(9), { minLength: 30, maxLength: 60 });
  const property = fc.property(streams, fc.integer({ min: 1, max: 5 }), (blocks, ways) => {
    expect(hitsOf(blocks, ways, 64)).toHaveLength(createHarness(optBypass, { ways }).run(blocks).hits);
  });
  fc.assert(property, { seed: 1, numRuns: 50 });
});

test("a reuse from beyond the history is a miss, however empty the cache", () => {
  expect(hitsOf([..."AbcA"], 2, 4)).toEqual([3]);
  expect(hitsOf([..."AbcdefA"], 2, 4)).toEqual([]);
});
