// Least recently filled, approximated: each fill takes the highest age and lowers the others', so two bits tell the
// last three fills of a set apart. Among the older lines the first way goes.
//
// Gaur, Chaudhuri and Subramoney, "Bypass and Insertion Algorithms for Exclusive Last-level Caches", ISCA 2011,
// section 5.1.
import { definePolicy, z } from "champsim-ts";

export default definePolicy({
  name: "lrf",
  summary: "Exclusive LLC: spares the last few fills of a set",
  paper: "Gaur et al., ISCA 2011",
  usesPc: false,
  verification: "Victims worked out from the paper's rule",
  params: { bits: z.int().min(1).max(8).default(2).describe("width of each age") },
  needs: { exclusive: true },
  create({ params, state }) {
    const age = state.perLine("age", { bits: params.bits });
    return {
      victim: ({ set }) => age.firstSmallest(set),
      onFill({ set }, way) {
        age.addToSet(set, -1);
        age.set(set, way, age.max);
      },
    };
  },
});
