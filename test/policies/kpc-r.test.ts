import { createHarness } from "champsim-ts";
import kpcR from "champsim-ts/policies/kpc-r";
import { expect, test } from "vitest";
import { loop } from "../support/access-patterns.js";

test.each([
  ["load", "demandHysteresis", "prefetchHysteresis"],
  ["prefetch", "prefetchHysteresis", "demandHysteresis"],
] as const)("seven unused %ss make the next ones distant, and one reuse makes them long again", (type, own, other) => {
  const harness = createHarness(kpcR, { sets: 1, ways: 1 });
  const rrpvAfter = (accesses: Parameters<typeof harness.run>[0]) => {
    harness.run(accesses);
    return harness.state().rrpv;
  };
  expect(rrpvAfter(loop({ blocks: 7, type }))).toEqual([2]);
  expect(rrpvAfter([{ block: 7, type }])).toEqual([3]);
  expect([harness.series(own), harness.series(other)]).toEqual([7, 0]);
  // Only the first reuse counts, and for the kind that brought the block in.
  expect(rrpvAfter([7, 7, 7, { block: 8, type }])).toEqual([2]);
  expect(harness.series(own)).toBe(6);
});

test("a prefetch hit promotes only on request", () => {
  const rrpvAfter = (promotePrefetches: boolean) => {
    const harness = createHarness(kpcR.with({ promotePrefetches }), { ways: 1 });
    harness.run([0, { block: 0, type: "prefetch" }]);
    return harness.state().rrpv;
  };
  expect([rrpvAfter(false), rrpvAfter(true)]).toEqual([[2], [0]]);
});
