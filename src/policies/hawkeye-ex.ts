// Hawkeye for an exclusive LLC. OPTgen watches the look-ups, as it does in `hawkeye`. The signature of a block's last
// look-up travels with it, and decides whether it comes down as friendly or averse. Nothing is bypassed.
//
// The baseline Hawkeye_EX of Wang, Ramrakhyani, Elsasser and John, "Reducing Data Movement and Energy in Multilevel
// Cache Hierarchies without Losing Performance", PACT 2019. There a 14-bit signature is stored with each block, and the
// RRIP is adapted to exclusion after Jaleel et al., whose SFL3 bit marks a block that has hit. Here only the sampled
// sets of the LLC keep the signature, and there is no such bit: Hawkeye's prediction sets the RRPV after a hit too.
import { type Access, crcHash, definePolicy, optTeacher } from "champsim-ts";
import { AVERSE, hawkeyeAges, hawkeyeDefaults, hawkeyeParams } from "champsim-ts/policies/hawkeye";

export default definePolicy({
  name: "hawkeye-ex",
  summary: "Exclusive LLC: hawkeye, with the PC's signature travelling with each block",
  paper: "Wang et al., PACT 2019, after Jain and Lin, ISCA 2016",
  usesPc: true,
  verification: "Tells a PC whose blocks return from one whose blocks do not",
  ownReading:
    "No SFL3 bit; OPTgen measures from one look-up to the next, so it counts a block's time above the LLC too",
  params: hawkeyeParams,
  defaults: hawkeyeDefaults,
  needs: { exclusive: true },
  create(context) {
    const { params, state, cache, block } = context;
    const { predictorBits, counterBits } = params;
    const { rrpv, victim, insertFriendly } = hawkeyeAges(context);
    const bits = predictorBits + 1;
    const friendlyFrom = 1 << (counterBits - 1);
    const predictor = state.table("predictor", 1 << bits, { bits: counterBits, initial: friendlyFrom });
    const signature = block.carry("signature", { bits, keptIn: "private" });
    const { sampled, observe } = optTeacher(state, cache, {
      ...params,
      featureBits: bits,
      learn: (learnt, kept) => predictor.add(learnt, kept ? 1 : -1),
    });
    const sampledSignature = state.grid("sampled signature", sampled.count, cache.ways, { bits });

    function lookUp(access: Access): void {
      if (access.isWriteback) return;
      signature.set(crcHash(access.pc, predictorBits) | (access.isPrefetch ? 1 << predictorBits : 0));
      const slot = sampled.indexOf(access.set);
      if (slot >= 0) observe(access, slot, signature.get());
    }

    return {
      victim: ({ set }) => victim(set, -1),
      onHit: lookUp,
      onMiss: lookUp,
      onInvalidate: ({ set }, way) => rrpv.set(set, way, AVERSE),
      onEvict({ set }, way) {
        const slot = sampled.indexOf(set);
        if (slot >= 0 && rrpv.get(set, way) !== AVERSE) predictor.decrement(sampledSignature.get(slot, way));
      },
      onFill({ set }, way) {
        const slot = sampled.indexOf(set);
        if (slot >= 0) sampledSignature.set(slot, way, signature.get());
        if (predictor.get(signature.get()) < friendlyFrom) rrpv.set(set, way, AVERSE);
        else insertFriendly(set, way);
      },
    };
  },
});
