// FILM, filtered multilevel caching, learns for each memory instruction whether its blocks are used again in the L2
// and in the LLC, and sends a victim straight to the level where it will be. No PC travels with a block: Bloom filters
// remember what a few instructions fetched, and two hint bits travel instead. Each prefetcher learns as one instruction.
//
// Wang, Ramrakhyani, Elsasser and John, "Reducing Data Movement and Energy in Multilevel Cache Hierarchies without
// Losing Performance: Can you have it all?", PACT 2019. Where it is silent:
// - It samples "a few" sets. A filter must outlast a block's stay in the LLC to see it evicted, so the sampled lines
//   are half a filter's capacity for each core.
// - Its "distant future" for a block from memory is taken as SRRIP's long prediction.
// - A hit that exposes a stale hint corrects the block's own hint as well as the instruction's.
// - A demand that finds a prefetched block in the L1 adopts it, and trains no counter.
// - A regular block that a prefetch hits takes the prefetcher's hints with its PfId.
// - The L2's own prefetches obey their hints on arrival, as victims do. One that is to skip the L2 goes to the LLC,
//   and one that is to skip both is dropped, though memory was read for it.
import { type Access, bitsFor, definePolicy, SampledSets, type Word, z } from "champsim-ts";
import { LearningTable, NO_ENTRY } from "./exclusive/learning-table.js";
import { INSERT_AT_BOTH, Level, ReuseCounters } from "./exclusive/reuse-counters.js";
import { servedRrip } from "./exclusive/served-rrip.js";

/** Those of the L1 and the L2. A block's PfId is its prefetcher's level, or 0. */
const PREFETCHERS = 2;
const FILTER_CAPACITY = 256;

export default definePolicy({
  name: "film",
  summary: "Three exclusive levels: learns by PC, through Bloom filters, which levels a block should skip",
  paper: "Wang et al., PACT 2019",
  usesPc: true,
  verification:
    "The training steps of sections III-A and III-B; adapts in both directions; its tables have the size of table III",
  ownReading:
    "8 sampled sets a core, 3 hash functions, 8-bit frequency counters; a stale hint is corrected in the block too; " +
    "the L2's prefetches obey their hints on arrival",
  params: {
    entries: z.int().min(1).max(256).default(16).describe("instructions in each core's learning table"),
    tagBits: z.int().min(1).max(16).default(11).describe("width of a PC's hash, which indexes the result table"),
    filterBits: z.literal([512, 1024, 2048, 4096, 8192, 16384]).default(4096).describe("size of each Bloom filter"),
    filterCapacity: z.int().min(1).default(FILTER_CAPACITY).describe("insertions after which a filter is cleared"),
    counterBits: z.int().min(1).max(8).default(3).describe("width of each ReuseCnt"),
    sampledSets: z.int().min(1).describe("LLC sets whose blocks train (default: 8 a core at 16 ways)"),
    useEmptyLines: z.boolean().default(true).describe("install against the hint where a way is free"),
  },
  defaults: ({ cache }) => ({ sampledSets: cache.cores * Math.ceil(FILTER_CAPACITY / 2 / cache.ways) }),
  needs: { exclusiveL2: true },
  create(context) {
    const { params, state, cache, block, report } = context;
    const { rrpv, long, hooks, sfl3 } = servedRrip(context, "all");
    const sfl2 = block.carry("sfl2", { bits: 1, keptIn: "private" });
    const hints = block.carry("hints", { bits: 2, initial: INSERT_AT_BOTH });
    const pfId = block.carry("PfId", { bits: 2 });
    const table = new LearningTable(state, report, { ...params, cores: cache.cores, offsetBits: cache.offsetBits });
    const prefetchers = new ReuseCounters(state, "prefetch", cache.cores * PREFETCHERS, params.counterBits);
    const sampled = new SampledSets(cache, params.sampledSets);
    state.modelled("core", { entries: sampled.count * cache.ways, bits: bitsFor(cache.cores) });
    const staleHints = report.counter("hits against a hint");

    const isSampled = ({ set }: Access): boolean => sampled.indexOf(set) >= 0;
    const prefetcherEntry = (core: number, id: number): number => core * PREFETCHERS + id - 1;
    const isToBypass = (level: Level): boolean => ((hints.get() >> level) & 1) === 0;
    const skips = (level: Level, { hasFreeWay }: Access): boolean =>
      isToBypass(level) && !(hasFreeWay && params.useEmptyLines);

    function giveToPrefetcher({ core, prefetcher }: Access): void {
      pfId.set(prefetcher === 1 ? 1 : PREFETCHERS);
      hints.set(prefetchers.hints(prefetcherEntry(core, pfId.get())));
    }

    /** `servedBy` is the level at which the instruction found a prefetched block. */
    function giveToInstruction(access: Access, servedBy?: Level): void {
      if (isSampled(access)) {
        const entry = table.record(access.core, access.pc, access.address);
        if (servedBy !== undefined) table.counters.hit(entry, servedBy, false);
      }
      pfId.set(0);
      hints.set(table.hintsFor(access.core, access.pc));
    }

    function hit(access: Access, level: Level): void {
      const { core, isPrefetch } = access;
      const id = pfId.get();
      const isStale = isToBypass(level);
      if (isStale) staleHints.add();
      hints.set(hints.get() | (1 << level));
      if (id !== 0) {
        if (isSampled(access)) prefetchers.hit(prefetcherEntry(core, id), level, isStale);
        if (!isPrefetch) giveToInstruction(access, level);
      } else if (isPrefetch) {
        giveToPrefetcher(access);
      } else if (isSampled(access)) {
        const entry = table.owner(core, access.address);
        if (entry !== NO_ENTRY) table.counters.hit(entry, level, isStale);
      }
    }

    function unusedEviction(level: Level, core: number, address: Word, id: number): void {
      if (id !== 0) {
        prefetchers.unusedEviction(prefetcherEntry(core, id), level);
        return;
      }
      const entry = table.owner(core, address);
      if (entry !== NO_ENTRY) table.counters.unusedEviction(entry, level);
    }

    return {
      ...hooks,
      onMiss: (access) => (access.isPrefetch ? giveToPrefetcher(access) : giveToInstruction(access)),
      onPrefetchUse: (access) => giveToInstruction(access),
      bypassL2: (access) => skips(Level.L2, access),
      onL2Hit(access) {
        sfl2.set(1);
        hit(access, Level.L2);
      },
      onL2Evict(access) {
        if (sfl2.get() === 0 && isSampled(access)) unusedEviction(Level.L2, access.core, access.address, pfId.get());
      },
      bypass: (access) => skips(Level.Llc, access),
      onHit(access) {
        if (access.isWriteback) return;
        sfl3.set(1);
        hit(access, Level.Llc);
      },
      onEvict(access, way, line) {
        hooks.onEvict(access, way);
        if (sfl3.at(access.set, way) === 1 || !isSampled(access)) return;
        unusedEviction(Level.Llc, line.core, line.address, pfId.at(access.set, way));
      },
      onFill: ({ set }, way) => rrpv.set(set, way, sfl3.get() === 1 ? 0 : long),
    };
  },
});
