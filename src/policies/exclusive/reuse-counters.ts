// The ReuseCnt and Fill fields of FILM's learning tables (Wang et al., PACT 2019, section III-A1).
import type { Grid, State, Table } from "champsim-ts";

export const Level = { L2: 0, Llc: 1 } as const;
export type Level = (typeof Level)[keyof typeof Level];

/** Hints are two bits, one for each `Level`, set for "insert". */
export const INSERT_AT_BOTH = 0b11;

export class ReuseCounters {
  private readonly reuseCnt: Grid;
  private readonly fill: Table;

  constructor(state: State, name: string, entries: number, bits: number) {
    this.reuseCnt = state.grid(`${name} ReuseCnt`, entries, 2, { bits, initial: 2 ** bits - 1 });
    this.fill = state.table(`${name} Fill`, entries, { bits: 2, initial: INSERT_AT_BOTH });
  }

  hints(entry: number): number {
    return this.fill.get(entry);
  }

  /** Each counter starts at the end that agrees with its hint. */
  start(entry: number, hints: number): void {
    this.fill.set(entry, hints);
    for (let level = 0; level < 2; level++)
      this.reuseCnt.set(entry, level, (hints >> level) & 1 ? this.reuseCnt.max : 0);
  }

  /** One hit on a block that was to bypass the level shows that the hint is stale (section III-A5). */
  hit(entry: number, level: Level, wasToBypass: boolean): void {
    if (this.reuseCnt.increment(entry, level) < this.reuseCnt.max && !wasToBypass) return;
    this.fill.set(entry, this.fill.get(entry) | (1 << level));
  }

  unusedEviction(entry: number, level: Level): void {
    if (this.reuseCnt.decrement(entry, level) === 0) this.fill.set(entry, this.fill.get(entry) & ~(1 << level));
  }
}
