import { createHarness } from "champsim-ts";
import lru from "champsim-ts/policies/lru";
import pipp from "champsim-ts/policies/pipp";
import ucp from "champsim-ts/policies/ucp";
import { describe, expect, test } from "vitest";
import { lookahead } from "../../src/policies/shared/utility-monitor.js";
import { hitRate, interleave, loop } from "../support/access-patterns.js";

/** 400 accesses: the harness has no clock. */
const interval = 20_000;
const loopBesideStream = (looper: number, from: number, rounds: number) =>
  interleave(loop({ blocks: 6, rounds, core: looper }), loop({ blocks: 6 * rounds, from, core: 1 - looper }));

test("lookahead sees past ways that gain nothing, where one way at a time would not", () => {
  const cliff = { hits: [0, 0, 0, 0, 100, 0, 0, 0] };
  const gradual = { hits: [20, 18, 16, 14, 12, 10, 8, 6] };
  expect(lookahead([cliff, gradual], 8)).toEqual([5, 3]);
  expect(lookahead([{ hits: [0, 0, 0, 0, 30, 0, 0, 0] }, gradual], 8)).toEqual([1, 7]);
});

describe("ucp", () => {
  test("a core under its share evicts another's line, and one at its share evicts its own", () => {
    const harness = createHarness(ucp, { cores: 2 });
    harness.run([0, 1, 2, 3]);
    expect(harness.run(loop({ blocks: 4, from: 10, core: 1 })).evicted).toEqual([0, 1, 10, 11]);
  });

  test("it shields a loop that a stream flushes from lru, and follows when the cores swap", () => {
    expect(hitRate(createHarness(lru, { ways: 8, cores: 2 }), loopBesideStream(0, 100, 20))).toBe(0);
    const harness = createHarness(ucp.with({ interval }), { ways: 8, cores: 2 });
    for (const looper of [0, 1]) {
      harness.run(loopBesideStream(looper, 100 + 10_000 * looper, 150));
      expect(harness.series(`ways[${looper}]`)).toBe(6);
      expect(hitRate(harness, loopBesideStream(looper, 5000 + 10_000 * looper, 20))).toBe(1 / 2);
    }
  });
});

describe("pipp", () => {
  test("a core inserts its share above the bottom, and a hit moves a line up one place", () => {
    const harness = createHarness(pipp.with({ promotion: 1 }), { ways: 8, cores: 2 });
    harness.run(loop({ blocks: 20 }));
    const placeAfter = (block: number) => {
      const [{ way }] = harness.run([block]).steps;
      return 8 - (harness.state().priority as number[])[Number(way)];
    };
    expect([50, 50, 50].map(placeAfter)).toEqual([4, 5, 6]);
  });

  test("it finds the streaming core, keeps it at the bottom, and follows when the cores swap", () => {
    const harness = createHarness(pipp.with({ interval }), { ways: 8, cores: 2 });
    for (const looper of [0, 1]) {
      harness.run(loopBesideStream(looper, 100 + 10_000 * looper, 300));
      expect(harness.series("streamingCores")).toBe(1);
      expect(hitRate(harness, loopBesideStream(looper, 5000 + 10_000 * looper, 20))).toBe(1 / 2);
    }
  });
});

test.each([ucp, pipp])(
  "$name warns of a run that ends before the first partition, and refuses more cores than ways",
  (policy) => {
    const harness = createHarness(policy, { cores: 2 });
    harness.run([0, 1]);
    expect(harness.published().warnings).toEqual([expect.stringContaining("too short")]);
    expect(() => createHarness(policy, { ways: 2, cores: 4 })).toThrow(/at least one way/);
  },
);
