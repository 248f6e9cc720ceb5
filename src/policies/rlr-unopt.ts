// RLR before its storage is cut (see rlr.ts for the rules): a 5-bit age counts every access to the set, a 2-bit
// counter counts hits, and true recency breaks ties.
//
// RLR(unopt) of Sethumurugan, Yin and Sartori, "Designing a Cost-Effective Cache Replacement Policy using Machine
// Learning", HPCA 2021, sections IV-A and V-B.
//
// Our reading: the hit priority is the counter's value, 0 to 3, since the second bit would otherwise do nothing. A hit
// ages the set before its line's age is read (section III-B), so an immediate reuse has distance 1. The paper's 10 bits
// a line are not the sum of the fields that it lists, which come to 8, or 12 with recency. RD is not capped: it can
// reach 62, and from 31 upwards it protects every line, so that only hits, type and recency choose the victim.
import { definePolicy, RecencyStack, z } from "champsim-ts";
import { priorityParams, rlrHooks } from "./rlr/priorities.js";

export default definePolicy({
  name: "rlr-unopt",
  summary: "RLR with exact ages, a hit counter and true recency",
  paper: "Sethumurugan et al., HPCA 2021",
  usesPc: false,
  verification: "Each rule of the paper's figure 8 and section IV; RD adapts in both directions",
  ownReading: "As rlr; the hit priority is the 2-bit counter's value; ties use true recency",
  params: {
    ageBits: z.int().min(1).max(16).default(5).describe("width of each age counter"),
    ...priorityParams,
  },
  create(context) {
    const { params, state, cache } = context;
    const age = state.perLine("age", { bits: params.ageBits });
    const recency = new RecencyStack(state, cache);
    return rlrHooks(context, {
      age,
      hitBits: 2,
      advanceAges: (set) => age.addToSet(set, 1),
      touch: (set, way) => recency.promote(set, way),
      isNewer(set, way, other) {
        // Ages already give the order until they saturate, and are quicker to read.
        const difference = age.get(set, way) - age.get(set, other);
        return difference === 0 ? recency.positionOf(set, way) < recency.positionOf(set, other) : difference < 0;
      },
    });
  },
});
