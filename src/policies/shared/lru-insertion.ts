// The policies that differ from LRU only in where they insert.
import { type Access, bitsFor, type Context, type Hooks, RecencyStack } from "champsim-ts";

/** `atLru` is called once for each miss, and picks the LRU or the MRU position. */
export function lruInsertion(
  { params: { promoteWritebacks }, state, cache }: Context<{ promoteWritebacks: boolean }>,
  atLru: (access: Access) => boolean,
): Hooks {
  const recency = new RecencyStack(state, cache);
  return {
    victim: ({ set }) => recency.leastRecent(set),
    nextVictim: ({ set }, spared) => recency.leastRecent(set, spared),
    onHit(access, way) {
      if (promoteWritebacks || !access.isWriteback) recency.promote(access.set, way);
    },
    onFill(access, way) {
      if (atLru(access)) recency.demote(access.set, way);
      else recency.promote(access.set, way);
    },
    // A miss that a wrapper keeps out is still a miss.
    onBypass: (access) => void atLru(access),
  };
}

/** BIPCTR. Returns a function to call on every miss, which is false once in `throttle` calls. */
export function bimodalCounter({ params: { throttle }, state }: Context<{ throttle: number }>): () => boolean {
  const bipctr = state.register("bipctr", { bits: bitsFor(throttle) });
  return () => {
    bipctr.set((bipctr.get() + 1) % throttle);
    return bipctr.get() !== 0;
  };
}
