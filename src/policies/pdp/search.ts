// The search for protecting distances: PDP's section 2.4 for one core, and its heuristic of section 4 for several.
import type { Protection } from "champsim-ts";

/** One core's model, at each distance that it may be given. */
type Curve = readonly Protection[];

const PEAKS_TRIED = 3;

/** The places of the highest local maxima of E, best first. Of equals, the shorter distance comes first. */
function peaksOf(curve: Curve): number[] {
  const e = (index: number): number => curve[index]?.e ?? -1;
  return [...curve.keys()]
    .filter((index) => e(index) > e(index - 1) && e(index) >= e(index + 1))
    .sort((a, b) => e(b) - e(a))
    .slice(0, PEAKS_TRIED);
}

/** Moves from `start` to the nearest local maximum of `score`. */
function climb(start: number, length: number, score: (index: number) => number): number {
  let index = start;
  while (index + 1 < length && score(index + 1) > score(index)) index++;
  while (index > 0 && score(index - 1) > score(index)) index--;
  return index;
}

/**
 * A distance for each core, to maximise Em: all their hits over all their occupancy (equation 2). Cores join in order
 * of their best E. The newcomer, and then each earlier core, moves to the best point near one of its own peaks.
 */
export function protectingDistances(curves: readonly Curve[]): number[] {
  const threads = curves.map((curve) => {
    const peaks = peaksOf(curve);
    return { curve, peaks, choice: curve[peaks[0]] };
  });
  const joined: typeof threads = [];
  for (const newcomer of threads.toSorted((a, b) => b.choice.e - a.choice.e)) {
    joined.unshift(newcomer);
    for (const thread of joined) {
      const { curve, peaks } = thread;
      const others = joined.filter((other) => other !== thread);
      const hits = others.reduce((sum, { choice }) => sum + choice.hits, 0);
      const occupancy = others.reduce((sum, { choice }) => sum + choice.occupancy, 0);
      const em = (index: number): number => (hits + curve[index].hits) / (occupancy + curve[index].occupancy || 1);
      const summits = peaks.map((peak) => climb(peak, curve.length, em));
      thread.choice = curve[summits.reduce((best, index) => (em(index) > em(best) ? index : best))];
    }
  }
  return threads.map(({ choice }) => choice.distance);
}
