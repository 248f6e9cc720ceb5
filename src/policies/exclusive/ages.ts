// The 2-bit ages of Gaur et al. (ISCA 2011), section 3.3, and the trip count that chooses among them.
import type { Access, Block, Grid, State, Travelling } from "champsim-ts";

export const OLDEST = 3;

/** The line of least age goes, and the others' ages fall by as much. Add an `onFill` that gives the new line its own. */
export function ages(state: State): {
  age: Grid;
  hooks: { victim(access: Access): number; onEvict(access: Access, way: number): void };
} {
  const age = state.perLine("age", { bits: 2 });
  return {
    age,
    hooks: {
      victim: ({ set }) => age.firstSmallest(set),
      onEvict: ({ set }, way) => age.addToSet(set, -age.get(set, way)),
    },
  };
}

/** TC: 1 for a block that was recalled from the LLC, which the caller's `onHit` sets. The LLC need not store it. */
export function tripCount(block: Block): Travelling {
  return block.carry("tc", { bits: 1, keptIn: "private" });
}

/** 16 sets in 1024, shared out among the threads. */
export function samplesPerThread(sets: number, threads: number): number {
  return 2 ** Math.max(0, Math.floor(Math.log2(sets / 64 / threads)));
}
