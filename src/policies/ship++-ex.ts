// SHiP++ for an exclusive LLC. The signature of the PC that fetched a block from memory travels with it, so the SHCT
// can choose its RRPV when it comes down. A block that has hit returns at RRPV 0. Nothing is bypassed.
//
// The baseline SHiP++_EX of Wang, Ramrakhyani, Elsasser and John, "Reducing Data Movement and Energy in Multilevel
// Cache Hierarchies without Losing Performance", PACT 2019, which says only that much. Training and insertion follow
// `ship++`, less its rules for writebacks and for hits on prefetched lines, since every line here is a writeback. The
// RRPVs have that paper's 3 bits, where `ship++` has 2.
import { bitsFor, definePolicy, SampledSets, z } from "champsim-ts";
import { servedRrip } from "./exclusive/served-rrip.js";

export default definePolicy({
  name: "ship++-ex",
  summary: "Exclusive LLC: ship++, with the PC's signature travelling with each block",
  paper: "Wang et al., PACT 2019, after Young et al., CRC2 2017",
  usesPc: true,
  verification: "Tells a PC whose blocks return from one whose blocks do not",
  ownReading: "The signature is that of the fetch from memory, and the SFL3 bit stands for SHiP's reuse bit",
  params: {
    signatureBits: z.int().min(2).max(20).default(14).describe("log2 of each core's SHCT entries"),
    counterBits: z.int().min(1).max(8).default(3).describe("width of each SHCT counter"),
    sampledSets: z.int().min(1).default(64).describe("sets that train the SHCT"),
  },
  needs: { exclusive: true },
  create(context) {
    const { params, state, cache, block } = context;
    const { signatureBits } = params;
    const { rrpv, long, distant, hooks, sfl3 } = servedRrip(context, "all");
    const signature = block.carry("signature", { bits: signatureBits });
    const shct = state.grid("shct", cache.cores, 1 << signatureBits, { bits: params.counterBits, initial: 1 });
    const sampled = new SampledSets(cache, params.sampledSets);
    state.modelled("core", { entries: sampled.count * cache.ways, bits: bitsFor(cache.cores) });

    function insertionFor(core: number): number {
      if (sfl3.get() === 1) return 0;
      const counter = shct.get(core, signature.get());
      if (counter < shct.max) return counter === 0 ? distant : long;
      // The lowest bit of a signature marks a prefetch, which is trusted one step less.
      return signature.get() & 1;
    }

    return {
      ...hooks,
      onMiss: ({ pc, isPrefetch }) => signature.set((pc.bits(0, signatureBits - 1) << 1) | (isPrefetch ? 1 : 0)),
      onHit({ set, core, isWriteback }) {
        if (isWriteback) return;
        if (sfl3.get() === 0 && sampled.indexOf(set) >= 0) shct.increment(core, signature.get());
        sfl3.set(1);
      },
      onEvict(access, way, line) {
        const { set } = access;
        hooks.onEvict(access, way);
        if (sampled.indexOf(set) >= 0) shct.add(line.core, signature.at(set, way), sfl3.at(set, way) === 1 ? 1 : -1);
      },
      onFill: ({ set, core }, way) => rrpv.set(set, way, insertionFor(core)),
    };
  },
});
