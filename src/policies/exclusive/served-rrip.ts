// RRIP for an exclusive LLC, from Jaleel et al. (HPCA 2015) as section II of the FILM paper describes it. A hit takes
// the line away, so its promotion travels with the block, in a "serviced from L3" bit.
import { type Context, type Rrip, rrip, type Travelling } from "champsim-ts";

/** The width that the FILM paper gives every policy. */
const RRPV_BITS = 3;

/**
 * The caller's `onHit` sets `sfl3`, and its `onFill` inserts such a block at 0. `keptIn: "all"` lets it tell, when a
 * line is evicted, whether the block ever hit.
 */
export function servedRrip({ state, block }: Context, keptIn: "all" | "private"): Rrip & { sfl3: Travelling } {
  return { ...rrip(state, RRPV_BITS), sfl3: block.carry("sfl3", { bits: 1, keptIn }) };
}
