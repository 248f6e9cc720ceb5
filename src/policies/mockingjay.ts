// Mockingjay imitates Belady's policy with predicted times. A sampled cache measures reuse distances, and a reuse
// distance predictor (RDP) keeps one for each PC. Every line counts down its estimated time remaining (ETR), and the
// victim is the line furthest from zero: due last, or longest overdue. A block due later still bypasses the cache.
//
// Shah, Jain and Lin, "Effective Mimicry of Belady's MIN Policy", HPCA 2022. This follows the authors' code, which
// sizes itself by the cache. Caches below 64 KB or 4 ways, or above 31 ways, are beyond it; there the scaling is ours.
import {
  type Access,
  bitsFor,
  type CacheShape,
  type Context,
  crcSteps,
  definePolicy,
  SampledSets,
  z,
} from "champsim-ts";

/** Reuse distances are counted in accesses to the set, up to this many times its ways. */
const HISTORY = 8;
/** Accesses to a set for each step of its ETRs. */
const GRANULARITY = 8;
/** A prediction moves by one towards a sample that is at least this far from it. */
const LEARNING_GAP = 16;
const SAMPLER_WAYS = 5;
/** log2 of the sampler's rows for each sampled set. */
const SAMPLER_ROW_BITS = 4;

const infiniteDistance = ({ ways }: CacheShape): number => HISTORY * ways - 1;
const sizeBits = ({ bytes }: CacheShape): number => Math.max(16, Math.floor(Math.log2(bytes)));

/**
 * The sampled cache. It calls `reused` with the distance at which a block came back, and `lost` for one that did not
 * come back in time; both get the signature of the block's previous access.
 */
function distanceSampler(
  { state, cache }: Context,
  signatureBits: number,
  reused: (signature: number, distance: number, access: Access) => void,
  lost: (signature: number) => void,
): (access: Access, signature: number) => void {
  const infinite = infiniteDistance(cache);
  const sampled = SampledSets.repeating(cache, sizeBits(cache) - 16);
  const rows = sampled.count << SAMPLER_ROW_BITS;
  const rowFrom = cache.offsetBits + cache.setBits;
  const tagBits = Math.max(4, 31 - sizeBits(cache));
  const valid = 1 << tagBits;
  const timeBits = Math.max(8, bitsFor(infinite + 2));
  const clocks = state.table("sampler clock", sampled.count, { bits: timeBits });
  const tags = state.grid("sampler tag and valid bit", rows, SAMPLER_WAYS, { bits: tagBits + 1 });
  const times = state.grid("sampler time", rows, SAMPLER_WAYS, { bits: timeBits });
  const signatures = state.grid("sampler signature", rows, SAMPLER_WAYS, { bits: signatureBits });

  const ageOf = (row: number, way: number, now: number): number => (now - times.get(row, way)) & times.max;

  function drop(row: number, way: number): void {
    lost(signatures.get(row, way));
    tags.set(row, way, 0);
  }

  /** Drops the entries that are too old to count, or else, if the row is full, its oldest. */
  function makeRoom(row: number, now: number): number {
    let oldest = 0;
    for (let way = 0; way < SAMPLER_WAYS; way++) {
      if (tags.get(row, way) !== 0 && ageOf(row, way, now) > infinite) drop(row, way);
      if (ageOf(row, way, now) > ageOf(row, oldest, now)) oldest = way;
    }
    if (tags.find(row, 0) < 0) drop(row, oldest);
    return tags.find(row, 0);
  }

  return (access, signature) => {
    const slot = sampled.indexOf(access.set);
    if (slot < 0) return;
    const row = (slot << SAMPLER_ROW_BITS) | access.address.bits(rowFrom, SAMPLER_ROW_BITS);
    const tag = access.address.bits(rowFrom + SAMPLER_ROW_BITS, tagBits) | valid;
    const now = clocks.get(slot);
    const found = tags.find(row, tag);
    if (found >= 0 && ageOf(row, found, now) <= infinite) {
      reused(signatures.get(row, found), ageOf(row, found, now), access);
      tags.set(row, found, 0);
    }
    const way = makeRoom(row, now);
    tags.set(row, way, tag);
    times.set(row, way, now);
    signatures.set(row, way, signature);
    clocks.set(slot, (now + 1) & clocks.max);
  };
}

export default definePolicy({
  name: "mockingjay",
  summary: "Predicts each line's time of reuse from its PC, and evicts the line furthest from it",
  paper: "Shah et al., HPCA 2022",
  usesPc: true,
  verification: "The same decisions as the authors' C++, on one core and four",
  ownReading: "The scaling to caches below 64 KB or 4 ways, or above 31 ways",
  params: {
    signatureBits: z.int().min(1).max(24).describe("log2 of the RDP's entries (default: one for each KB of cache)"),
    scanMargin: z.int().min(0).describe("a distance this near the longest means never (default: 22)"),
    prefetchPenalty: z
      .number()
      .min(0)
      .max(2)
      .describe("factor on a distance that ends in a prefetch (default: 2 - log2(cores) / 4)"),
  },
  defaults: ({ cache }) => ({
    signatureBits: sizeBits(cache) - 10,
    scanMargin: cache.ways >= 4 ? 22 : cache.ways,
    prefetchPenalty: 2 - Math.log2(cache.cores) / 4,
  }),
  create(context) {
    const { params, state, cache, report } = context;
    const { signatureBits, prefetchPenalty } = params;
    const { ways, cores } = cache;
    const infinite = infiniteDistance(cache);
    const longestReuse = infinite - params.scanMargin;
    const never = (HISTORY * ways) / GRANULARITY - 1;
    const signatureMask = (1 << signatureBits) - 1;

    const etr = state.perLine("etr", { bits: bitsFor(ways) + 1, signed: true });
    const etrClock = state.perSet("etr clock", { bits: bitsFor(GRANULARITY) });
    // A first sample is stored as it comes, and the prefetch penalty can double it.
    const untrained = 2 * infinite + 1;
    const rdp = state.table("rdp", 1 << signatureBits, { bits: bitsFor(untrained + 1), initial: untrained });

    function learnReuse(signature: number, distance: number, { isPrefetch }: Access): void {
      const sample = isPrefetch ? Math.floor(distance * prefetchPenalty) : distance;
      const predicted = rdp.get(signature);
      if (predicted === untrained) rdp.set(signature, sample);
      else if (predicted - sample >= LEARNING_GAP) rdp.set(signature, predicted - 1);
      else if (sample > predicted)
        rdp.set(signature, Math.min(infinite, sample - predicted >= LEARNING_GAP ? predicted + 1 : predicted));
    }
    const learnScan = (signature: number): void => rdp.set(signature, Math.min(infinite, rdp.get(signature) + 1));
    const sample = distanceSampler(context, signatureBits, learnReuse, learnScan);

    function signatureOf({ pc, isPrefetch, core }: Access, hit: boolean): number {
      const prefetch = isPrefetch ? 1 : 0;
      const key = cores === 1 ? (pc.lo << 2) | (hit ? 2 : 0) | prefetch : (pc.lo << 3) | (prefetch << 2) | core;
      return crcSteps(key, 3) & signatureMask;
    }

    /** Among equals an overdue line goes first. */
    function furthest(set: number, spared: number): number {
      let victim = 0;
      let distance = -1;
      for (let way = 0; way < ways; way++) {
        const remaining = etr.get(set, way);
        if ((remaining <= distance && -remaining < distance) || way === spared) continue;
        if (remaining === 0 && distance === 0) continue;
        victim = way;
        distance = Math.abs(remaining);
      }
      return victim;
    }

    /** Learns from an access, lets time pass in its set, and returns the ETR of its block. */
    function observe(access: Access, hit: boolean): number {
      const { set } = access;
      const signature = signatureOf(access, hit);
      sample(access, signature);
      const clock = etrClock.get(set);
      etrClock.set(set, (clock + 1) % GRANULARITY);
      if (clock === 0) {
        for (let way = 0; way < ways; way++) if (Math.abs(etr.get(set, way)) < never) etr.decrement(set, way);
      }
      const predicted = rdp.get(signature);
      if (predicted === untrained) return cores === 1 ? 0 : never;
      return predicted > longestReuse ? never : Math.floor(predicted / GRANULARITY);
    }

    function place(access: Access, way: number, remaining: number): void {
      etr.set(access.set, way, remaining);
      report.prediction(Math.abs(remaining) === never);
    }

    return {
      victim: ({ set }) => furthest(set, -1),
      nextVictim: ({ set }, spared) => furthest(set, spared),
      bypass(access) {
        if (!access.mayBypass || access.hasFreeWay) return false;
        const predicted = rdp.get(signatureOf(access, false));
        if (predicted === untrained) return false;
        if (predicted > longestReuse) return true;
        return Math.floor(predicted / GRANULARITY) > Math.abs(etr.get(access.set, furthest(access.set, -1)));
      },
      onHit(access, way) {
        if (!access.isWriteback) place(access, way, observe(access, true));
      },
      onFill: (access, way) => place(access, way, access.isWriteback ? 0 - never : observe(access, false)),
      onBypass(access) {
        if (!access.isWriteback) observe(access, false);
        report.prediction(true);
      },
    };
  },
});
