import { createHarness, type Policy } from "champsim-ts";
import care from "champsim-ts/policies/care";
import chrome from "champsim-ts/policies/chrome";
import { expect, test } from "vitest";
import { Action } from "../../src/policies/chrome/q-table.js";
import { systemOf } from "../../src/policy/system.js";
import { BYPASS, createDriver } from "../../src/sim/driver.js";
import { instantiate } from "../../src/sim/instance.js";
import { loop } from "../support/access-patterns.js";
import { replayMixedStream } from "../support/mixed-stream.js";

const KB = 8192;

/** A one-line cache whose misses come one at a time, and take as long as they are told to. */
function timedCache(policy: Policy) {
  const instance = instantiate(policy, systemOf({ sets: 1, ways: 1 }), { check: true });
  const driver = createDriver(instance);
  const { access } = driver;
  let blocks = 0;
  access.cycle = 0;
  return {
    instance,
    hit: () => driver.hit(0),
    miss(pc: number, cycles: number, mayBypass = true) {
      access.pc.set(pc, 0);
      access.address.set(64 * ++blocks, 0);
      driver.miss();
      access.cycle += cycles;
      if (driver.decide(mayBypass) === BYPASS) driver.bypass();
      else driver.fill(0, false);
    },
  };
}

test("care inserts blocks of uncertain reuse by the cost of their misses, as in its table IV", () => {
  const { instance, hit, miss } = timedCache(care);
  /** Every other block of the PC is hit, so its reuse confidence stays low but above zero. */
  function insertionAfterTraining(pc: number, cycles: () => number) {
    for (let index = 0; index < 12; index++) {
      miss(pc, cycles());
      if (index % 2 === 0) hit();
    }
    miss(pc, cycles());
    return instance.storage.ofSet(0).rrpv;
  }
  // So small a cache moves its thresholds at every miss.
  const high = () => instance.report.readers.get("pmc high")?.() ?? 0;
  expect(insertionAfterTraining(0x100, () => high() + 1)).toEqual([0]);
  expect(insertionAfterTraining(0x200, () => 0)).toEqual([3]);
  const ordinary = timedCache(care);
  ordinary.miss(0x300, 100);
  expect(ordinary.instance.storage.ofSet(0).rrpv).toEqual([2]);
});

test("care costs the 26.64 KB of its table V", () => {
  expect(createHarness(care, { sets: 2048, ways: 16 }).storageBits / KB).toBeCloseTo(26.64, 1);
});

test("chrome finds a core obstructed while its misses take longer than memory should", () => {
  const { instance, miss } = timedCache(chrome);
  const obstructedAfter = (cycles: number) => {
    for (let elapsed = 0; elapsed < 250_000; elapsed += cycles) miss(0x100, cycles);
    return instance.report.readers.get("obstructed")?.();
  };
  expect([400, 140, 160].map(obstructedAfter)).toEqual([1, 0, 1]);
});

test("chrome learns to bypass blocks that do not return within its queue", () => {
  const harness = createHarness(chrome);
  const rounds = loop({ blocks: 60, rounds: 10, pc: 0x100 });
  harness.run(rounds);
  expect(harness.run(rounds).bypasses).toBeGreaterThan(0.9 * rounds.length);
});

test("where it may not bypass, chrome chooses among the insertions", () => {
  const { instance, miss } = timedCache(chrome);
  for (let index = 0; index < 300; index++) miss(0x100, 1, false);
  expect(Array.from(instance.storage.save(0).get("eq cached") ?? [])).toContain(1);
  expect(Array.from(instance.storage.save(0).get("eq action") ?? [])).not.toContain(Action.Bypass);
});

test.each([care, chrome])("$name refuses an exclusive cache", (policy) => {
  const exclusive = { levels: 2 as const, l1Lines: 4, l2Sets: 4, l2Ways: 2 };
  expect(() => instantiate(policy, systemOf({ sets: 4, ways: 4 }, { exclusive }), {})).toThrow(/exclusive cache/);
});

test("chrome makes its authors' decisions", () => {
  expect(replayMixedStream(chrome, 2)).toEqual({ misses: 126287, checksum: 1276970298 });
});
