// The machine of our own format that is nearest to a ChampSim machine: what the estimate runs for it.
import { isDeepStrictEqual } from "node:util";
import { CHAMPSIM_KEYS, LEVELS } from "../levels.js";
import { LINE_BYTES, MOST_MSHRS } from "../machine.js";
import type { PrefetcherName } from "../prefetchers.js";
import type { ChampsimCache } from "./cache.js";
import { PREDICTORS } from "./predictors.js";
import type { ChampsimCore, ChampsimMachine } from "./resolve.js";

const PREFETCHER_NAMES = new Map<string, PrefetcherName>([
  ["", "none"],
  ["next_line", "next-line"],
  ["next_line_instr", "next-line"],
  ["ip_stride", "ip-stride"],
]);

const THEIR_NAMES: Record<string, string> = {
  ...CHAMPSIM_KEYS,
  cores: "num_cores",
  lineSize: "block_size",
  core: "ooo_cpu",
  memory: "physical_memory",
};

/** Renames the section with which a problem of the converted machine starts. */
export const inChampsimTerms = (problem: string): string =>
  problem.replace(/^\w+/, (ours) => THEIR_NAMES[ours] ?? ours);

export interface Conversion {
  /** To lay over the default preset. */
  overrides: Record<string, unknown>;
  /** What they cannot express. */
  unsupported: string[];
  /** What they only approximate. */
  warnings: string[];
}

const unnamed = (core: ChampsimCore): unknown =>
  JSON.parse(JSON.stringify(core, (key, value: unknown) => (key === "name" ? undefined : value)));

function unsupportedParts({ cores, llc, pageBits }: ChampsimMachine): string[] {
  const caches = { ...cores[0].caches, llc };
  const parts = LEVELS.flatMap((level) => {
    const key = CHAMPSIM_KEYS[level];
    const { prefetchers, replacement } = caches[level];
    const known = key.startsWith("L") && level !== "llc" ? PREFETCHER_NAMES.has(prefetchers.join()) : !prefetchers[0];
    const named = JSON.stringify(prefetchers.length === 1 ? prefetchers[0] : prefetchers);
    return [
      !known && `${key}.prefetcher: ${level === "llc" ? "an LLC prefetcher" : named}`,
      level !== "llc" && replacement.length > 0 && `${key}.replacement: a policy other than lru`,
    ];
  });
  return [
    cores.some((core) => !isDeepStrictEqual(unnamed(core), unnamed(cores[0]))) && "ooo_cpu: cores that differ",
    pageBits !== 12 && "page_size: pages other than 4096 bytes",
    ...parts,
  ].filter((part) => part !== false);
}

export function nearestMachine(machine: ChampsimMachine, file: string): Conversion {
  const { cores, llc, memory, paging } = machine;
  const [{ megahertz, predictor, pipeline, caches }] = cores;
  const latencyOf = (cache: ChampsimCache): number =>
    Math.round(((Math.max(0, cache.hitLatency) + cache.fillLatency) * megahertz) / cache.megahertz);
  const policyOf = ({ replacement: [replacement] }: ChampsimCache): object => (replacement ? { replacement } : {});
  const cacheOf = (cache: ChampsimCache): object => ({
    ...policyOf(cache),
    size: cache.sets * cache.ways * LINE_BYTES,
    ways: cache.ways,
    latency: latencyOf(cache),
    // More than the ROB has entries never fill.
    mshrs: Math.min(MOST_MSHRS, cache.mshrs),
  });
  const privateCache = (cache: ChampsimCache): object => ({
    ...cacheOf(cache),
    prefetcher: PREFETCHER_NAMES.get(cache.prefetchers.join()),
  });
  // ChampSim's fastest TLB has a cycle to hit and one to fill. We call that a latency of 1, as its own file does.
  const tlb = (cache: ChampsimCache): object => ({
    ...policyOf(cache),
    sets: cache.sets,
    ways: cache.ways,
    latency: latencyOf(cache) === 2 ? 1 : latencyOf(cache),
  });
  // Our channels are 8 bytes wide: a wider one is a faster one, whose timings are as long as before.
  const widened = (figure: number): number => Math.round((figure * memory.channelBytes) / 8);
  const overrides = {
    cores: cores.length,
    lineSize: 2 ** machine.blockBits,
    core: {
      megahertz: Math.round(megahertz),
      width: pipeline.fetchWidth,
      retireWidth: pipeline.retireWidth,
      rob: pipeline.rob,
      loadQueue: pipeline.loadQueue,
      storeQueue: pipeline.storeQueue,
      registers: pipeline.registers,
      mispredictPenalty: pipeline.mispredictPenalty,
      branchPredictor: predictor === "bimodal" ? "bimodal" : "gshare",
    },
    l1i: privateCache(caches.l1i),
    l1d: privateCache(caches.l1d),
    l2: privateCache(caches.l2),
    llc: { ...cacheOf(llc), perCore: false },
    translation: {
      faultLatency: paging.faultCycles,
      pages: paging.seed === undefined ? "sequential" : "random",
      itlb: tlb(caches.itlb),
      dtlb: tlb(caches.dtlb),
      stlb: tlb(caches.stlb),
    },
    memory: {
      dataRate: widened(memory.dataRate),
      channels: memory.channels,
      ranks: memory.ranks,
      banks: memory.bankGroups * memory.banks,
      tCAS: widened(memory.tCas),
      tRCD: widened(memory.tRcd),
      tRP: widened(memory.tRp),
    },
  };
  const hasPredictor = PREDICTORS.includes(predictor);
  return {
    overrides,
    unsupported: unsupportedParts(machine),
    warnings: hasPredictor ? [] : [`${file}: the estimate has no "${predictor}" branch predictor, and uses gshare.`],
  };
}
