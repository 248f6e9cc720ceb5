import { expect, test } from "vitest";
import { compare, mixMetrics } from "../../src/run/compare.js";
import type { Result } from "../../src/run/result.js";

const row = (policy: string, ipcs: (number | null)[], demandMisses: number, ipcIsEstimate = false) =>
  ({
    policy,
    cores: ipcs.map((ipc) => ({ ipc })),
    llc: { demandMisses },
    ipcIsEstimate,
    mix: null,
    energy: {},
  }) as Result;

test("mix metrics follow their definitions", () => {
  // The cores keep a half and a quarter of their speed.
  expect(mixMetrics([1, 0.5], [2, 2])).toEqual({
    aloneIpc: [2, 2],
    weightedSpeedup: 0.75,
    throughput: 1.5,
    harmonicMean: 2 / (2 + 4),
    slowestThread: 0.25,
  });
});

test("a mix's speed-up is the geometric mean of its cores'", () => {
  const { speedup, missRatio } = compare(row("p", [8, 1], 30), row("lru", [1, 2], 40));
  expect(speedup).toBeCloseTo(2);
  expect(missRatio).toBe(0.75);
});

test("only a small difference between estimates is too close to call", () => {
  const tooClose = (ipc: number, estimate: boolean) =>
    compare(row("p", [ipc], 1, estimate), row("lru", [1], 1, estimate)).tooCloseToCall;
  expect([tooClose(1.001, true), tooClose(1.1, true), tooClose(1.001, false)]).toEqual([true, false, false]);
});

test("too close is within the error that the result states for its kind of machine", () => {
  const tooClose = (speedupError?: number) =>
    compare({ ...row("p", [1.01], 1, true), speedupError }, row("lru", [1], 1, true)).tooCloseToCall;
  expect([tooClose(0.006), tooClose(0.013), tooClose()]).toEqual([false, true, true]);
});

test("what cannot be compared is null", () => {
  expect(compare(row("p", [null], 0), row("lru", [null], 0))).toMatchObject({ speedup: null, missRatio: null });
});

test("fairness is the slowest core's IPC over the baseline's, and only a mix has one", () => {
  expect(compare(row("a", [3, 0.9], 1), row("b", [2, 1], 1)).fairness).toBe(0.9);
  expect(compare(row("a", [3], 1), row("b", [2], 1)).fairness).toBeUndefined();
});
