import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import lru from "champsim-ts/policies/lru";
import opt from "champsim-ts/policies/opt";
import optBypass from "champsim-ts/policies/opt-bypass";
import { describe, expect, test } from "vitest";
import starter from "../../../examples/starter.js";
import { planAccesses, readAccesses } from "../../../src/engines/estimate/accesses.js";
import { UsageError } from "../../../src/platform/errors.js";
import { encode } from "../../inputs/traces/fixtures.js";
import { hasShared, sampleTrace, scratchFile, sharedPath } from "../../support/files.js";
import { lineAddress, program, simulate, traceFile } from "./in-process.js";

const rowsOf = (...path: string[]) =>
  hasShared
    ? readFileSync(sharedPath(...path), "utf8")
        .trim()
        .split("\n")
        .slice(1)
        .map((line) => line.split(","))
    : [];

describe.skipIf(!hasShared)("against published and real figures", () => {
  test("lru, opt and opt-bypass give exactly the expected hits on the SPEC CPU2006 streams", async () => {
    const rows = rowsOf("llc-streams/expected.csv");
    expect(rows).toHaveLength(14);
    for (const [file, accesses, ...expected] of rows) {
      const results = [];
      for (const policy of [lru, opt, optBypass])
        results.push((await simulate([sharedPath("llc-streams", file)], { policy })).llc);
      expect([file, results[0].accesses, ...results.map(({ hits }) => hits)]).toEqual([
        file,
        ...[accesses, ...expected].map(Number),
      ]);
    }
  });

  test("LRU's load misses on xalan are within 2% of ChampSim 2026-04's, and its cycles within 5%", async () => {
    const { roi } = JSON.parse(readFileSync(sharedPath("reference/champsim-2026-04/xalan.json"), "utf8"));
    const { llc, cycles } = await simulate([sharedPath("traces/xalan.champsimtrace.xz")], {
      warmup: 5e6,
      instructions: 1e7,
    });
    expect(Math.abs(llc.byType.load.misses / roi.LLC.LOAD.miss[0] - 1)).toBeLessThan(0.02);
    expect(Math.abs(Number(cycles) / roi.cores[0].cycles - 1)).toBeLessThan(0.05);
  });

  test("with the kit's prefetchers, LRU's load misses on sqlite3 are within 3% of the kit's", async () => {
    const row = rowsOf("reference/crc2-kit.csv").find((each) => each.join().startsWith("lru,2,sqlite3,"));
    const { llc } = await simulate([sharedPath("traces/sqlite3.champsimtrace.xz")], {
      machine: "crc2-2",
      warmup: 5e6,
      instructions: 1e7,
    });
    expect(Math.abs(llc.byType.load.misses / Number(row?.[11]) - 1)).toBeLessThan(0.03);
  });
});

test("on the sample, which fills the write queue, IPC and a large gain are near those of ChampSim 2ff25011", async () => {
  // ChampSim at 2ff25011, for 800K + 3.2M instructions.
  const real = { lru: 0.2123, starter: 0.2718 };
  const machine = "champsim-2025";
  const [base, ours] = [
    await simulate([sampleTrace], { machine }),
    await simulate([sampleTrace], { machine, policy: starter }),
  ];
  expect(Math.abs(Number(base.ipc) / real.lru - 1)).toBeLessThan(0.05);
  expect(Math.abs(Number(ours.ipc) / Number(base.ipc) - real.starter / real.lru)).toBeLessThan(0.04);
});

const scan = program(10_000, (index) => (index % 10 === 0 ? { loads: [lineAddress(index / 10)] } : {}));

describe("lengths", () => {
  test.each([
    ["a file that states its length", () => traceFile(scan)],
    ["a gzip file", () => scratchFile("scan.gz", gzipSync(encode(scan)))],
  ])("%s runs once, its first fifth as warm-up", async (_, file) => {
    const result = await simulate([file()]);
    expect(result).toMatchObject({ warmupInstructions: 2000, instructions: 8000, ipcIsEstimate: true, warnings: [] });
    expect(result.llc.byType.load.misses).toBe(800);
    expect(result.traffic.l2?.reads).toBeGreaterThanOrEqual(800);
  });

  test("a run that is longer than its trace wraps round with warm caches, and says so", async () => {
    const { llc, warnings } = await simulate([traceFile(scan)], { warmup: 9000, instructions: 5000 });
    expect(llc.byType.load.misses).toBe(100);
    expect(warnings).toEqual([expect.stringMatching(/has 10000 instructions and the run needs 14000, so it wraps/)]);
    expect((await simulate([traceFile(scan)], { warmup: 5000, instructions: 5000 })).warnings).toEqual([]);
  });

  test("a warm-up that leaves nothing to measure is refused", async () => {
    await expect(simulate([traceFile(scan)], { warmup: 10_000 })).rejects.toThrow(/leaves nothing to measure/);
  });

  test("the untimed accesses are those that a run counts, split at the end of warm-up", async () => {
    const file = traceFile(scan);
    let measured = 0;
    for (const batch of readAccesses(await planAccesses(file, { warmup: 3333 })))
      if (batch.measured) measured += batch.count;
    expect(measured).toBe((await simulate([file], { warmup: 3333 })).llc.accesses);
  });
});

describe("a text file", () => {
  const text = () =>
    scratchFile("rows.csv", "0x1,0x1000,load\n0x2,0x2000,rfo\n0x1,0x1008,load\n0x0,0x3000,writeback\n");

  test("goes straight into the LLC, cold and whole, with no MPKI or IPC", async () => {
    expect(await simulate([text()])).toMatchObject({
      ipc: null,
      instructions: null,
      llc: { accesses: 4, hits: 1, demandMisses: 2, mpki: null },
    });
  });

  test("refuses lengths, a mix and an exclusive machine, which it cannot honour", async () => {
    await expect(simulate([text()], { warmup: 1 })).rejects.toThrow(UsageError);
    await expect(simulate([traceFile(scan), text()])).rejects.toThrow(/--mix needs instruction traces/);
    await expect(simulate([text()], { machine: "film" })).rejects.toThrow(/needs an instruction trace/);
  });
});
