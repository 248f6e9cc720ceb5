// Sampling dead block prediction. A small sampler, with fewer ways than the cache, shows which PCs are the last to
// touch a block. Three tables of counters, each indexed by another hash of the PC, vote on every access. A block
// predicted dead bypasses the cache, or is evicted ahead of the least recent one.
//
// Khan, Tian and Jiménez, "Sampling Dead Block Prediction for Last-Level Caches", MICRO 2010, as described by Teran et
// al. (MICRO 2016, sections II and IV), whose own configuration is `sdbp:samplerSets=96:tableBits=13`. The threshold is
// that of Jiménez's championship code. That code also evicts dead entries from the sampler first, where the description
// says LRU; `samplerEvictsDead` does so, and can then lock a PC in as dead for good. Our own reading:
// - The three hashes, and that the core is part of a signature.
// - Writebacks have no PC. They pass the predictor by, and one that misses is inserted as live.
// - Nothing is bypassed while its set has a free way.
import { type Access, bitsFor, definePolicy, hash, RecencyStack, SampledSets, Sampler, z } from "champsim-ts";

const TABLES = 3;
const TAG_BITS = 15;
const PC_BITS = 15;

export default definePolicy({
  name: "sdbp",
  summary: "Learns from a sampler which PCs touch a block last, then bypasses or evicts such blocks",
  paper: "Khan et al., MICRO 2010",
  usesPc: true,
  verification: "The rules and the 11.06 KB that Teran et al. give for it",
  ownReading: "Built from later papers' descriptions; the hashes, writebacks and free ways are our choice",
  params: {
    threshold: z.int().min(1).max(10).default(8).describe("a block is dead from this sum of three 2-bit counters up"),
    tableBits: z.int().min(1).max(20).default(12).describe("log2 of the counters in each table"),
    samplerSets: z.int().min(1).describe("sets that the sampler follows (default: one in 64, and at least 32)"),
    samplerWays: z.int().min(1).max(256).describe("the sampler's ways (default: three quarters of the cache's)"),
    samplerEvictsDead: z.boolean().default(false).describe("the sampler too evicts a dead entry before its oldest"),
    ignorePrefetchHits: z.boolean().default(true).describe("a prefetch that hits is no use, as in Teran et al."),
  },
  defaults: ({ cache }) => ({ samplerSets: Math.max(32, cache.sets / 64), samplerWays: Math.ceil(0.75 * cache.ways) }),
  create({ params, state, cache, report }) {
    const { threshold, tableBits, samplerWays, samplerEvictsDead, ignorePrefetchHits } = params;
    const tagFrom = cache.offsetBits + cache.setBits;

    const recency = new RecencyStack(state, cache);
    const dead = state.perLine("dead", { bits: 1 });
    const counters = state.grid("counters", TABLES, 1 << tableBits, { bits: 2 });
    const sampled = new SampledSets(cache, params.samplerSets);
    const sampler = new Sampler(state, { sets: sampled.count, ways: samplerWays, tagBits: TAG_BITS });
    const signatures = state.grid("sampler signature", sampled.count, samplerWays, {
      bits: PC_BITS + bitsFor(cache.cores),
    });
    const sampledDead = state.grid("sampler dead", sampled.count, samplerWays, { bits: 1 });

    const signatureOf = ({ core, pc }: Access): number => (core << PC_BITS) | pc.bits(0, PC_BITS);
    const indexIn = (table: number, signature: number): number => hash(signature * TABLES + table, tableBits);

    function predictsDead(signature: number): boolean {
      let sum = 0;
      for (let table = 0; table < TABLES; table++) sum += counters.get(table, indexIn(table, signature));
      return sum >= threshold;
    }

    function train(signature: number, step: number): void {
      for (let table = 0; table < TABLES; table++) counters.add(table, indexIn(table, signature), step);
    }

    function samplerVictim(slot: number): number {
      const oldest = sampler.victim(slot);
      const firstDead = samplerEvictsDead ? sampledDead.find(slot, 1) : -1;
      return firstDead >= 0 && sampler.isValid(slot, oldest) ? firstDead : oldest;
    }

    function sample(access: Access): void {
      const slot = sampled.indexOf(access.set);
      if (slot < 0) return;
      const tag = access.address.bits(tagFrom, TAG_BITS);
      const found = sampler.find(slot, tag);
      const way = found >= 0 ? found : samplerVictim(slot);
      if (sampler.isValid(slot, way)) train(signatures.get(slot, way), found >= 0 ? -1 : 1);
      const signature = signatureOf(access);
      signatures.set(slot, way, signature);
      sampledDead.set(slot, way, predictsDead(signature) ? 1 : 0);
      sampler.touch(slot, way, tag);
    }

    function touch(access: Access, way: number): void {
      if (!access.isWriteback) sample(access);
      const isDead = !access.isWriteback && predictsDead(signatureOf(access));
      dead.set(access.set, way, isDead ? 1 : 0);
      recency.promote(access.set, way);
      report.prediction(isDead);
    }

    return {
      bypass: (access) => access.mayBypass && !access.hasFreeWay && predictsDead(signatureOf(access)),
      victim({ set }) {
        const way = dead.find(set, 1);
        return way >= 0 ? way : recency.leastRecent(set);
      },
      onHit(access, way) {
        if (!access.isWriteback && !(access.isPrefetch && ignorePrefetchHits)) touch(access, way);
      },
      onFill: touch,
      onBypass(access) {
        if (!access.isWriteback) sample(access);
        report.prediction(true);
      },
    };
  },
});
