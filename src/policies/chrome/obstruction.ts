// A core is obstructed if, over the last period, its C-AMAT at this cache was above memory's latency. C-AMAT is the
// cycles in which it had a lookup going or a miss outstanding, over its accesses.
import type { Access, Context } from "champsim-ts";

const PERIOD = 100_000;

export interface ObstructionMonitor {
  /** 1 or 0 for each core. */
  readonly obstructed: { get(core: number): number };
  lookUp(access: Access): void;
  /** At a fill or a bypass, where a period may end. */
  arrive(access: Access): void;
}

export function obstructionMonitor({
  state,
  params,
  signal,
}: Context<{ obstruction: boolean; memoryLatency: number }>): ObstructionMonitor {
  if (!params.obstruction) return { obstructed: { get: () => 0 }, lookUp() {}, arrive() {} };
  const activeCycles = signal("activeCycles");
  const began = state.perCore("period's first cycle", { bits: 48 });
  const activeBefore = state.perCore("active cycles before the period", { bits: 48 });
  const accesses = state.perCore("period's accesses", { bits: 32 });
  const obstructed = state.perCore("obstructed", { bits: 1 });
  return {
    obstructed,
    lookUp: ({ core }) => void accesses.increment(core),
    arrive(access) {
      const { core, cycle } = access;
      if (cycle - began.get(core) < PERIOD) return;
      const active = activeCycles(access);
      obstructed.set(core, active - activeBefore.get(core) > params.memoryLatency * accesses.get(core) ? 1 : 0);
      began.set(core, cycle);
      activeBefore.set(core, active);
      accesses.set(core, 0);
    },
  };
}
