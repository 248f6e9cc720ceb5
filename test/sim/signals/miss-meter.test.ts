import { expect, test } from "vitest";
import { AccessType, MutableAccess } from "../../../src/policy/access.js";
import { GlibcRandom } from "../../../src/policy/random.js";
import { systemOf } from "../../../src/policy/system.js";
import { MissMeter } from "../../../src/sim/signals/miss-meter.js";

function at(block: number, cycle: number, type: AccessType = AccessType.Load) {
  const access = Object.assign(new MutableAccess(), { cycle, type });
  access.address.set(64 * block, 0);
  return access;
}

function meterOf(hitLatency: number) {
  const meter = Object.assign(new MissMeter(systemOf({ sets: 1, ways: 4 }).cache), { hitLatency });
  /** Returns the pure cost, as `onFill` would read it. */
  const arrive = (access: MutableAccess) => {
    const cost = meter.pureCost(access);
    meter.arrive(access);
    return cost;
  };
  return { meter, arrive };
}

test("misses share the cycles that no access hides: 0, 1, 2 and 2, as in the CARE paper's table II", () => {
  const { meter, arrive } = meterOf(2);
  const [A, B, C, D, E, F] = [1, 2, 3, 4, 5, 6];
  // An event at time t ends cycle t. Base cycles cover all of A's miss, and cycles 10 to 14 are pure.
  meter.miss(at(A, 2));
  meter.hit(at(B, 4));
  meter.miss(at(C, 6));
  meter.miss(at(D, 8));
  meter.miss(at(E, 8));
  const first = arrive(at(A, 8));
  meter.hit(at(F, 9));
  expect([first, arrive(at(C, 12)), arrive(at(D, 14)), arrive(at(E, 14))]).toEqual([0, 1, 2, 2]);
});

test.each([15, 60, 400])(
  "with gaps of up to %i cycles, costs are right, and pure ones algorithm 1's or a little above",
  (gap) => {
    const hitLatency = 10;
    const { meter, arrive } = meterOf(hitLatency);
    const random = new GlibcRandom(gap);
    let now = 0;
    const accesses = Array.from({ length: 150 }, (_, block) => {
      now += random.below(gap);
      return {
        block,
        cycle: now,
        fill: block % 3 === 0 ? -1 : now + 100 + random.below(200),
        share: 0,
        cost: 0,
        mlp: 0,
      };
    });
    const misses = accesses.filter(({ fill }) => fill >= 0);
    for (let cycle = 0; cycle <= now + 300; cycle++) {
      const isBase = accesses.some((access) => access.cycle - hitLatency < cycle && cycle <= access.cycle);
      const outstanding = misses.filter((miss) => miss.cycle < cycle && cycle <= miss.fill);
      for (const miss of outstanding) {
        if (!isBase) miss.share += 1 / outstanding.length;
        miss.mlp += 1 / outstanding.length;
        if (miss.fill === cycle) expect(meter.cost(at(miss.block, cycle))).toBeCloseTo(miss.mlp, 6);
        if (miss.fill === cycle) miss.cost = arrive(at(miss.block, cycle));
      }
      for (const access of accesses) {
        if (access.cycle === cycle) meter[access.fill < 0 ? "hit" : "miss"](at(access.block, cycle));
      }
    }
    const excesses = misses.map(({ cost, share }) => cost - share);
    expect(Math.min(...excesses)).toBeGreaterThan(-0.01);
    expect(excesses.reduce((sum, excess) => sum + excess) / misses.length).toBeLessThan(hitLatency / 2);
  },
);

test("a read that joins a waiting writeback stops being outstanding at that fill", () => {
  const { meter, arrive } = meterOf(0);
  meter.miss(at(1, 0, AccessType.Writeback));
  meter.miss(at(1, 1, AccessType.Prefetch));
  arrive(at(1, 5, AccessType.Writeback));
  meter.miss(at(2, 10));
  expect(arrive(at(2, 110))).toBe(100);
});

test("a writeback that overtakes a read of its line does not end that miss", () => {
  const { meter, arrive } = meterOf(0);
  meter.miss(at(1, 0));
  meter.miss(at(1, 5, AccessType.Writeback));
  expect([arrive(at(1, 9, AccessType.Writeback)), meter.outstanding, arrive(at(1, 100))]).toEqual([0, 1, 100]);
});
