import { bitsFor, type Context } from "champsim-ts";

/** P_core of RLR's section IV-D. */
export interface CorePriority {
  of(set: number, way: number): number;
  onDemandHit(set: number, way: number): void;
  onAccess(): void;
}

const EPOCH = 2000;
const LEVELS = 4;

/**
 * Ranks the cores by the demand hits on their lines in the last 2,000 accesses. The paper has four cores and four
 * levels; here a core's level is the quarter of the ranking that it falls in, and equal counts share the lower level.
 */
export function corePriority({ cache, state, lines, report }: Context): CorePriority {
  const { cores } = cache;
  state.modelled("owner", { entries: cache.sets * cache.ways, bits: bitsFor(cores) });
  const hits = state.perCore("coreHits", { bits: 12 });
  const levels = state.perCore("corePriority", { bits: bitsFor(LEVELS) });
  const accesses = state.register("coreEpoch", { bits: bitsFor(EPOCH + 1) });
  for (let core = 0; core < cores; core++) report.series(`corePriority[${core}]`, () => levels.get(core));

  return {
    of: (set, way) => levels.get(lines.core(set, way)),
    onDemandHit: (set, way) => void hits.increment(lines.core(set, way)),
    onAccess() {
      if (accesses.increment() < EPOCH) return;
      for (let core = 0; core < cores; core++) {
        let behind = 0;
        for (let other = 0; other < cores; other++) if (hits.get(other) < hits.get(core)) behind++;
        levels.set(core, Math.floor((LEVELS * behind) / cores));
      }
      hits.fill(0);
      accesses.set(0);
    },
  };
}
