import { createHarness } from "champsim-ts";
import lru from "champsim-ts/policies/lru";
import srrip from "champsim-ts/policies/srrip";
import { expect, test } from "vitest";

const [a1, a2, b1, b2, b3, b4] = [1, 2, 11, 12, 13, 14];

test("the working set survives the scan of the paper's figure 3, which flushes LRU", () => {
  const pattern = [a1, a2, a2, a1, b1, b2, b3, b4, a1, a2];
  const harness = createHarness(srrip);
  const hits = harness.run(pattern).steps.map(({ outcome }) => outcome === "hit");
  expect(hits).toEqual([false, false, true, true, false, false, false, false, true, true]);
  expect(harness.blocks()).toEqual([a1, a2, b3, b4]);
  expect(harness.state().rrpv).toEqual([0, 0, 2, 2]);
  expect(createHarness(lru).run(pattern).hits).toBe(2);
});

test("frequency priority lowers the RRPV by one for each hit", () => {
  const harness = createHarness(srrip.with({ bits: 3, promotion: "frequency" }), { ways: 2 });
  harness.run([a1, a1, a1, a2]);
  expect(harness.state().rrpv).toEqual([4, 6]);
});

test("it costs two bits a line", () => {
  expect(createHarness(srrip, { sets: 2048, ways: 16 }).storageBits).toBe(8 * 8192);
});

test("a writeback hit promotes only on request, as in the paper's section 5.1", () => {
  const rrpvAfter = (promoteWritebacks?: boolean) => {
    const harness = createHarness(srrip.with({ promoteWritebacks }), { ways: 1 });
    harness.run([a1, { block: a1, type: "writeback" }]);
    return harness.state().rrpv;
  };
  expect([rrpvAfter(), rrpvAfter(true)]).toEqual([[2], [0]]);
});
