export interface Counter {
  add(amount?: number): void;
}

/** What a policy publishes to results and reports. None of it counts as storage, and none may steer the policy. */
export interface Report {
  /** A count of events after warm-up. */
  counter(name: string): Counter;
  /** A value to follow over the run, such as a selector. The host calls `read` now and then. */
  series(name: string, read: () => number): void;
  /** Called when the run ends; text that it returns becomes a warning on the result. */
  warning(check: () => string | undefined): void;
  /** From `onHit`, `onFill` or `onBypass`: whether the policy predicts that this block is now dead. */
  prediction(dead: boolean): void;
}

export interface Series {
  name: string;
  /** Pairs of a position in the stream of requests (warm-up included) and the value then. */
  points: [number, number][];
}

export interface Published {
  counters: Record<string, number>;
  series: Series[];
  warnings: string[];
}

const MOST_POINTS = 128;

class Tally implements Counter {
  count = 0;

  add(amount = 1): void {
    this.count += amount;
  }
}

/** The host's side of a `Report`. */
export class ReportLog {
  /** The latest prediction. A host that wants it clears it before each access. */
  predictedDead: boolean | undefined = undefined;
  /** The series' current values, for a host that samples them on a schedule of its own. */
  readonly readers = new Map<string, () => number>();
  private readonly tallies = new Map<string, Tally>();
  private readonly checks: (() => string | undefined)[] = [];
  private samples: { accesses: number; values: number[] }[] = [];
  private spacing = 1;

  /** `onMeasuring` clears whatever else the host counts from the end of warm-up. */
  constructor(private readonly onMeasuring?: () => void) {}

  /** The policy's side. A wrapped policy's names take `prefix`. */
  scope(prefix: string): Report {
    return {
      counter: (name) => {
        const tally = this.tallies.get(prefix + name) ?? new Tally();
        this.tallies.set(prefix + name, tally);
        return tally;
      },
      series: (name, read) => void this.readers.set(prefix + name, read),
      warning: (check) => void this.checks.push(check),
      prediction: (dead) => {
        this.predictedDead = dead;
      },
    };
  }

  /** Call when warm-up ends. */
  startMeasuring(): void {
    for (const tally of this.tallies.values()) tally.count = 0;
    this.onMeasuring?.();
  }

  /** Call after each batch. Points thin out as the run grows, so they stay few and evenly spread. */
  sample(accesses: number): void {
    if (this.readers.size === 0 || accesses < (this.samples.at(-1)?.accesses ?? 0) + this.spacing) return;
    this.samples.push({ accesses, values: [...this.readers.values()].map((read) => read()) });
    if (this.samples.length <= MOST_POINTS) return;
    this.samples = this.samples.filter((_, index) => index % 2 === 0);
    this.spacing = (2 * accesses) / MOST_POINTS;
  }

  publish(): Published {
    return {
      counters: Object.fromEntries([...this.tallies].map(([name, { count }]) => [name, count])),
      series: [...this.readers.keys()].map((name, index) => ({
        name,
        points: this.samples
          .map(({ accesses, values }): [number, number] => [accesses, values[index]])
          .filter(([, value]) => Number.isFinite(value)),
      })),
      warnings: this.checks.flatMap((check) => check() ?? []),
    };
  }
}
