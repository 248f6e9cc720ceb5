// LRU with the optimal bypass: a miss stays out if its next use is no earlier than that of the line LRU would evict.
// It shows how much of the gap to `opt-bypass` bypassing alone can close.
//
// LRU+OB in Li, Tong, Xie, Lu and Cheng, "Optimal Bypass Monitor for High Performance Last-level Caches", PACT 2012.
// A writeback is always installed, and a free way is always taken.
import { definePolicy, NextUses, policyParam } from "champsim-ts";
import lru from "champsim-ts/policies/lru";

export default definePolicy({
  name: "lru-opt-bypass",
  summary: "Oracle: LRU, but leaves out a block that is needed no sooner than LRU's victim",
  paper: "Li et al., PACT 2012",
  usesPc: false,
  verification: "Equals an independent model on random streams; the paper's thrashing pattern (figure 3)",
  needs: { future: true },
  params: { base: policyParam(lru, "the policy that picks victims") },
  create({ params, cache, use }) {
    const base = use(params.base);
    const nextUses = new NextUses(cache);
    return {
      ...base,
      bypass: (access) =>
        access.mayBypass && !access.hasFreeWay && access.nextUse >= nextUses.get(access.set, base.victim(access)),
      onHit(access, way) {
        nextUses.note(access, way);
        base.onHit(access, way);
      },
      onFill(access, way) {
        nextUses.note(access, way);
        base.onFill(access, way);
      },
    };
  },
});
