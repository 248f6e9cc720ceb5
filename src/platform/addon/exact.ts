// The types of native/exact/binding.cc. native/exact/machine.h says more about the machine.
import { addonPart } from "./addon.js";

/** In place of an index into one of the machine's lists. */
export const NOWHERE = -1;

/** Periods are in picoseconds, and a latency is in cycles of its own component. */
export interface CoreSpec {
  /** Which trace it runs, and its number in events and statistics. */
  index: number;
  period: number;
  l1i: number;
  l1d: number;
  predictor: "bimodal" | "gshare" | "perceptron" | "hashed_perceptron";
  dibSets: number;
  dibWays: number;
  dibWindow: number;
  fetchBuffer: number;
  decodeBuffer: number;
  dibHitBuffer: number;
  dispatchBuffer: number;
  registers: number;
  rob: number;
  scheduler: number;
  loadQueue: number;
  storeQueue: number;
  fetchWidth: number;
  decodeWidth: number;
  dibInorderWidth: number;
  dispatchWidth: number;
  executeWidth: number;
  loadWidth: number;
  storeWidth: number;
  retireWidth: number;
  mispredictPenalty: number;
  decodeLatency: number;
  dibHitLatency: number;
  dispatchLatency: number;
  scheduleLatency: number;
  executeLatency: number;
}

/** A cache or a TLB. With neither a lower cache nor a walker, memory is below it. */
export interface CacheSpec {
  name: string;
  period: number;
  lowerCache: number;
  lowerWalker: number;
  translator: number;
  sets: number;
  ways: number;
  offsetBits: number;
  readQueue: number;
  writeQueue: number;
  prefetchQueue: number;
  ownPrefetchQueue: number;
  mshrs: number;
  hitLatency: number;
  fillLatency: number;
  tagWidth: number;
  fillWidth: number;
  /** ChampSim's `wq_check_full_addr`, as the cache's builder has it. */
  fetchesOnWrite: boolean;
  prefetchAsLoad: boolean;
  virtualPrefetch: boolean;
  prefetcher: "no" | "next_line" | "ip_stride";
  /** A bit for each `AccessType` that the prefetcher hears of. */
  prefetchOn: number;
}

export interface WalkerSpec {
  name: string;
  period: number;
  core: number;
  lowerCache: number;
  readQueue: number;
  readWidth: number;
  fillWidth: number;
  latency: number;
  /** The highest level first. */
  walkCaches: { level: number; sets: number; ways: number }[];
}

export interface DramSpec {
  period: number;
  busPeriod: number;
  channels: number;
  ranks: number;
  bankGroups: number;
  banks: number;
  rows: number;
  columns: number;
  channelBytes: number;
  readQueue: number;
  writeQueue: number;
  tRp: number;
  tRcd: number;
  tCas: number;
  tRas: number;
  refreshMicroseconds: number;
  refreshesPerPeriod: number;
}

export interface PagingSpec {
  tablePageBytes: number;
  levels: number;
  faultPicoseconds: number;
  /** Without one, pages are handed out in order. */
  seed?: number;
}

/** Each list is in the order in which ChampSim builds it, which decides who acts first in a cycle. */
export interface ExactMachine {
  blockBits: number;
  pageBits: number;
  cores: CoreSpec[];
  caches: CacheSpec[];
  walkers: WalkerSpec[];
  dram: DramSpec;
  paging: PagingSpec;
}

export interface ExactSettings {
  /** One for each core. An empty path is a core that idles. */
  traces: string[];
  warmup: number;
  instructions: number;
  /** The caches under a policy: each one's index in the machine, and the number, below 256, that its events carry. */
  managed: { cache: number; id: number }[];
  /** An exclusive LLC needs every L2 to be managed. */
  inclusion?: "non-inclusive" | "inclusive" | "exclusive-llc" | "exclusive";
  /** The indices of the caches whose prefetchers run in JavaScript. */
  prefetched?: number[];
}

export interface CoreProgress {
  /** Since the start, warm-up included. */
  retired: number;
  /** Records that the core has fetched, over all passes. */
  taken: number;
  /** The trace's length; 0 until the core has read to its end. */
  length: number;
}

export interface CoreStatistics {
  instructions: number;
  cycles: number;
  /** By kind: direct jump, indirect jump, conditional, direct call, indirect call, return, other. */
  branches: number[];
  mispredictions: number[];
  /** The ROB's occupancy, summed over the mispredictions. */
  robAtMispredictions: number;
}

export interface CacheStatistics {
  name: string;
  /** By core, then by `AccessType`. A merge is a miss too. */
  hits: number[][];
  misses: number[][];
  merges: number[][];
  fills: number[][];
  /** By core. */
  evictions: number[];
  prefetchesRequested: number;
  prefetchesIssued: number;
  prefetchesUseful: number;
  /** Of the useful ones. */
  prefetchesLate: number;
  prefetchesUseless: number;
  /** Summed over the fills that are not prefetches. */
  missCycles: number;
}

export interface ChannelStatistics {
  readRowHits: number;
  readRowMisses: number;
  writeRowHits: number;
  writeRowMisses: number;
  refreshes: number;
}

/** A core's figures end when it finishes; those of the caches and of memory when the last core does. */
export interface ExactStatistics {
  cores: CoreStatistics[];
  caches: CacheStatistics[];
  /** As `caches`, but each private one as it stood when its own core finished. */
  measured: CacheStatistics[];
  channels: ChannelStatistics[];
}

export interface Simulation {
  /** The bridge's events, for an `EventCursor`. */
  readonly events: ArrayBuffer;
  /** For a `PrefetchExchange`. `run` calls `notify` when some wait. */
  readonly notices: ArrayBuffer;
  /**
   * Simulates for about `milliseconds`, and says whether the run has finished. `consume` is called with the number of
   * events that wait, and returns the answer if the last is a question. It throws what `consume` throws, and an error
   * whose `code` is "trace" for a damaged trace or "deadlock" for a machine that has stopped.
   */
  run(milliseconds: number, consume: (count: number) => number, notify?: () => void): boolean;
  progress(): CoreProgress[];
  statistics(): ExactStatistics;
  /** Whether a private cache now has this line of an inclusive LLC. A policy is up to date only in a victim question. */
  isHeldAbove(set: number, way: number): boolean;
  close(): void;
}

interface ExactPart {
  /** Throws an error whose `code` is "machine" for one that it cannot simulate, or "trace". */
  Simulation: new (
    machine: ExactMachine,
    settings: ExactSettings,
  ) => Simulation;
}

export function exactAddon(): ExactPart {
  return addonPart<ExactPart>("exact");
}
