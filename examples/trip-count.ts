// A policy for an exclusive LLC. Three bits travel with each block, and a block that was used once and has never hit
// stays out of a full set.
import { definePolicy, rrip } from "champsim-ts";

export default definePolicy({
  name: "trip-count",
  needs: { exclusive: true },
  create({ state, block }) {
    const { rrpv, long, hooks } = rrip(state, 2);
    const hasHit = block.carry("has hit", { bits: 1, keptIn: "private" });
    const uses = block.useCount("uses", 2);
    return {
      ...hooks,
      onHit: () => hasHit.set(1),
      bypass: ({ hasFreeWay }) => !hasFreeWay && hasHit.get() === 0 && uses.get() <= 1,
      onFill: ({ set }, way) => rrpv.set(set, way, hasHit.get() === 1 ? 0 : long),
    };
  },
});
