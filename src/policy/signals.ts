import type { Access } from "./access.js";

/**
 * What a policy may ask its host for with `signal(name)`. Cycles are those of its own cache. The three about one miss
 * answer from `bypass` to `onFill` or `onBypass`, and are 0 for a writeback.
 */
export interface Signals {
  /** Cycles since the first miss of this line. */
  missLatency(access: Access): number;
  /** The same, with each cycle shared among the core's outstanding misses: the MLP cost of Qureshi et al., ISCA 2006. */
  missCost(access: Access): number;
  /** The same, without the cycles in which the core had a look-up going: CARE's pure miss contribution. */
  pureMissCost(access: Access): number;
  /** A running count of the cycles in which this core has had a look-up going or a miss outstanding. */
  activeCycles(access: Access): number;
  /** The cache's outstanding misses, each from its tag check until its fill is done. */
  mshrsInUse(): number;
  /** The share of memory's peak bandwidth that was in use over its last 4096 cycles, from 0 to 1. */
  memoryLoad(access: Access): number;
  /** Whether the request came from an L1I. */
  isInstruction(access: Access): boolean;
  /** Whether a prefetch filled the line, and no demand has hit it. In `onHit` and `onEvict` it is as it was before. */
  isUnusedPrefetch(set: number, way: number): boolean;
}
