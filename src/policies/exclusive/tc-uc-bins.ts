// The dead and live counters of Gaur et al. (ISCA 2011), section 3.1, and the tests that the paper makes of them.
import { bitsFor, type State, type Table } from "champsim-ts";

/** A bin is 4 * TC + UC. */
export const BINS = 8;
export const USE_COUNTS = 4;

export interface BinsShape {
  readonly banks: number;
  readonly threads: number;
  readonly counterBits: number;
  /** N: the allocations to a bank's observers after which its counters are halved. */
  readonly period: number;
}

/** One group of eight bins for each thread in each bank. */
export class TcUcBins {
  private readonly threads: number;
  private readonly period: number;
  private readonly deadLessLive: Table;
  private readonly live: Table;
  /** Over the bins with UC > 0. The paper keeps each minimum and maximum; its tests use only their sum. */
  private readonly deadLessLiveRange: Table;
  private readonly liveRange: Table;
  private readonly deadLessLiveSum: Table;
  /** Over the bins with TC = 0 and UC > 0. */
  private readonly firstTripLiveSum: Table;
  private readonly allocations: Table;

  constructor(state: State, { banks, threads, counterBits: bits, period }: BinsShape) {
    const groups = banks * threads;
    this.threads = threads;
    this.period = period;
    this.deadLessLive = state.table("D-L", groups * BINS, { bits, signed: true });
    this.live = state.table("L", groups * BINS, { bits });
    this.deadLessLiveRange = state.table("max+min of D-L", groups, { bits: bits + 1, signed: true });
    this.liveRange = state.table("max+min of L", groups, { bits: bits + 1 });
    this.deadLessLiveSum = state.table("sum of D-L", groups, { bits: bits + 3, signed: true });
    this.firstTripLiveSum = state.table("sum of L", groups, { bits: bits + 2 });
    this.allocations = state.table("allocations", banks, { bits: bitsFor(period) });
  }

  /** An observer takes a block, which counts as dead until it hits. */
  allocate(group: number, bin: number): void {
    this.deadLessLive.increment(group * BINS + bin);
    const bank = Math.floor(group / this.threads);
    const allocations = (this.allocations.get(bank) + 1) % this.period;
    this.allocations.set(bank, allocations);
    if (allocations === 0) this.halve(bank);
    else this.summarise(group);
  }

  recall(group: number, bin: number): void {
    this.deadLessLive.add(group * BINS + bin, -2);
    this.live.increment(group * BINS + bin);
    this.summarise(group);
  }

  /** Formula 1. */
  suggestsBypass(group: number, bin: number): boolean {
    const deadLessLive = this.deadLessLive.get(group * BINS + bin);
    const live = this.live.get(group * BINS + bin);
    return (
      (2 * deadLessLive >= this.deadLessLiveRange.get(group) && 2 * live <= this.liveRange.get(group)) ||
      4 * deadLessLive >= 3 * this.deadLessLiveSum.get(group)
    );
  }

  /** For a bin with TC = 0: formula 2, or with UC = 0 its first half alone (section 3.4). */
  deservesAgeZero(group: number, bin: number, x: number): boolean {
    const live = this.live.get(group * BINS + bin);
    const seldomHits = this.deadLessLive.get(group * BINS + bin) > (x - 1) * live;
    return seldomHits && (bin === 0 || 4 * live < 3 * this.firstTripLiveSum.get(group));
  }

  /** 1 to 3: the place of a bin with TC = 0 and UC > 0 among those three, by L. More uses win a tie. */
  rankByLive(group: number, bin: number): number {
    const own = this.live.get(group * BINS + bin);
    let rank = 1;
    for (let other = 1; other < USE_COUNTS; other++) {
      const theirs = this.live.get(group * BINS + other);
      if (theirs < own || (theirs === own && other < bin)) rank++;
    }
    return rank;
  }

  private halve(bank: number): void {
    for (let group = bank * this.threads; group < (bank + 1) * this.threads; group++) {
      for (let index = group * BINS; index < (group + 1) * BINS; index++) {
        // Towards zero: a shift would leave a negative counter at -1 for ever.
        this.deadLessLive.set(index, (this.deadLessLive.get(index) / 2) | 0);
        this.live.set(index, this.live.get(index) >> 1);
      }
      this.summarise(group);
    }
  }

  private summarise(group: number): void {
    let mostDead = this.deadLessLive.min;
    let leastDead = this.deadLessLive.max;
    let mostLive = 0;
    let leastLive = this.live.max;
    let deadSum = 0;
    let liveSum = 0;
    for (let bin = 0; bin < BINS; bin++) {
      if (bin % USE_COUNTS === 0) continue;
      const dead = this.deadLessLive.get(group * BINS + bin);
      const live = this.live.get(group * BINS + bin);
      mostDead = Math.max(mostDead, dead);
      leastDead = Math.min(leastDead, dead);
      mostLive = Math.max(mostLive, live);
      leastLive = Math.min(leastLive, live);
      deadSum += dead;
      if (bin < USE_COUNTS) liveSum += live;
    }
    this.deadLessLiveRange.set(group, mostDead + leastDead);
    this.liveRange.set(group, mostLive + leastLive);
    this.deadLessLiveSum.set(group, deadSum);
    this.firstTripLiveSum.set(group, liveSum);
  }
}
