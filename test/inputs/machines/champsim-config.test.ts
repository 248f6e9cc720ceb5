// The expected values are those of the code that ChampSim 2026-04's config.sh generates, and of its builders.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { resolveConfig } from "../../../src/inputs/machines/champsim/resolve.js";
import { estimatedMachine } from "../../../src/inputs/machines/estimated.js";
import { PRESETS } from "../../../src/inputs/machines/presets.js";
import { resolveMachineSource } from "../../../src/inputs/machines/resolve-machine.js";
import { hasShared, sharedPath } from "../../support/files.js";

const resolve = (config: object) => resolveConfig(config, "c.json");
const firstCore = (config: object) => resolve(config).machine.cores[0];

test("a cache's defaults follow its size, and the LLC's the number of cores", () => {
  const { llc, cores } = resolve({ num_cores: 3 }).machine;
  expect(llc).toMatchObject({ sets: 8192, hitLatency: 12, fillLatency: 12, tagWidth: 16, mshrs: 98304 });
  expect(cores[2].caches.l2).toMatchObject({
    name: "cpu2_L2C",
    hitLatency: 4,
    fillLatency: 5,
    tagWidth: 2,
    mshrs: 640,
  });
  expect(cores[0].caches.l1d).toMatchObject({ prefetchQueue: 32, ownPrefetchQueue: 8, fetchesOnWrite: true });
  expect(cores[0].caches.dtlb).toMatchObject({ offsetBits: 12, mshrs: 8, hitLatency: 1, fillLatency: 1 });
});

test("sets win over a size, a logarithm over both, and a size never sets the ways", () => {
  const llc = (LLC: object) => resolve({ LLC }).machine.llc;
  expect(llc({ size: "1MB" })).toMatchObject({ sets: 1024, ways: 16 });
  expect(llc({ size: "1MB", sets: 64 })).toMatchObject({ sets: 64, ways: 16 });
  expect(llc({ sets: 64, log2_sets: 3, ways: 3, log2_ways: 1 })).toMatchObject({ sets: 8, ways: 2 });
  expect(firstCore({ STLB: { size: "4MB", ways: 8 } }).caches.stlb.sets).toBe(128);
  expect(resolve({ LLC: { size: "1MB", sets: 64 } }).warnings).toEqual([expect.stringMatching(/holds 65536 bytes/)]);
});

test("a core's entry wins over the file's fields, and entries are repeated in place", () => {
  const { cores } = resolve({
    num_cores: 5,
    rob_size: 100,
    L2C: { ways: 4, sets: 32 },
    ooo_cpu: [{ rob_size: 50, L2C: { ways: 2 } }, {}],
  }).machine;
  expect(cores.map(({ pipeline }) => pipeline.rob)).toEqual([50, 50, 50, 100, 100]);
  expect(cores.map(({ caches }) => caches.l2.sets * caches.l2.ways)).toEqual([64, 64, 64, 128, 128]);
});

test("a clock passes down to each level that has none, and the fastest above wins", () => {
  const { cores, llc } = resolve({ frequency: 3000, L1D: { frequency: 5000 }, DTLB: { frequency: 1000 } }).machine;
  const { l1i, l2, stlb } = cores[0].caches;
  expect([l1i, l2, llc, stlb, cores[0].walker].map(({ megahertz }) => megahertz)).toEqual([
    3000, 5000, 5000, 3000, 3000,
  ]);
});

test("caches may be listed and named, as long as the hierarchy is the standard one", () => {
  const { machine, unmodelled, warnings } = resolve({
    ooo_cpu: [{ L2C: "middle" }],
    caches: [{ name: "middle", sets: 16, lower_level: "L3" }, { name: "L3", ways: 2 }, { name: "spare" }],
  });
  expect([machine.cores[0].caches.l2.sets, machine.llc.name, machine.llc.ways]).toEqual([16, "L3", 2]);
  expect([unmodelled, warnings]).toEqual([[], [expect.stringMatching(/no core uses "spare"/)]]);
});

test.each([
  [{ num_cores: 2, ooo_cpu: [{ L2C: "both" }] }, /"both": one part in two places/],
  [{ L1D: { lower_level: "LLC" } }, /L1D\.lower_level/],
  [{ LLC: { lower_level: "L4" }, caches: [{ name: "L4" }] }, /LLC\.lower_level/],
  [{ L2C: { lower_translate: "cpu0_DTLB" } }, /L2C\.lower_translate/],
  [{ ptws: [{ name: "second" }] }, /"second": a page walker of no core/],
  [{ ooo_cpu: [{ L1D: { my_key: 1 } }] }, /no field "ooo_cpu\.0\.L1D\.my_key"/],
])("%j is not modelled", (config, part) => {
  expect(resolve(config).unmodelled).toEqual([expect.stringMatching(part)]);
});

test("a module is a name, a path or a list, and those that setup adds are passed over", () => {
  const { predictor, caches } = firstCore({
    branch_predictor: ["champsim-ts/class-api/champsim_ts_core", "branch/gshare"],
    L1D: { prefetcher: ["no", { path: "next_line" }], replacement: ["lru"] },
    L2C: { replacement: "champsim-ts/class-api/champsim_ts" },
  });
  expect([predictor, caches.l1d.prefetchers, caches.l1d.replacement, caches.l2.replacement]).toEqual([
    "gshare",
    ["next_line"],
    [],
    [],
  ]);
});

test("ChampSim's oddities are followed, and told", () => {
  const { machine, warnings } = resolve({
    DIB: { inorder_width: 3, hit_buffer_size: 40 },
    physical_memory: { rows: 128, columns: 64 },
    virtual_memory: { randomization: 0 },
  });
  expect(machine).toMatchObject({
    cores: [{ pipeline: { dibHitBuffer: 3 } }],
    memory: { rows: 65536, columns: 512 },
    paging: { seed: 0 },
  });
  expect(warnings.join()).toMatch(/ignores physical_memory\.rows.*hit buffer/);
  expect(resolve({ PTW: { pscl3_set: 4 } }).unbuildable).toEqual([expect.stringMatching(/pscl3_way/)]);
});

test.skipIf(!hasShared)("ChampSim's own file is the default preset to the estimate", async () => {
  const file = sharedPath("reference/champsim-2026-04/machine.json");
  const preset = PRESETS.get("champsim");
  const machine = { ...preset, name: "machine", cores: 1, llc: { ...preset?.llc, perCore: false } };
  expect(estimatedMachine(await resolveMachineSource({ machine: file }))).toEqual({ machine, warnings: [] });
  expect(resolve(JSON.parse(readFileSync(file, "utf8")))).toMatchObject({ unmodelled: [], unbuildable: [] });
});
