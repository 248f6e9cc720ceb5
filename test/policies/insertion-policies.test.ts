import { createHarness } from "champsim-ts";
import bip from "champsim-ts/policies/bip";
import brrip from "champsim-ts/policies/brrip";
import dip from "champsim-ts/policies/dip";
import drrip from "champsim-ts/policies/drrip";
import lip from "champsim-ts/policies/lip";
import srrip from "champsim-ts/policies/srrip";
import taDip from "champsim-ts/policies/ta-dip";
import taDrrip from "champsim-ts/policies/ta-drrip";
import { describe, expect, test } from "vitest";
import { hitRate, interleave, loop, slidingWindow } from "../support/access-patterns.js";

describe("the DIP paper's table 3: one loop of T blocks, then another, in K ways", () => {
  const [K, T] = [8, 12];
  const settledRates = (policy: typeof lip) => {
    const harness = createHarness(policy, { ways: K });
    return [0, 100].map((from) => {
      harness.run(loop({ blocks: T, rounds: 80, from }));
      return hitRate(harness, loop({ blocks: T, rounds: 80, from }));
    });
  };

  test("lip hits (K - 1) / T of the first, and none of the second", () => {
    expect(settledRates(lip)).toEqual([(K - 1) / T, 0]);
  });

  test("bip hits (K - 1 - epsilon * (T - K)) / T of both", () => {
    for (const rate of settledRates(bip)) expect(rate).toBeCloseTo((K - 1 - (T - K) / 32) / T, 1.7);
  });
});

test("brrip inserts one line in 32 as long, and the rest as distant", () => {
  const harness = createHarness(brrip, { sets: 256, ways: 16 });
  harness.run(loop({ blocks: 16, sets: 256 }));
  const rrpvs = Array.from({ length: 256 }, (_, set) => harness.state(set).rrpv).flat();
  expect(new Set(rrpvs)).toEqual(new Set([2, 3]));
  expect(rrpvs.filter((rrpv) => rrpv === 2).length / rrpvs.length).toBeCloseTo(1 / 32, 2);
});

test("brrip keeps part of a loop that thrashes srrip", () => {
  const pattern = loop({ blocks: 12, rounds: 50 });
  expect(hitRate(createHarness(srrip, { ways: 8 }), pattern)).toBe(0);
  expect(hitRate(createHarness(brrip, { ways: 8 }), pattern)).toBeGreaterThan(6 / 12);
});

test("in drrip's SRRIP leaders, every decision is srrip's", () => {
  const types = ["load", "writeback", "prefetch"] as const;
  const pattern = Array.from({ length: 400 }, (_, index) => ({
    block: 16 * ((index ** 2 + (index >> 3)) % 9),
    type: types[index % 3],
  }));
  expect(createHarness(drrip, { sets: 16 }).run(pattern)).toEqual(createHarness(srrip, { sets: 16 }).run(pattern));
});

describe.each([dip, drrip])("$name", (policy) => {
  const sets = 32;

  test("turns bimodal for a loop that thrashes, and back for a sliding window", () => {
    const harness = createHarness(policy.with({ leaders: 2, pselBits: 6 }), { sets, ways: 8 });
    harness.run(loop({ blocks: 12, rounds: 10, sets }));
    expect(harness.series("psel")).toBeGreaterThan(48);
    expect(hitRate(harness, loop({ blocks: 12, rounds: 4, sets }))).toBeGreaterThan(0.4);

    harness.run(slidingWindow({ blocks: 100, gap: 2, sets, from: 100 }));
    expect(harness.series("psel")).toBeLessThan(16);
    // Bimodal insertion hits about one in 64 of these.
    expect(hitRate(harness, slidingWindow({ blocks: 30, gap: 2, sets, from: 200 }))).toBeGreaterThan(0.25);
  });

  test("does not let writeback misses vote", () => {
    const harness = createHarness(policy, { sets });
    harness.run([{ block: 0, type: "writeback" }]);
    expect(harness.series("psel")).toBe(511);
    harness.run([sets]);
    expect(harness.series("psel")).toBe(512);
  });
});

test.each([taDip, taDrrip])(
  "$name makes a thrashing core bimodal and not its neighbour, and follows a swap",
  (policy) => {
    const sets = 16;
    // A prime throttle, or so regular a pattern would give all of BIP's MRU insertions to one set.
    const harness = createHarness(policy.with({ leaders: 2, pselBits: 6, throttle: 37 }), { sets, ways: 8, cores: 2 });
    for (const [thrasher, from] of [
      [0, 0],
      [1, 10_000],
    ]) {
      const thrash = loop({ blocks: 40, rounds: 15, sets, from, core: thrasher });
      const window = slidingWindow({ blocks: 300, gap: 2, sets, from: from + 5000, core: 1 - thrasher });
      harness.run(interleave(thrash, window));
      expect(harness.series(`psel[${thrasher}]`)).toBeGreaterThanOrEqual(32);
      expect(harness.series(`psel[${1 - thrasher}]`)).toBeLessThan(32);
    }
  },
);
