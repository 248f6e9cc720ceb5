/** A reuse-distance distribution (RDD). Distances are in accesses to the set; an immediate reuse has distance 1. */
export interface ReuseDistances {
  /** `counts[k]` accesses were reused at a distance from `k * step + 1` to `(k + 1) * step`. */
  readonly counts: ArrayLike<number>;
  readonly step: number;
  /** All the accesses followed, including those reused further off or never. */
  readonly total: number;
}

/** What protecting every line for `distance` accesses would bring. */
export interface Protection {
  readonly distance: number;
  readonly hits: number;
  /** The accesses to its set that each line would stay for, summed over the lines. */
  readonly occupancy: number;
  /** E(dp), the hits for each unit of occupancy. Times the ways it estimates the hit rate, and may pass 1 if all fits. */
  readonly e: number;
}

/**
 * The hit-rate model of PDP (Duong et al., MICRO 2012, equation 1), at every multiple of the RDD's step. A line reused
 * within the distance hits, and stays until then. Any other stays for the distance, and `ways` accesses more.
 */
export function protectionModel({ counts, step, total }: ReuseDistances, ways: number): Protection[] {
  let hits = 0;
  let occupancyOfHits = 0;
  return Array.from(counts, (count, index) => {
    const distance = (index + 1) * step;
    hits += count;
    occupancyOfHits += count * distance;
    // Reuses of accesses made before counting began can outnumber the total.
    const occupancy = occupancyOfHits + Math.max(0, total - hits) * (distance + ways);
    return { distance, hits, occupancy, e: hits === 0 ? 0 : hits / occupancy };
  });
}
