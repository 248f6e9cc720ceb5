// The monitor of the OBM paper's figure 6, which `obm` and `olm` share.
import {
  type Access,
  type BoundHooks,
  bitsFor,
  type Context,
  type Hooks,
  policyParam,
  RecencyStack,
  type Word,
  z,
} from "champsim-ts";
import nru from "champsim-ts/policies/nru";

export const monitorParams = {
  base: policyParam(nru, "the replacement policy underneath"),
  rhtEntries: z.int().min(16).max(65536).default(128).describe("entries of the 16-way RHT: a power of two"),
  recordOneIn: z.int().min(1).default(512).describe("one miss in this many displaces a pair from a full RHT set"),
  signatureBits: z.int().min(1).max(24).default(10).describe("low bits of the PC that index the BDCT"),
  counterBits: z.int().min(2).max(16).default(4).describe("width of each bypass decision counter"),
  prefetchAware: z.boolean().default(true).describe("give each core's prefetches a counter of their own"),
};
type MonitorParams = { [Name in keyof typeof monitorParams]: z.output<(typeof monitorParams)[Name]> };

export interface Monitor {
  /** Whether the optimal bypass has lately kept out more blocks of this signature than it has let in. */
  advisesBypass(access: Access): boolean;
  /** The base's hit and miss hooks, with assertions 1 and 2 before them. */
  watching(base: BoundHooks): Pick<Hooks, "onHit" | "onMiss">;
  /** Assertion 3, then perhaps a new pair. Call for every miss to a full set, with its victim candidate's address. */
  onCandidate(access: Access, candidate: Word): void;
}

const RHT_WAYS = 16;
const TAG_BITS = 21;
const REPLACE = -1;
const BYPASS = 1;

export function createMonitor({ params, state, cache, random, report, require }: Context<MonitorParams>): Monitor {
  const { rhtEntries, recordOneIn, signatureBits, prefetchAware } = params;
  require(Number.isInteger(Math.log2(rhtEntries)), `rhtEntries=${rhtEntries} is not a power of two`);
  // The two blocks of a pair share a cache set, so only that set's index can lead both to the same row.
  const rows = Math.min(rhtEntries / RHT_WAYS, cache.sets) | 0;
  const tagFrom = cache.offsetBits + bitsFor(rows);
  const valid = state.grid("rht.valid", rows, RHT_WAYS, { bits: 1 });
  const order = new RecencyStack(state, { sets: rows, ways: RHT_WAYS }, "rht.order");
  // The prefetch bit and the signature field together say which counter a pair trains.
  const counterBits = Math.max(signatureBits, prefetchAware ? bitsFor(cache.cores) : 0) + Number(prefetchAware);
  const counters = state.grid("rht.signature", rows, RHT_WAYS, { bits: counterBits });
  const incomingTags = state.grid("rht.incomingTag", rows, RHT_WAYS, { bits: TAG_BITS });
  const victimTags = state.grid("rht.victimTag", rows, RHT_WAYS, { bits: TAG_BITS });
  const firstPrefetchCounter = 1 << signatureBits;
  const bdct = state.table("bdct", firstPrefetchCounter + (prefetchAware ? cache.cores : 0), {
    bits: params.counterBits,
    signed: true,
    initial: -1,
  });

  const incomingFirst = report.counter("assertion1");
  const victimFirst = report.counter("assertion2");
  const neitherReused = report.counter("assertion3");
  report.series("bypassingSignatures", () => {
    let count = 0;
    for (let index = 0; index < bdct.entries; index++) if (bdct.get(index) >= 0) count++;
    return count;
  });

  const counterOf = ({ isPrefetch, core, pc }: Access): number =>
    prefetchAware && isPrefetch ? firstPrefetchCounter + core : pc.bits(0, signatureBits);

  function settle(row: number, entry: number, verdict: number): void {
    bdct.add(counters.get(row, entry), verdict);
    valid.set(row, entry, 0);
  }

  function onAccess(access: Access): void {
    if (access.isPrefetch || access.isWriteback) return;
    const row = access.set & (rows - 1);
    const tag = access.address.bits(tagFrom, TAG_BITS);
    for (let entry = 0; entry < RHT_WAYS; entry++) {
      const isIncoming = incomingTags.get(row, entry) === tag;
      if ((!isIncoming && victimTags.get(row, entry) !== tag) || valid.get(row, entry) === 0) continue;
      settle(row, entry, isIncoming ? REPLACE : BYPASS);
      (isIncoming ? incomingFirst : victimFirst).add();
    }
  }

  return {
    advisesBypass: (access) => bdct.get(counterOf(access)) >= 0,
    watching: (base) => ({
      onHit(access, way) {
        onAccess(access);
        base.onHit(access, way);
      },
      // Which block of a pair is asked for first is a matter of the misses' order, not the fills'.
      onMiss(access) {
        onAccess(access);
        base.onMiss?.(access);
      },
    }),
    onCandidate(access, candidate) {
      const row = access.set & (rows - 1);
      const victimTag = candidate.bits(tagFrom, TAG_BITS);
      for (let entry = 0; entry < RHT_WAYS; entry++) {
        if (incomingTags.get(row, entry) !== victimTag || valid.get(row, entry) === 0) continue;
        settle(row, entry, BYPASS);
        neitherReused.add();
      }
      if (access.isWriteback) return;
      let entry = valid.find(row, 0);
      if (entry < 0) {
        if (random.below(recordOneIn) !== 0) return;
        entry = order.leastRecent(row);
      }
      valid.set(row, entry, 1);
      order.promote(row, entry);
      counters.set(row, entry, counterOf(access));
      incomingTags.set(row, entry, access.address.bits(tagFrom, TAG_BITS));
      victimTags.set(row, entry, victimTag);
    },
  };
}
