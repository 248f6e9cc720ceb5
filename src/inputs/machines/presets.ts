// The named machines. What a source does not state is taken from the machine that it is built on.
import type { Machine } from "./machine.js";
import { type Overrides, overlay } from "./overlay.js";

const KB = 2 ** 10;
const MB = 2 ** 20;

const variant = (base: Machine, overrides: Overrides<Machine>): Machine => overlay(base, overrides) as Machine;

/** ChampSim's champsim_config.json, with 2 MB of LLC for each core. */
const champsim: Machine = {
  name: "champsim",
  cores: null,
  follows: "2026-04",
  lineSize: 64,
  core: {
    megahertz: 4000,
    width: 6,
    retireWidth: 5,
    rob: 352,
    issueWindow: null,
    windowWraps: true,
    loadQueue: 128,
    storeQueue: 72,
    registers: 128,
    frontEndDepth: 5,
    scheduleLatency: 1,
    executeLatency: 1,
    loadOverhead: 0,
    storeOverhead: 0,
    mispredictPenalty: 1,
    branchPredictor: "bimodal",
    targetMisses: true,
    stackEngine: true,
  },
  l1i: { size: 32 * KB, ways: 8, latency: 4, mshrs: 8, prefetcher: "none" },
  l1d: { size: 48 * KB, ways: 12, latency: 5, mshrs: 16, prefetcher: "none" },
  l2: { size: 512 * KB, ways: 8, latency: 10, mshrs: 32, prefetcher: "none" },
  llc: { size: 2 * MB, ways: 16, latency: 20, mshrs: 64, perCore: true },
  slowFills: false,
  prefetchQueues: null,
  inclusion: "non-inclusive",
  lruPromotesWritebacks: false,
  lruPromotesStores: false,
  prefetchesCarryPc: false,
  translation: {
    pages: "random",
    walks: "cached",
    walkLatency: 100,
    faultLatency: 200,
    itlb: { sets: 16, ways: 4, latency: 1 },
    dtlb: { sets: 16, ways: 4, latency: 1 },
    stlb: { sets: 128, ways: 12, latency: 8 },
  },
  memory: {
    dataRate: 3200,
    channels: 1,
    ranks: 1,
    banks: 32,
    tCAS: 24,
    tRCD: 24,
    tRP: 24,
    refreshes: true,
    controller: "champsim",
    fixedLatency: null,
  },
  energy: {},
};

/** The same on the general model, which was first made for ChampSim 2ff25011. */
const general = variant(champsim, { follows: null });

/** The kit of the 2nd Cache Replacement Championship. Its overheads were measured with chains of one instruction. */
const kit = variant(general, {
  core: {
    width: 4,
    retireWidth: 4,
    rob: 256,
    issueWindow: 100,
    windowWraps: false,
    loadQueue: 72,
    storeQueue: 56,
    registers: null,
    frontEndDepth: 4,
    scheduleLatency: 6,
    executeLatency: 2,
    loadOverhead: 9,
    storeOverhead: 7,
    mispredictPenalty: 0,
    branchPredictor: "gshare",
    targetMisses: false,
    stackEngine: false,
  },
  l1i: { latency: 1 },
  l1d: { size: 32 * KB, ways: 8, latency: 4, mshrs: 8 },
  l2: { size: 256 * KB, latency: 8, mshrs: 16 },
  llc: { mshrs: 32 },
  slowFills: true,
  lruPromotesWritebacks: true,
  lruPromotesStores: true,
  prefetchesCarryPc: true,
  translation: { pages: "crc2", walks: "fixed", faultLatency: 0, itlb: { ways: 8 } },
  memory: { dataRate: 1600, ranks: 8, banks: 8, tCAS: 11, tRCD: 11, tRP: 11, refreshes: false, controller: "crc2" },
});
const prefetchingKit = variant(kit, {
  l1d: { prefetcher: "next-line" },
  l2: { prefetcher: "ip-stride" },
  prefetchQueues: { l1d: 64, l2: 32, llc: 16 },
});
const largeLlc = { size: 8 * MB, perCore: false };

/** CMP$im as the 1st JILP Cache Replacement Championship gave it out: virtual addresses, and a flat memory. */
const cmpsim = variant(general, {
  core: { width: 4, retireWidth: 4, rob: 128, registers: null, branchPredictor: "perfect" },
  l1i: { ways: 4, latency: 1 },
  l1d: { size: 32 * KB, ways: 8, latency: 1, mshrs: 32 },
  l2: { size: 256 * KB, latency: 9 },
  llc: { latency: 20 },
  lruPromotesStores: true,
  prefetchesCarryPc: true,
  translation: { pages: "identity", walks: "none" },
  memory: { dataRate: 3200, channels: 4, fixedLatency: 200 },
});
const championship1 = variant(cmpsim, { llc: { size: 1 * MB } });
/** Its prefetches "are not associated with instruction addresses" (section III-I), for the baselines too. */
const perceptron = variant(cmpsim, { l2: { prefetcher: "stream" }, llc: { perCore: false }, prefetchesCarryPc: false });

const exclusiveBypassInsertion = variant(general, {
  core: { width: 4, retireWidth: 4, rob: 128, loadQueue: 48, storeQueue: 32, registers: null, mispredictPenalty: 10 },
  l1i: { size: 16 * KB, ways: 4 },
  l1d: { size: 32 * KB, ways: 8, latency: 4, mshrs: 10 },
  l2: { latency: 6, mshrs: 16 },
  llc: { latency: 8 },
  inclusion: "exclusive-llc",
  lruPromotesStores: true,
  prefetchesCarryPc: true,
  translation: { walks: "fixed", walkLatency: 30, faultLatency: 0 },
  memory: { dataRate: 1866, channels: 2, banks: 8, tCAS: 10, tRCD: 10, tRP: 10 },
});

/** The baseline of the 4th Data Prefetching Championship, as ChampSim 2026-04 builds it. */
const dpc4 = variant(champsim, {
  core: {
    width: 8,
    retireWidth: 8,
    rob: 576,
    loadQueue: 240,
    storeQueue: 112,
    registers: 288,
    branchPredictor: "perceptron",
  },
  l1i: { size: 64 * KB },
  l1d: { prefetcher: "berti" },
  l2: { size: 2 * MB, ways: 16, prefetcher: "pythia" },
  llc: { size: 3 * MB, ways: 12, latency: 35, replacement: "drrip" },
  memory: { dataRate: 4800, tCAS: 36, tRCD: 36, tRP: 36 },
  champsimFields: {
    ooo_cpu: { execute_width: 8, scheduler_size: 160 },
    DIB: { sets: 512 },
    L1D: { virtual_prefetch: true },
    LLC: { rq_size: 32, wq_size: 32, pq_size: 32 },
    physical_memory: { bank_rows: 262144, tRAS: 78 },
  },
});

const UNNAMED: Record<string, Machine> = {
  champsim,
  "champsim-2025": general,
  "crc2-1": variant(kit, { cores: 1 }),
  "crc2-2": variant(prefetchingKit, { cores: 1 }),
  // With four cores the kit says that it has two channels, but maps every address to the first.
  "crc2-3": variant(kit, { cores: 4 }),
  "crc2-4": variant(prefetchingKit, { cores: 4 }),
  "crc2-5": variant(kit, { cores: 1, llc: largeLlc }),
  "crc2-6": variant(prefetchingKit, { cores: 1, llc: largeLlc }),
  dpc4,
  "dpc4-4core": variant(dpc4, { cores: 4 }),
  "dpc4-low-bandwidth": variant(dpc4, {
    memory: { dataRate: 800, tCAS: 6, tRCD: 6, tRP: 6 },
    champsimFields: { physical_memory: { tRAS: 13 } },
  }),
  dsb: championship1,
  ehc: prefetchingKit,
  "exclusive-bypass-insertion": exclusiveBypassInsertion,
  "exclusive-bypass-insertion-prefetch": variant(exclusiveBypassInsertion, { l2: { prefetcher: "stream" } }),
  film: variant(prefetchingKit, {
    core: { megahertz: 4500, width: 6, branchPredictor: "bimodal", mispredictPenalty: 20 },
    l1i: { size: 64 * KB },
    l1d: { size: 64 * KB },
    l2: { size: 512 * KB, prefetcher: "vldp" },
    // Table I gives its four cores 32 in all.
    llc: { mshrs: 8 },
    inclusion: "exclusive",
    prefetchQueues: null,
  }),
  maip: championship1,
  obm: cmpsim,
  "obm-prefetch": variant(cmpsim, { l2: { prefetcher: "stream" } }),
  pdp: variant(cmpsim, { l1i: { latency: 2 }, l1d: { latency: 2 }, l2: { latency: 8 } }),
  perceptron: variant(perceptron, { llc: { size: 4 * MB } }),
  "perceptron-multicore": variant(perceptron, { llc: { size: 16 * MB } }),
  rlr: variant(prefetchingKit, {
    core: { width: 3 },
    l1i: { latency: 4 },
    l2: { latency: 12 },
    llc: { latency: 26 },
    slowFills: false,
  }),
};

export const DEFAULT_MACHINE = "champsim";

export const PRESETS: ReadonlyMap<string, Machine> = new Map(
  Object.entries(UNNAMED).map(([name, machine]) => [name, { ...machine, name }]),
);
