// FLEXclusion runs the LLC as an exclusive cache while the extra capacity saves misses, and otherwise as a
// non-inclusive one, which is spared the writes of clean victims. A few sets always use each mode, and registers
// count their look-ups, misses and writes.
//
// Sim, Lee, Qureshi and Kim, "FLEXclusion: Balancing Cache Capacity and On-Chip Bandwidth via Flexible Exclusion",
// ISCA 2012. We had its abstract, and the FILM paper's account, which names an aggressive and a bypass mode. The epoch
// and the thresholds are ours, and so is the bypass mode: when hardly anything hits, only dirty blocks are installed.
import { bitsFor, definePolicy, SampledSets, z } from "champsim-ts";
import { servedRrip } from "./exclusive/served-rrip.js";

const Mode = { Exclusive: 0, NonInclusive: 1, Bypass: 2 } as const;

export default definePolicy({
  name: "flexclusion",
  summary: "Exclusive LLC: turns non-inclusive when exclusion saves few misses, to save writes",
  paper: "Sim et al., ISCA 2012",
  usesPc: false,
  verification: "Takes each of its three modes on a pattern that calls for it",
  ownReading: "Built from the abstract and the FILM paper's account: the epoch, thresholds and bypass mode are ours",
  params: {
    leaders: z.int().min(1).default(16).describe("sets dedicated to each of the two modes"),
    epoch: z
      .int()
      .min(2)
      .max(2 ** 20)
      .default(1024)
      .describe("look-ups in those sets between two choices"),
    margin: z.number().min(0).max(1).default(0.02).describe("the gain in hit rate that is worth the traffic"),
    bypassMode: z.boolean().default(true).describe("install no clean block while the hit rate is under the margin"),
  },
  needs: { copies: true },
  create(context) {
    const { params, state, cache, block, report, require } = context;
    require(cache.sets >= 4, "it needs at least 4 sets");
    const { rrpv, long, hooks, sfl3 } = servedRrip(context, "private");
    const leaders = new SampledSets(cache, 2 * Math.min(params.leaders, cache.sets / 4));
    const bits = bitsFor(params.epoch) + 1;
    const misses = state.table("misses", 2, { bits });
    const writes = state.table("writes", 2, { bits });
    const lookUps = state.table("look-ups", 2, { bits });
    const followerMode = state.register("mode", { bits: 2, initial: Mode.Exclusive });
    report.series("mode", () => followerMode.get());

    /** The mode that a leader set always uses, or -1. */
    const leaderMode = (set: number): number => (leaders.indexOf(set) < 0 ? -1 : leaders.indexOf(set) & 1);
    const modeOf = (set: number): number => (leaderMode(set) < 0 ? followerMode.get() : leaderMode(set));
    const rate = (counts: typeof misses, mode: number): number => counts.get(mode) / Math.max(1, lookUps.get(mode));

    function bestMode(): number {
      const exclusiveMisses = rate(misses, Mode.Exclusive);
      if (params.bypassMode && 1 - exclusiveMisses < params.margin) return Mode.Bypass;
      if (rate(misses, Mode.NonInclusive) - exclusiveMisses > params.margin) return Mode.Exclusive;
      return rate(writes, Mode.NonInclusive) < rate(writes, Mode.Exclusive) ? Mode.NonInclusive : Mode.Exclusive;
    }

    function countLookUp(set: number, missed: boolean): void {
      const mode = leaderMode(set);
      if (mode < 0) return;
      if (missed) misses.increment(mode);
      if (lookUps.increment(mode) + lookUps.get(1 - mode) < params.epoch) return;
      followerMode.set(bestMode());
      for (const counts of [misses, writes, lookUps]) counts.fill(0);
    }

    function countWrite(set: number): void {
      if (leaderMode(set) >= 0) writes.increment(leaderMode(set));
    }

    return {
      ...hooks,
      keepOnHit: ({ set }) => modeOf(set) !== Mode.Exclusive,
      fillOnMiss: ({ set }) => modeOf(set) === Mode.NonInclusive,
      bypass: ({ set, mayBypass }) => mayBypass && modeOf(set) !== Mode.Exclusive && !block.isDirty,
      onMiss: ({ set }) => countLookUp(set, true),
      onHit(access, way) {
        if (access.isWriteback) {
          if (block.isDirty) countWrite(access.set);
          return;
        }
        hooks.onHit(access, way);
        sfl3.set(1);
        countLookUp(access.set, false);
      },
      onFill({ set }, way) {
        rrpv.set(set, way, sfl3.get() === 1 ? 0 : long);
        countWrite(set);
      },
    };
  },
});
