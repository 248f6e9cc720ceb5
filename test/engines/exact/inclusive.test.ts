import { join } from "node:path";
import { expect, test } from "vitest";
import { encode } from "../../inputs/traces/fixtures.js";
import { scratchFile, scratchFolder } from "../../support/files.js";
import { traceFile } from "./cases.js";
import { runExact, traceOf } from "./support.js";

const trace = traceOf(15);
const machineWith = (inclusion: string) =>
  scratchFile(
    "m.yaml",
    `inclusion: ${inclusion}\nl1i: { size: 512, ways: 2 }\nl1d: { size: 512, ways: 2 }\nl2: { size: 1KB, ways: 4 }\nmemory: { banks: 4 }`,
  );
const [inclusive, plain] = [machineWith("inclusive"), machineWith("non-inclusive")];
const policyWith = (hooks: string) =>
  scratchFile(
    "mine.ts",
    `import { definePolicy } from "champsim-ts";
export default definePolicy({ name: "mine", create: ({ lines, cache }) => ({ ${hooks} }) });`,
  );

test("an LLC that never evicts removes no copy, and misses as a non-inclusive one does", async () => {
  const [[ours], [theirs]] = [
    await runExact([trace], { machine: inclusive }),
    await runExact([trace], { machine: plain }),
  ];
  expect([ours.backInvalidations, ours.equals, ours.llc.misses]).toEqual([0, "ChampSim 2026-04", theirs.llc.misses]);
  expect(theirs.backInvalidations).toBeUndefined();
});

test("a policy that spares the lines of the private caches removes no copy, and one that seeks them out does", async () => {
  // One set of 64 ways, above which the private caches hold 32 lines.
  const choosing = (held: boolean) =>
    policyWith(
      `victim({ set }) { let way = cache.ways - 1; while (way > 0 && lines.isInPrivateCache(set, way) !== ${held}) way--; return way; }`,
    );
  const [spares, seeks] = await runExact([trace], {
    machine: inclusive,
    llc: "4KB:64",
    policies: [choosing(false), choosing(true)],
  });
  expect(spares.llc.evictions).toBeGreaterThan(100);
  expect(spares.backInvalidations).toBe(0);
  expect(seeks.backInvalidations).toBeGreaterThan(100);
});

test("a line that only the L1 uses loses its copy under lru, and is rescued by qbs and eci", async () => {
  const load = (line: number) => ({ ip: 0x400000n, reads: [3], writes: [3], loads: [0x10000n + 64n * BigInt(line)] });
  const hotAndScan = Array.from({ length: 3000 }, (_, index) => load(index % 2 === 0 ? 0 : 1 + ((index >> 1) % 60)));
  const options = { machine: inclusive, llc: "2KB:32", policies: ["lru", "qbs", "eci"], warmup: 0, instructions: 2880 };
  const [lru, qbs, eci] = await runExact([traceFile(encode(hotAndScan))], options);
  // The scan's 1440 loads miss, and under lru so do the hot line and the code's, every 31 of them. Under eci they hit.
  const rescues = (2 * 1440) / 31;
  expect(qbs.backInvalidations).toBe(0);
  expect(Math.abs(qbs.llc.demandMisses - 1440)).toBeLessThan(5);
  expect(Math.abs(eci.llc.demandMisses - 1440)).toBeLessThan(5);
  expect(Math.abs(lru.llc.demandMisses - 1440 - rescues)).toBeLessThan(5);
  expect(Math.abs(eci.llc.byType.load.hits - qbs.llc.byType.load.hits - rescues)).toBeLessThan(5);
});

test.each([
  [
    { policies: [policyWith("victim: () => 0, bypass: () => true")] },
    /tried to bypass a block that the host must install/,
  ],
  [
    { policies: [policyWith("victim: () => 0, onFill: ({ set }) => void lines.isInPrivateCache(set, 0)")] },
    /answers only in victim/,
  ],
  [{ policies: [policyWith("victim: () => 0, earlyVictim: () => 16")], llc: "4KB:16" }, /earlyVictim\(\) returned 16/],
  [{ record: join(scratchFolder(), "a.stream") }, /what reaches an inclusive LLC depends on its policy/],
])("refusal %#", async (options, message) => {
  await expect(runExact([trace], { machine: inclusive, ...options })).rejects.toThrow(message);
});
