// Reuse-aware placement. The blocks that one PC fetches form a data set, whose signature each of them carries. A data
// set has a reuse counter for the L2 and one for the LLC, and its blocks skip a level whose counter has run down.
// Blocks of a few learning sets are always installed, and train the counters by their first hit or their eviction.
//
// Sembrant, Hagersten and Black-Schaffer, "Data Placement Across the Cache Hierarchy: Minimizing Data Movement with
// Reuse-Aware Placement", ICCD 2016, as Wang et al. (PACT 2019) describe it, and by default with their enhancement:
// each prefetcher is a data set, until a demand uses the block. The counters and the learning sets' number are ours.
import { type Access, bitsFor, definePolicy, type Grid, SampledSets, z } from "champsim-ts";
import { servedRrip } from "./exclusive/served-rrip.js";

/** Signatures below this stand for prefetchers, by their level. */
const FIRST_PC_SIGNATURE = 4;

export default definePolicy({
  name: "rap",
  summary: "Three exclusive levels: each PC's blocks skip the levels at which learning sets see no reuse",
  paper: "Sembrant et al., ICCD 2016",
  usesPc: true,
  verification: "Learns each level apart, and in both directions",
  ownReading: "Built from the FILM paper's account: 3-bit counters that bypass at 0, and one learning set in 64",
  params: {
    signatureBits: z.int().min(3).max(20).default(12).describe("width of the signature that each block carries"),
    counterBits: z.int().min(1).max(8).default(3).describe("width of each reuse counter"),
    enhanced: z.boolean().default(true).describe("train on prefetches as FILM does; otherwise they all have PC 0"),
  },
  needs: { exclusiveL2: true },
  create(context) {
    const { params, state, cache, block } = context;
    const { signatureBits, counterBits, enhanced } = params;
    const { rrpv, long, hooks, sfl3 } = servedRrip(context, "all");
    const sfl2 = block.carry("sfl2", { bits: 1, keptIn: "private" });
    const signature = block.carry("signature", { bits: signatureBits });
    const counter = { bits: counterBits, initial: 2 ** counterBits - 1 };
    const l2Reuse = state.grid("L2 reuse", cache.cores, 1 << signatureBits, counter);
    const llcReuse = state.grid("LLC reuse", cache.cores, 1 << signatureBits, counter);
    const learning = new SampledSets(cache, Math.max(1, cache.sets / 64));
    state.modelled("core", { entries: learning.count * cache.ways, bits: bitsFor(cache.cores) });

    const isLearning = ({ set }: Access): boolean => learning.indexOf(set) >= 0;
    const skips = (reuse: Grid, access: Access): boolean =>
      !isLearning(access) && reuse.get(access.core, signature.get()) === 0;

    function sign({ pc, isPrefetch, prefetcher }: Access): void {
      if (isPrefetch) signature.set(enhanced ? prefetcher : 0);
      else signature.set(Math.max(FIRST_PC_SIGNATURE, pc.hash(signatureBits)));
    }

    function adoptIfPrefetched(access: Access): void {
      if (enhanced && !access.isPrefetch && signature.get() < FIRST_PC_SIGNATURE) sign(access);
    }

    function hit(access: Access, reuse: Grid, served: typeof sfl2): void {
      if (served.get() === 0 && isLearning(access)) reuse.increment(access.core, signature.get());
      served.set(1);
      adoptIfPrefetched(access);
    }

    return {
      ...hooks,
      onMiss: sign,
      onPrefetchUse: adoptIfPrefetched,
      bypassL2: (access) => skips(l2Reuse, access),
      onL2Hit: (access) => hit(access, l2Reuse, sfl2),
      onL2Evict(access) {
        if (sfl2.get() === 0 && isLearning(access)) l2Reuse.decrement(access.core, signature.get());
      },
      bypass: (access) => skips(llcReuse, access),
      onHit(access) {
        if (!access.isWriteback) hit(access, llcReuse, sfl3);
      },
      onEvict(access, way, line) {
        hooks.onEvict(access, way);
        if (sfl3.at(access.set, way) === 1 || !isLearning(access)) return;
        llcReuse.decrement(line.core, signature.at(access.set, way));
      },
      onFill: ({ set }, way) => rrpv.set(set, way, sfl3.get() === 1 ? 0 : long),
    };
  },
});
