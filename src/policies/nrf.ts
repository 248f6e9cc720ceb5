// Not recently filled: NRU for an exclusive LLC, where a hit takes the line away, so only a fill can set its bit.
// When every bit of a set is 1, all but the newest are cleared.
//
// The baseline of Gaur, Chaudhuri and Subramoney, "Bypass and Insertion Algorithms for Exclusive Last-level Caches",
// ISCA 2011, section 1.
import { definePolicy } from "champsim-ts";

export default definePolicy({
  name: "nrf",
  summary: "Exclusive LLC: evicts the first line that was not recently filled",
  paper: "Gaur et al., ISCA 2011",
  usesPc: false,
  verification: "Victims worked out from the paper's rule",
  needs: { exclusive: true },
  create({ state }) {
    const age = state.perLine("age", { bits: 1 });
    return {
      victim: ({ set }) => age.firstSmallest(set),
      onFill({ set }, way) {
        age.set(set, way, 1);
        if (age.find(set, 0) >= 0) return;
        age.fillSet(set, 0);
        age.set(set, way, 1);
      },
    };
  },
});
