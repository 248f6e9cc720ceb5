// A policy to start from: SRRIP, except that a PC whose lines keep dying unused has its lines evicted first.
import { definePolicy, z } from "champsim-ts";

export default definePolicy({
  name: "starter",
  usesPc: true,

  // Set them on the command line: --policy ./starter.ts:signatureBits=12
  params: {
    signatureBits: z.int().min(1).max(20).default(10).describe("width of the PC's hash"),
  },

  // Runs once. `cache` has the sets and ways; `lines` and `report` are there too.
  create({ params, state, random }) {
    // State is declared with its width, which gives the storage cost. --check traps a value that does not fit.
    const rrpv = state.perLine("rrpv", { bits: 2, initial: 3 });
    const signature = state.perLine("signature", { bits: params.signatureBits });
    const reused = state.perLine("reused", { bits: 1 });
    const trust = state.table("trust", 2 ** params.signatureBits, { bits: 3, initial: 4 });

    return {
      // A question: it only answers, since a simulator may ask it again. So does bypass(access), if you add it.
      victim: ({ set }) => rrpv.firstLargest(set),

      // Events: this is where state changes.
      onHit({ set, isWriteback }, way) {
        if (isWriteback) return;
        rrpv.set(set, way, 0);
        reused.set(set, way, 1);
        trust.increment(signature.get(set, way));
      },

      onEvict({ set }, way) {
        if (reused.get(set, way) === 0) trust.decrement(signature.get(set, way));
        rrpv.addToSet(set, 3 - rrpv.get(set, way));
      },

      onFill({ set, pc }, way) {
        const hashed = pc.hash(params.signatureBits);
        signature.set(set, way, hashed);
        reused.set(set, way, 0);
        // A distrusted PC gets a second chance now and then, or its lines could never live to prove it wrong.
        const distrusted = trust.get(hashed) === 0 && random.below(8) !== 0;
        rrpv.set(set, way, distrusted ? 3 : 2);
      },
    };
  },
});
