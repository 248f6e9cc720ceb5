// Query-based selection, for an inclusive LLC. A line that keeps hitting in a private cache looks idle to the LLC, and
// evicting it costs the core its copy. So the LLC first asks whether a private cache holds its victim. If one does, that
// line becomes the most recent, and the LLC asks about the next.
//
// Jaleel, Borch, Bhandaru, Steely and Emer, "Achieving Non-Inclusive Cache Performance with Inclusive Caches: Temporal
// Locality Aware (TLA) Cache Management Policies", MICRO 2010. We had only its abstract, so all of this is our reading.
// The base policy is LRU. A query goes to every L1 and L2 and takes no time. When the queries run out, the next line
// goes unasked; if every line is held, that is the least recent.
import { definePolicy, RecencyStack, z } from "champsim-ts";

export default definePolicy({
  name: "qbs",
  summary: "LRU for an inclusive LLC that spares the lines which a private cache holds",
  paper: "Jaleel et al., MICRO 2010",
  usesPc: false,
  verification: "Worked examples; no back-invalidation while a set has a line that no private cache holds",
  ownReading: "All of it, without the paper's text: LRU as the base, and queries that take no time",
  params: {
    queries: z.int().min(1).describe("the most lines asked about for one miss (default: all of the set)"),
    promoteWritebacks: z.boolean().describe("whether a writeback hit counts as a use (default: the machine's)"),
  },
  defaults: ({ cache, machine }) => ({ queries: cache.ways, promoteWritebacks: machine.lruPromotesWritebacks }),
  create({ params, state, cache, machine, lines, report }) {
    const recency = new RecencyStack(state, cache);
    const queries = machine.inclusive ? params.queries : 0;
    const spared = report.counter("spared lines");
    report.warning(() =>
      machine.inclusive
        ? undefined
        : 'It asks only an inclusive LLC, so it ran as lru. Use a machine with "inclusion: inclusive".',
    );
    return {
      victim({ set }) {
        let way = recency.leastRecent(set);
        for (let left = queries; left > 0 && way >= 0 && lines.isInPrivateCache(set, way); left--) {
          way = recency.above(set, way);
        }
        return way >= 0 ? way : recency.leastRecent(set);
      },
      onEvict({ set }, way) {
        // Every line below the victim was asked about, and spared.
        for (let below = recency.leastRecent(set); below !== way; below = recency.leastRecent(set)) {
          recency.promote(set, below);
          spared.add();
        }
      },
      onFill: ({ set }, way) => recency.promote(set, way),
      onHit(access, way) {
        if (params.promoteWritebacks || !access.isWriteback) recency.promote(access.set, way);
      },
    };
  },
});
