// The fewest demand misses. Belady's optimum also keeps lines for prefetches and writebacks to hit, though those would
// bring the line back at no cost to the core. Here such a line counts as dead, and goes before any that a load or an
// RFO needs next. The price is more misses of the other types.
//
// After Demand-MIN in Jain and Lin, "Rethinking Belady's Algorithm to Accommodate Prefetching", ISCA 2018. It treats
// writebacks and page walks like prefetches, since MPKI counts none of them, and it bypasses, so that it bounds every
// policy.
import { type Access, definePolicy, NextUses, z } from "champsim-ts";

/** Beyond any position in a stream. Dead lines keep their order, so the one that returns soonest stays longest. */
const AFTER_ALL_DEMANDS = 2 ** 48;

const need = ({ nextUse, nextUseIsDemand }: Access): number =>
  nextUseIsDemand ? nextUse : AFTER_ALL_DEMANDS + nextUse;

export default definePolicy({
  name: "opt-demand",
  summary: "Oracle: the fewest demand misses, by giving up lines that a prefetch or writeback will bring back",
  paper: "Jain and Lin, ISCA 2018",
  usesPc: false,
  verification: "Equals an exhaustive search on small streams with prefetches and writebacks",
  needs: { future: true },
  params: { bypass: z.boolean().default(true).describe("leave out a block that is needed later than every line") },
  create({ params, cache }) {
    const needs = new NextUses(cache);
    return {
      bypass: (access) =>
        params.bypass &&
        access.mayBypass &&
        !access.hasFreeWay &&
        need(access) >= needs.get(access.set, needs.furthest(access.set)),
      victim: ({ set }) => needs.furthest(set),
      onHit: (access, way) => needs.note(access, way, need(access)),
      onFill: (access, way) => needs.note(access, way, need(access)),
    };
  },
});
