// The pinned figures are the bridge's, in ChampSim 2026-04 built after `champsim-ts setup --machine` with this machine.
import { expect, test } from "vitest";
import { encode } from "../../inputs/traces/fixtures.js";
import { scratchFile } from "../../support/files.js";
import { traceFile } from "./cases.js";
import { runExact, traceOf } from "./support.js";

const MACHINE = `
l1i: { size: 4KB, ways: 4 }
l1d: { size: 4KB, ways: 4, prefetcher: ip-stride, mshrs: 6 }
l2: { size: 16KB, prefetcher: next-line }
translation: { itlb: { sets: 1 }, dtlb: { sets: 2 }, stlb: { sets: 4, ways: 4 } }
inclusion: exclusive-llc
`;

test("an exclusive LLC has the cycles, hits, evictions and bypasses of the bridge's (pin)", async () => {
  const results = await runExact([traceOf(3, 14_000)], {
    machine: scratchFile("exclusive.yaml", MACHINE),
    policies: ["random", "tc-uc-age"],
    llc: "32KB:8",
    warmup: 4000,
    instructions: 8000,
  });
  expect(results.map(({ cycles, llc }) => [cycles, llc.hits, llc.misses, llc.evictions, llc.bypasses])).toEqual([
    [141940, 553, 4609, 4599, 0],
    [138268, 634, 4544, 1501, 3031],
  ]);
});

const threeLevels = scratchFile("three.yaml", `${MACHINE.replace("exclusive-llc", "exclusive")}memory: { banks: 4 }`);

test("three exclusive levels pass their audit under the L2's policies, and equal no ChampSim", async () => {
  const options = { machine: threeLevels, policies: ["film", "rap"], llc: "32KB:8", check: true, instructions: 9000 };
  for (const { equals, traffic, llc, warnings } of await runExact([traceOf(3, 14_000)], options)) {
    expect([equals, warnings.filter((warning) => /reads access/.test(warning))]).toEqual([null, []]);
    expect(Math.min(llc.hits, traffic.l2BypassedFraction ?? 0)).toBeGreaterThan(0);
  }
});

test("three exclusive levels hold the sum of their lines, and write each dirty one to memory once", async () => {
  const machine = scratchFile(
    "sum.yaml",
    "inclusion: exclusive\nl1d: { size: 2KB, ways: 32 }\nl2: { size: 2KB, ways: 32 }\nmemory: { banks: 4 }",
  );
  const lines = (first: number, count: number, kind: "loads" | "stores", rounds = 1) =>
    Array.from({ length: rounds * count }, (_, index) => ({
      ip: 0x400000n,
      reads: [3],
      writes: [3],
      [kind]: [0x100000n + 64n * BigInt(first + (index % count))],
    }));
  const options = { machine, llc: "2KB:32", policies: ["fifo"] };
  // 96 lines in all, of which any two levels hold 64.
  const [fits] = await runExact([traceFile(encode(lines(0, 80, "loads", 40)))], { ...options, instructions: 2000 });
  expect([fits.llc.misses, fits.llc.hits > 0]).toEqual([0, true]);
  const flushed = [...lines(0, 50, "stores", 3), ...lines(64, 2000, "loads")];
  const [{ traffic }] = await runExact([traceFile(encode(flushed))], { ...options, warmup: 0, instructions: 2000 });
  expect(traffic.dram?.writes).toBe(50);
});
