// Hawkeye learns from what Belady's policy would have done. OPTgen replays a few sets, and a table of counters learns
// which PCs bring in lines that OPT keeps (cache-friendly) and which do not (cache-averse). Averse lines go first;
// failing that the oldest friendly line goes, and its PC is detrained.
//
// Jain and Lin, "Back to the Future: Leveraging Belady's Algorithm for Improved Cache Replacement", ISCA 2016. This is
// their entry in the second Cache Replacement Championship, which later papers compare with. Against the paper it has
// 2K 5-bit counters for 8K of 3 bits, a second table for prefetches, no time quanta, an OPTgen two ways short of the
// cache, and 32 sampled sets (its comments say 64). It has sizes for 16 ways at 2 MB and 8 MB; other scaling is ours.
// A writeback takes over the RRPV and signature of the line that it replaces. An unbracketed macro of theirs sends
// eight neighbouring blocks to one row of the sampler.
import { type Access, type CacheShape, type Context, crcHash, definePolicy, optTeacher, z } from "champsim-ts";

export const AVERSE = 7;
const OLDEST_FRIENDLY = AVERSE - 1;

export const hawkeyeParams = {
  predictorBits: z.int().min(1).max(20).describe("log2 of the counters in each table (default: 11, or 14 above 2 MB)"),
  counterBits: z.int().min(1).max(8).default(5).describe("width of each counter"),
  sampledSets: z.literal([2, 4, 8, 16, 32, 64, 128, 256]).default(32).describe("sets that OPTgen replays"),
  samplerEntries: z
    .int()
    .min(8)
    .max(2 ** 17)
    .multipleOf(8)
    .describe("blocks remembered (default: 175 a way, or 700 above 2 MB)"),
  prefetchWindow: z.int().min(0).describe("a prefetch this soon counts as a reuse (default: 5, or 20 above 2 MB)"),
};
type Params = z.output<z.ZodObject<typeof hawkeyeParams>>;

/** The entry has one set of sizes for 2 MB and one for 8 MB. */
export function hawkeyeDefaults({ cache }: { cache: CacheShape }): Omit<Params, "counterBits" | "sampledSets"> {
  const large = cache.bytes > 2 * 2 ** 20;
  const scale = large ? 4 : 1;
  return {
    predictorBits: large ? 14 : 11,
    samplerEntries: Math.min(2 ** 17, 8 * Math.ceil((175 * cache.ways * scale) / 8)),
    prefetchWindow: 5 * scale,
  };
}

/** Hawkeye's 3-bit RRPVs: `AVERSE`, or the age of a friendly line. */
export function hawkeyeAges({ state, cache: { ways } }: Context) {
  const rrpv = state.perLine("rrpv", { bits: 3, initial: AVERSE });
  return {
    rrpv,
    /** The first averse line, else the last of the oldest friendly ones. */
    victim(set: number, spared: number): number {
      let oldest = 0;
      let oldestAge = 0;
      for (let way = 0; way < ways; way++) {
        const age = rrpv.get(set, way);
        if (age < oldestAge || way === spared) continue;
        if (age === AVERSE) return way;
        oldest = way;
        oldestAge = age;
      }
      return oldest;
    },
    /** Makes `way` the youngest. The other friendly lines grow older, unless one of them cannot. */
    insertFriendly(set: number, way: number): void {
      rrpv.set(set, way, 0);
      if (rrpv.find(set, OLDEST_FRIENDLY) >= 0) return;
      rrpv.addToSet(set, 1);
      rrpv.set(set, way, 0);
    },
  };
}

/** The whole policy, with its RRPVs in view, for policies that build on it. */
export function createHawkeye(context: Context<Params>) {
  const { params, state, cache, report } = context;
  const { predictorBits, counterBits } = params;
  const { rrpv, victim, insertFriendly } = hawkeyeAges(context);
  const friendlyFrom = 1 << (counterBits - 1);
  // The upper half of the table serves prefetches.
  const prefetched = 1 << predictorBits;
  const predictor = state.table("predictor", 2 * prefetched, { bits: counterBits, initial: friendlyFrom });
  const { sampled, observe } = optTeacher(state, cache, {
    ...params,
    featureBits: predictorBits + 1,
    learn: (signature, kept) => predictor.add(signature, kept ? 1 : -1),
  });
  const signatures = state.grid("signature", sampled.count, cache.ways, { bits: predictorBits + 1 });
  const friendlyEvictions = report.counter("friendly evictions");

  function update(access: Access, way: number, hit: boolean): void {
    const { set, isPrefetch } = access;
    const slot = sampled.indexOf(set);
    if (access.isWriteback) {
      if (slot >= 0) signatures.set(slot, way, signatures.get(slot, way) & ~prefetched);
      return;
    }
    const pcHash = crcHash(access.pc, predictorBits);
    const signature = isPrefetch ? pcHash | prefetched : pcHash;
    if (slot >= 0) {
      observe(access, slot, signature);
      // A prefetch that hits does not make the line a prefetched one.
      signatures.set(slot, way, isPrefetch && hit ? pcHash | (signatures.get(slot, way) & prefetched) : signature);
    }
    const averse = predictor.get(signature) < friendlyFrom;
    report.prediction(averse);
    if (averse) rrpv.set(set, way, AVERSE);
    else if (hit) rrpv.set(set, way, 0);
    else insertFriendly(set, way);
  }

  const hooks = {
    victim: ({ set }: Access): number => victim(set, -1),
    nextVictim: ({ set }: Access, spared: number): number => victim(set, spared),
    onHit: (access: Access, way: number): void => update(access, way, true),
    onFill: (access: Access, way: number): void => update(access, way, false),
    onInvalidate: ({ set }: Access, way: number): void => rrpv.set(set, way, AVERSE),
    onEvict({ set }: Access, way: number): void {
      if (rrpv.get(set, way) === AVERSE) return;
      friendlyEvictions.add();
      const slot = sampled.indexOf(set);
      if (slot >= 0) predictor.decrement(signatures.get(slot, way));
    },
  };
  return { rrpv, hooks };
}

export default definePolicy({
  name: "hawkeye",
  summary: "Learns from Belady's policy, on sampled sets, which PCs load lines worth keeping",
  paper: "Jain and Lin, ISCA 2016; their CRC2 entry",
  usesPc: true,
  verification: "The same decisions as the authors' C++, on one core and four; the paper's OPTgen example (figure 6)",
  ownReading: "The scaling to caches other than 16 ways at 2 MB or 8 MB",
  params: hawkeyeParams,
  defaults: hawkeyeDefaults,
  needs: { victimWhileFree: true },
  setLocalVictim: true,
  create: (context) => createHawkeye(context).hooks,
});
