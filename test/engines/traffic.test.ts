import { expect, test } from "vitest";
import { nonInclusiveFlow, trafficAndEnergy } from "../../src/engines/traffic.js";

const level = (readNj: number, writeNj: number, staticWatts: number) => ({ readNj, writeNj, staticWatts });
const hardware = {
  megahertz: 1000,
  costs: {
    core: { instructionNj: 0.5, staticWatts: 1 },
    l1: level(0.1, 0.2, 0.25),
    l2: level(1, 2, 0.75),
    llc: level(3, 4, 3),
    dram: level(20, 10, 1),
  },
};
const activity = {
  l1: { reads: 1e9, writes: 5e8 },
  l2: { reads: 1e8, writes: 1e8 },
  llc: { reads: 1e8, writes: 5e7 },
  dram: { reads: 4e7, writes: 2e7 },
  offered: 8e7,
  bypassed: 3e7,
  cores: [
    { instructions: 2e9, cycles: 1e9 },
    { instructions: 2e9, cycles: 2e9 },
  ],
};

test("energy is each count times its cost, plus static power for as long as each core is measured", () => {
  const { traffic, energy } = trafficAndEnergy(activity, hardware);
  expect([traffic.bypassedFraction, traffic.l2BypassedFraction]).toEqual([0.375, null]);
  // 3 core-seconds at 2 W of private and half of 4 W of shared power; a throughput of 2 + 1; 2 s for the slower core.
  const expected = { core: 2, l1: 0.2, l2: 0.3, llc: 0.5, dram: 1, static: 12, total: 16 };
  for (const [key, value] of Object.entries({ ...expected, ipcPerJoule: 3 / 16, energyDelayProduct: 32 })) {
    expect(energy[key], key).toBeCloseTo(value, 9);
  }
});

test("an unknown count makes the figures that need it null, and no others", () => {
  const { energy } = trafficAndEnergy({ ...activity, l1: null }, hardware);
  expect(energy).toMatchObject({ l1: null, static: 12, total: null, ipcPerJoule: null, energyDelayProduct: null });
  const untimed = trafficAndEnergy({ ...activity, cores: [{ instructions: null, cycles: null }] }, hardware).energy;
  expect(untimed).toMatchObject({ core: null, dram: 1, static: null, total: null });
});

test("a non-inclusive cache is read by all but writebacks, and written by fills and writeback hits", () => {
  const counts = { hits: [10, 20, 30, 40, 50], misses: [1, 2, 3, 4, 5], bypasses: 2 };
  expect(nonInclusiveFlow(counts)).toEqual({ reads: 110 + 11, writes: 13 + 40 });
});
