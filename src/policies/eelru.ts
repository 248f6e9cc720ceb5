// Early-eviction LRU. A queue longer than the set shows at which recency positions blocks come back, evicted ones too.
// If many come back just beyond the set's M ways, it pays to evict the e-th most recent line, so that older ones last
// until position l. Of the reuses between e and l it then hits (M - e) / (l - e), and LRU hits those up to M. The
// policy takes the e and l with the largest gain, and is LRU when none gains.
//
// Smaragdakis, Kaplan and Wilson, "EELRU: Simple and Effective Adaptive Page Replacement", SIGMETRICS 1999, adapted to
// a set-associative cache as the PDP paper's section 5 describes: a queue for each set, global counters, l up to 256.
//
// We did not have the original's full text. Our own reading: every pair of e and l is tried, every 32K accesses, after
// which the counters are halved. A writeback hit is not a use, and a writeback fill is not counted as a reuse.
import { type Access, bitsFor, definePolicy, RecencyStack, z } from "champsim-ts";
import { RecencyQueues } from "./eelru/recency-queues.js";
import { accessEpochs } from "./shared/epochs.js";

export default definePolicy({
  name: "eelru",
  summary: "LRU that evicts a recent line instead while many blocks come back just too late",
  paper: "Smaragdakis et al., SIGMETRICS 1999",
  usesPc: false,
  verification: "Reaches the optimal hit rate on a loop that thrashes LRU, and returns to LRU when the loop fits",
  ownReading:
    "The set-associative form that the PDP paper outlines; the interval, decay and choice of e and l are ours",
  params: {
    depth: z.int().min(2).max(1024).default(256).describe("the latest eviction point, and the length of each queue"),
    interval: z
      .int()
      .min(1)
      .max(2 ** 28)
      .default(32 * 1024)
      .describe("accesses between choices of the eviction points"),
  },
  create(context) {
    const { params, state, cache, lines, report } = context;
    const { depth, interval } = params;
    const { ways } = cache;
    context.require(depth > ways, `its queues (depth=${depth}) must be longer than the ways`);
    const recency = new RecencyStack(state, cache);
    const queues = new RecencyQueues(context, depth);
    const reuses = state.table("reuses", depth, { bits: bitsFor(2 * interval) });
    /** Both are 0 while the policy is plain LRU. */
    const early = state.register("early", { bits: bitsFor(ways) });
    const late = state.register("late", { bits: bitsFor(depth + 1) });
    const epochEnds = accessEpochs(context, interval, "it was plain LRU");
    report.series("early", () => early.get());
    report.series("late", () => late.get());

    function choosePoints(): void {
      const upTo = [0];
      for (let index = 0; index < depth; index++) {
        upTo.push(upTo[index] + reuses.get(index));
        reuses.set(index, reuses.get(index) >> 1);
      }
      let best = 0;
      early.set(0);
      late.set(0);
      for (let e = 1; e < ways; e++) {
        for (let l = ways + 1; l <= depth; l++) {
          const gain = ((upTo[l] - upTo[e]) * (ways - e)) / (l - e) - (upTo[ways] - upTo[e]);
          if (gain <= best) continue;
          best = gain;
          early.set(e);
          late.set(l);
        }
      }
    }

    function use({ set, address, isWriteback }: Access): void {
      const position = queues.touch(set, address);
      if (position <= depth && !isWriteback) reuses.increment(position - 1);
      if (epochEnds()) choosePoints();
    }

    return {
      victim({ set, address }) {
        const oldest = recency.leastRecent(set);
        const l = late.get();
        if (l === 0) return oldest;
        // The oldest line goes once it has passed the late point, or if this miss is about to push it past.
        const position = queues.positionOf(set, lines.address(set, oldest), l);
        if (position > l || (position === l && queues.positionOf(set, address, l) > l)) return oldest;
        return recency.wayAt(set, early.get() - 1);
      },
      onHit(access, way) {
        if (access.isWriteback) return;
        recency.promote(access.set, way);
        use(access);
      },
      onFill(access, way) {
        recency.promote(access.set, way);
        use(access);
      },
      onBypass: use,
    };
  },
});
