import { createHarness } from "champsim-ts";
import ship from "champsim-ts/policies/ship";
import srrip from "champsim-ts/policies/srrip";
import { expect, test } from "vitest";
import { loop, outcomes } from "../support/access-patterns.js";

const [P1, P2, SCAN] = [0x400100, 0x400200, 0x400300];

test("lines that P1 brings in outlast a long scan and hit for P2, as in the paper's figure 7", () => {
  const hitsOfLastRound = (policy: typeof srrip | typeof ship) => {
    const harness = createHarness(policy, { ways: 16 });
    const round = (index: number, scan: number) =>
      harness.run([
        ...loop({ blocks: 4, from: 100 * index, pc: P1 }),
        ...loop({ blocks: scan, from: 100 * index + 10, pc: SCAN }),
        ...loop({ blocks: 4, from: 100 * index, pc: P2 }),
      ]).hits;
    // One short scan lets P1's lines show that they are reused.
    round(0, 2);
    return [1, 2].map((index) => round(index, 80)).at(-1);
  };
  expect([hitsOfLastRound(srrip), hitsOfLastRound(ship)]).toEqual([0, 4]);
});

test("an eviction without a hit makes a PC's lines distant, and a hit makes them long again", () => {
  const harness = createHarness(ship, { ways: 1 });
  const rrpvAfter = (block: number, pc: number) => {
    harness.run([{ block, pc }]);
    return harness.state().rrpv;
  };
  expect(rrpvAfter(1, P1)).toEqual([2]);
  expect(rrpvAfter(2, P1)).toEqual([3]);
  // The hit counts for the PC that brought the line in, not for the one that hits.
  expect(rrpvAfter(2, P2)).toEqual([0]);
  expect(rrpvAfter(3, P1)).toEqual([2]);
});

test("a writeback hit neither promotes its line nor speaks for its PC, unless asked to", () => {
  const rrpvs = (promoteWritebacks?: boolean) => {
    const harness = createHarness(ship.with({ promoteWritebacks }), { ways: 1 });
    harness.run([
      { block: 1, pc: P1 },
      { block: 1, type: "writeback" },
    ]);
    const afterWriteback = harness.state().rrpv;
    harness.run([{ block: 2, pc: P1 }]);
    return [afterWriteback, harness.state().rrpv].flat();
  };
  expect(rrpvs()).toEqual([2, 3]);
  expect(rrpvs(true)).toEqual([0, 2]);
});

test("SHiP-Mem classes lines by their 16 KB region, whatever the PC", () => {
  const harness = createHarness(ship.with({ signature: "memory" }), { ways: 1 });
  harness.run([
    { block: 0, pc: P1 },
    { block: 255, pc: P2 },
  ]);
  expect(harness.state().rrpv).toEqual([3]);
  harness.run([{ block: 256, pc: P2 }]);
  expect(harness.state().rrpv).toEqual([2]);
});

test("SHiP-S trains in the sampled sets only, and predicts in all", () => {
  const harness = createHarness(ship.with({ sampledSets: 1 }), { sets: 2, ways: 1 });
  harness.run([1, 3, 5]);
  expect(harness.state(1).rrpv).toEqual([2]);
  expect(outcomes(harness, [0, 2, 7])).toEqual(["fill", "replace", "replace"]);
  expect(harness.state(1).rrpv).toEqual([3]);
});
