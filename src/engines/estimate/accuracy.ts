// The mean error of the difference between two policies' speed-ups, for each kind of machine: see docs/estimate.md, and
// bench/studies/accuracy.ts to measure it again. A smaller difference is too close to call.
import type { ResolvedMachine } from "../../inputs/machines/resolve-machine.js";

/** Of a speed-up over LRU on the general model, which is its larger error, and of every result that states none. */
export const SPEEDUP_ERROR = 0.013;
/** `plain` leaves out the programs on which no policy changes anything. */
const FOLLOWING_CHAMPSIM = { plain: 0.006, prefetching: 0.007, mix: 0.025 };

export function speedupErrorOf({ follows, l1i, l1d, l2 }: ResolvedMachine, traces: number): number {
  const { plain, prefetching, mix } = FOLLOWING_CHAMPSIM;
  const following = [l1i, l1d, l2].some(({ prefetcher }) => prefetcher !== "none") ? prefetching : plain;
  const alone = follows ? following : SPEEDUP_ERROR;
  // The general model's mixes were not measured, and it is the rougher of the two.
  return traces > 1 ? Math.max(alone, mix) : alone;
}
