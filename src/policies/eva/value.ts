// The economic value added of a line, by class and age, from how lifetimes have ended.

/** How many of one class's lifetimes ended at each age. A lifetime runs from a fill or hit to the next hit or eviction. */
export interface Lifetimes {
  readonly hits: readonly number[];
  readonly evictions: readonly number[];
}

interface Outlook {
  readonly missRate: number;
  /** Of the current lifetime only. */
  readonly eva: number;
}

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/** What a line of each age can expect. An age that no line has reached counts as average, so it gets explored. */
function outlooks({ hits, evictions }: Lifetimes, missRate: number, costPerAge: number): Outlook[] {
  const byAge: Outlook[] = [];
  let hitsAhead = 0;
  let endsAhead = 0;
  let timeAhead = 0;
  for (let age = hits.length - 1; age >= 0; age--) {
    const ends = hits[age] + evictions[age];
    // A lifetime that ends at this age has on average half of a step still to run.
    timeAhead += endsAhead + ends / 2;
    hitsAhead += hits[age];
    endsAhead += ends;
    byAge.push(
      endsAhead === 0
        ? { missRate, eva: 0 }
        : { missRate: 1 - hitsAhead / endsAhead, eva: (hitsAhead - costPerAge * timeAhead) / endsAhead },
    );
  }
  return byAge.reverse();
}

/**
 * EVA by age for lines that have not been reused, and for those that have: a line's expected hits, less the hits that
 * an average line would earn in the time that it stays. `linesPerAge` is the ways over the set accesses in an age step.
 */
export function economicValues(fresh: Lifetimes, reused: Lifetimes, linesPerAge: number): number[][] {
  const evictions = sum(fresh.evictions) + sum(reused.evictions);
  const missRate = evictions / (evictions + sum(fresh.hits) + sum(reused.hits) || 1);
  const classes = [fresh, reused].map((lifetimes) => outlooks(lifetimes, missRate, (1 - missRate) / linesPerAge));
  // A hit starts a reused lifetime, which may lead to another: a geometric series. One added eviction keeps it finite.
  const reusedMissRate = (sum(reused.evictions) + 1) / (sum(reused.evictions) + sum(reused.hits) + 1);
  const laterLifetimes = classes[1][0].eva / reusedMissRate;
  return classes.map((byAge) => byAge.map((outlook) => outlook.eva + (missRate - outlook.missRate) * laterLifetimes));
}
