// Static re-reference interval prediction. A new line is predicted to return late, and a line that hits to return
// soon, so a scan passes through without flushing the lines in use.
//
// Jaleel, Theobald, Steely and Emer, "High Performance Cache Replacement Using Re-Reference Interval Prediction
// (RRIP)", ISCA 2010. The paper does not single out writebacks, and neither does this.
import { definePolicy, rrip, z } from "champsim-ts";

export default definePolicy({
  name: "srrip",
  summary: "Inserts with a long re-reference prediction and promotes on a hit, which resists scans",
  paper: "Jaleel et al., ISCA 2010",
  usesPc: false,
  verification: "The paper's worked example (figure 3)",
  setLocalVictim: true,
  params: {
    bits: z.int().min(1).max(8).default(2).describe("width of each RRPV"),
    promotion: z.enum(["hit", "frequency"]).default("hit").describe("a hit clears the RRPV, or lowers it by one"),
  },
  create({ params, state }) {
    const { rrpv, long, hooks } = rrip(state, params.bits);
    return {
      ...hooks,
      onFill: ({ set }, way) => rrpv.set(set, way, long),
      onHit: params.promotion === "hit" ? hooks.onHit : ({ set }, way) => rrpv.decrement(set, way),
      // Only a wrapper bypasses. It has searched for a victim by then, and the search ages the set.
      onBypass: (access) => hooks.onEvict(access, hooks.victim(access)),
    };
  },
});
