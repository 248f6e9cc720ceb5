import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { validate } from "../../../src/index.js";
import { encode } from "../../inputs/traces/fixtures.js";
import { scratchFolder } from "../../support/files.js";

/** Goes round `blocks` blocks of each of the first 8 sets, where pages are not shuffled. */
const cycling = (blocks) =>
  encode(
    Array.from({ length: 10_000 }, (_, index) => ({
      ip: 0x1000n,
      writes: [4],
      loads: [0x1000_0000n + 64n * BigInt(2048 * (index % blocks) + (Math.floor(index / blocks) % 8))],
    })),
  );
const traces = scratchFolder({ "a.champsimtrace": cycling(24), "b.champsimtrace": cycling(40) });
const runsIn = (folder) => readdirSync(join(folder, "results")).length;
const speedups = ({ checks }) => checks.filter(({ figure }) => figure === "speed-up over lru");
const maip = (options) => validate({ papers: ["maip"], traces, out: scratchFolder(), ...options });

test("two rivals run without the baseline, and their claims are as in the whole table", async () => {
  const [whole, part] = [await maip(), await maip({ only: ["maip", "dip"] })];
  const expected = whole.claims.filter(({ claim }) => claim === "maip beats dip");
  expect(expected.map(({ lead, published }) => [lead !== 0, published !== null])).toEqual([
    [true, false],
    [true, true],
  ]);
  const near = (claim) =>
    Object.fromEntries(["lead", "low", "high"].map((key) => [key, expect.closeTo(claim[key], 6)]));
  expect(part.claims).toEqual(expected.map((claim) => ({ ...claim, ...near(claim) })));
  expect(runsIn(part.folder)).toBe(4);
  expect(speedups(part)).toEqual([]);
});

test("with the baseline in the list, the figures over it are given too", async () => {
  const [whole, part] = [await maip(), await maip({ only: ["maip", "lru"] })];
  expect(speedups(part)).toEqual(speedups(whole));
  expect(speedups(part)[0].ours).toBeGreaterThan(0);
  expect(runsIn(part.folder)).toBe(4);
});

test("a table that chooses its traces by the baseline's misses still runs the baseline", async () => {
  const only = ["perceptron", "sdbp:samplerSets=96:tableBits=13"];
  const { claims } = await validate({ papers: ["perceptron"], traces, out: scratchFolder(), only, all: true });
  expect(claims.find(({ section }) => section.includes("memory-intensive")).ourSetUp).toContain("mpki >= 1 under lru");
});

test("a claim on an oracle is not run on the exact engine", async () => {
  const { claims, warnings } = await maip({ only: ["opt", "maip"], engine: "exact" });
  expect(claims).toMatchObject([{ claim: "opt beats maip", verdict: "not run" }]);
  expect(warnings.join()).toContain("opt needs the future");
});

test.each([
  [{ only: ["maip", "dipp"] }, /have no "dipp"\. Did you mean "dip"\?/],
  [{ only: ["maip"] }, /no claim between maip and another policy/],
  [{ only: ["lru", "dip"] }, /no claim between lru and another policy/],
  [{ only: ["maip", "ta-dip"] }, /have no "ta-dip".*--all/],
  [{ only: ["maip", "dip"], traces: undefined }, /--only needs traces/],
  [{ only: ["maip", "dip"], reference: "ipc.csv" }, /Drop one/],
])("%o is refused", async (options, message) => {
  await expect(maip(options)).rejects.toThrow(message);
});
