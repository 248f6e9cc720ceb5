import { writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { configure } from "../../../src/engines/exact/configure.js";
import { run } from "../../../src/index.js";
import { hasShared, scratchFile, sharedPath } from "../../support/files.js";
import { configFile, runExact, SMALL, traceOf } from "./support.js";

const trace = traceOf(5);

const SENDS_HINT = `import { definePrefetcher, z } from "champsim-ts";
export default definePrefetcher({ name: "mine", params: { hint: z.int().default(1) },
  create: ({ params, prefetch }) => ({ onAccess: ({ page, offset }) => prefetch(page, offset + 1, true, params.hint) }) });`;
const COUNTS_HINTS = `import { definePolicy } from "champsim-ts";
export default definePolicy({ name: "counts", create({ report }) {
  const [hints, fills] = [report.counter("hints"), report.counter("fills")];
  return { victim: () => 0, onFill(access) { hints.add(access.prefetchHint); fills.add(Number(access.isPrefetch)); } };
} });`;

/** A configuration whose L2 has `mine.ts`, which lies beside it. */
function withOwnFile(source: string, params = "") {
  const machine = configFile({ ...SMALL, L2C: { ...SMALL.L2C, prefetcher: `./mine.ts${params}` } });
  writeFileSync(join(dirname(machine), "mine.ts"), source);
  return machine;
}

// From ChampSim 2026-04 with the C++ module: cycles, then prefetches requested, issued, useful and useless.
// For `ipcp`, that module has its uninitialised members set to 0.
test.skipIf(!hasShared).each([
  ["spp_dev", "l2", false, [116169, 5590, 5590, 396, 0]],
  ["pythia", "l2", false, [114942, 2811, 2811, 541, 0]],
  ["ipcp", "l1d", false, [121195, 7635, 7635, 519, 22]],
  ["berti", "l1d", true, [121073, 558, 558, 512, 3]],
  ["va_ampm_lite", "l1d", true, [108500, 1131, 1127, 515, 224]],
])("%s at the %s gives ChampSim's counts, from declared state alone", async (prefetcher, level, isVirtual, counts) => {
  const fields = { [level]: { prefetcher }, champsimFields: { L1D: { virtual_prefetch: isVirtual } } };
  const [{ cycles, prefetches }] = await runExact([sharedPath("traces/xalan.champsimtrace.xz")], {
    machine: scratchFile("machine.json", JSON.stringify({ base: "champsim", ...fields })),
    warmup: 50_000,
    instructions: 200_000,
    check: true,
  });
  const { requested, issued, useful, useless } = prefetches[level];
  expect([cycles, requested, issued, useful, useless]).toEqual(counts);
});

test("next_line and ip_stride are the same in TypeScript as in C++, at a TLB and the LLC too", async () => {
  const runWith = async (nextLine: string, ipStride: string) => {
    const machine = configFile({
      ...SMALL,
      L1I: { ...SMALL.L1I, prefetcher: nextLine },
      L1D: { ...SMALL.L1D, prefetcher: ipStride, virtual_prefetch: true },
      DTLB: { ...SMALL.DTLB, prefetcher: ipStride, pq_size: 4, prefetch_as_load: true },
      LLC: { ...SMALL.LLC, prefetcher: nextLine },
    });
    return (await runExact([trace], { machine }))[0];
  };
  const { cycles, prefetches } = await runWith("next_line", "ip_stride");
  expect(await runWith("next_line:degree=1", "ip_stride:degree=3")).toMatchObject({
    cycles,
    prefetches,
    equals: "ChampSim 2026-04",
    prefetchers: { l1d: { params: { degree: 3 } } },
  });
});

test.skipIf(!hasShared)(
  "the low-bandwidth dpc4 has the cycles and late prefetches that it has in ChampSim",
  async () => {
    const options = { machine: "dpc4-low-bandwidth", policies: ["lru"], warmup: 10_000, instructions: 30_000 };
    expect((await runExact([sharedPath("traces/cc1.champsimtrace.xz")], options))[0]).toMatchObject({
      cycles: 111371,
      prefetches: { l2: { requested: 11290, issued: 8942, useful: 1220, late: 50, useless: 0 } },
    });
  },
);

test("a result that meets undefined behaviour in the original is not called exact", async () => {
  const [result] = await runExact([trace], { machine: configFile({ ...SMALL, L1D: { prefetcher: "ipcp" } }) });
  expect(result.equals).toBeNull();
  expect(result.warnings).toContainEqual(expect.stringMatching(/^ipcp at the L1D: .*not called exact/));
});

describe("a user's file", () => {
  test("passes its hint to the policy below", async () => {
    const policies = [scratchFile("counts.ts", COUNTS_HINTS)];
    const [{ counters }] = await runExact([trace], { machine: withOwnFile(SENDS_HINT, ":hint=7"), policies });
    expect(counters.fills).toBeGreaterThan(0);
    expect(counters.hints).toBe(7 * counters.fills);
  });

  test("is in the key by its code and parameters, and not by its place or comments", async () => {
    const keyOf = async (source: string, params?: string) =>
      (await configure({ cores: 1, machine: withOwnFile(source, params) })).fingerprint;
    const key = await keyOf(SENDS_HINT);
    expect(await keyOf(`// A note.\n${SENDS_HINT}`)).toBe(key);
    expect(await keyOf(SENDS_HINT.replace("offset + 1", "offset + 2"))).not.toBe(key);
    expect(await keyOf(SENDS_HINT, ":hint=2")).not.toBe(key);
  });

  test("that throws ends the run with its own error and line", async () => {
    const machine = withOwnFile(SENDS_HINT.replace("prefetch(page", "missing(page"));
    await expect(runExact([trace], { machine })).rejects.toThrow(/missing is not defined.*mine\.ts:3/s);
  });

  test("runs on the estimate, where an edit gives a new stream", async () => {
    const prefetchesOf = async (source: string) => {
      const { results } = await run({ inputs: [trace], machine: withOwnFile(source), policies: ["lru"] });
      return results[0].llc.byType.prefetch.misses;
    };
    expect(await prefetchesOf(SENDS_HINT)).toBeGreaterThan(0);
    expect(await prefetchesOf(SENDS_HINT.replace("prefetch(page", "false && prefetch(page"))).toBe(0);
  });
});

test("the dpc4 presets have the championship's figures", async () => {
  const { parts, prefetchers } = await configure({ machine: "dpc4-4core", cores: 4 });
  expect(parts.llc).toMatchObject({
    sets: 16384,
    ways: 12,
    mshrs: 256,
    readQueue: 128,
    hitLatency: 17,
    fillLatency: 18,
  });
  expect(parts.cores[3]).toMatchObject({ predictor: "perceptron", caches: { l1d: { virtualPrefetch: true } } });
  expect(prefetchers.byLevel).toMatchObject({ l1d: { source: "berti" }, l2: { source: "pythia" } });
  const slow = await configure({ machine: "dpc4-low-bandwidth", cores: 1 });
  expect(slow.parts.memory).toMatchObject({ dataRate: 800, tCas: 6, tRas: 13, rows: 262144 });
});
