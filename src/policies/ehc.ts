// Expected hit count. When a set holds no cache-averse line, Hawkeye can only evict its oldest. EHC also counts down
// the hits that each line is still expected to bring, and then evicts the line with the lowest count minus RRPV.
//
// Vakil Ghahani et al., "Making Belady-Inspired Replacement Policies More Effective Using Expected Hit Count", 2018.
// The paper motivates a count for each memory region, but its design gives every new line the same count, one (section
// 3.2). It does not mention writebacks: here one that hits uses up no expected hit, since Hawkeye ignores it too.
import { type Access, definePolicy, z } from "champsim-ts";
import { AVERSE, createHawkeye, hawkeyeDefaults, hawkeyeParams } from "champsim-ts/policies/hawkeye";

export default definePolicy({
  name: "ehc",
  summary: "Hawkeye, choosing among cache-friendly lines by the hits still expected of them",
  paper: "Vakil Ghahani et al., 2018",
  usesPc: true,
  verification: "The paper's victim rule (section 3.2) and its 12 KB, on a Hawkeye that matches its authors' C++",
  ownReading: "A writeback hit uses up no expected hit",
  params: {
    expectedHits: z.int().min(0).max(7).default(1).describe("the hits expected of a new line"),
    ...hawkeyeParams,
  },
  defaults: hawkeyeDefaults,
  needs: { victimWhileFree: true },
  setLocalVictim: true,
  create(context) {
    const { expectedHits } = context.params;
    const { ways } = context.cache;
    const { rrpv, hooks: hawkeye } = createHawkeye(context);
    const furtherHits = context.state.perLine("expected further hits", { bits: 3 });

    function choose({ set }: Access, spared: number): number {
      let victim = 0;
      let lowest = furtherHits.max + 1;
      for (let way = 0; way < ways; way++) {
        if (way === spared) continue;
        const age = rrpv.get(set, way);
        if (age === AVERSE) return way;
        const worth = furtherHits.get(set, way) - age;
        if (worth >= lowest) continue;
        victim = way;
        lowest = worth;
      }
      return victim;
    }

    return {
      ...hawkeye,
      victim: (access) => choose(access, -1),
      nextVictim: choose,
      onHit(access, way) {
        hawkeye.onHit(access, way);
        if (!access.isWriteback) furtherHits.decrement(access.set, way);
      },
      onFill(access, way) {
        hawkeye.onFill(access, way);
        furtherHits.set(access.set, way, expectedHits);
      },
    };
  },
});
