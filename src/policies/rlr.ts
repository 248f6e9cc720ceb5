// Reinforcement-learned replacement: four rules distilled from a neural agent, none of which needs the PC. A line is
// protected until its age passes RD, twice the mean age at which lines have lately been hit. The victim has the lowest
//
//     8 * (age <= RD) + (last access was no prefetch) + (has been hit) + (its core's rank, in a shared cache)
//
// and among equals is the newest, so that the older lines get to reach their reuse.
//
// Sethumurugan, Yin and Sartori, "Designing a Cost-Effective Cache Replacement Policy using Machine Learning", HPCA
// 2021. This is the optimised form of its section IV-C: a 2-bit age ticks once in 8 misses to the set, and stands in
// for recency, with the lowest way breaking a tie.
//
// Our reading: RD starts at 0 and, as in figure 8, protects a line whose age equals it. RD is not capped, so from 3
// upwards it protects every line. A hit of any type sets the hit register and clears the age, but only loads and RFOs
// train RD. A miss counts when it is filled or bypassed, after its victim is chosen.
import { bitsFor, definePolicy, z } from "champsim-ts";
import { priorityParams, rlrHooks } from "./rlr/priorities.js";

export default definePolicy({
  name: "rlr",
  summary: "Protects lines up to a learnt reuse distance, then ranks them by hits and access type; no PC",
  paper: "Sethumurugan et al., HPCA 2021",
  usesPc: false,
  verification: "Each rule of the paper's figure 8 and section IV; RD adapts in both directions; storage as published",
  ownReading: "RD starts at 0 and is not capped; hits of every type set the hit register; core levels are quartiles",
  params: {
    ageBits: z.int().min(1).max(16).default(2).describe("width of each age counter"),
    missesPerTick: z.int().min(1).max(65536).default(8).describe("misses to a set for each step of its ages"),
    ...priorityParams,
  },
  create(context) {
    const { ageBits, missesPerTick } = context.params;
    const age = context.state.perLine("age", { bits: ageBits });
    const misses = context.state.perSet("misses", { bits: bitsFor(missesPerTick) });
    return rlrHooks(context, {
      age,
      hitBits: 1,
      advanceAges(set, isMiss) {
        if (!isMiss) return;
        misses.set(set, (misses.get(set) + 1) % missesPerTick);
        if (misses.get(set) === 0) age.addToSet(set, 1);
      },
      isNewer: (set, way, other) => age.get(set, way) < age.get(set, other),
    });
  },
});
