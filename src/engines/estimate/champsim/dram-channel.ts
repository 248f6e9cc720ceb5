// One channel of ChampSim 2026-04's memory, by the rules of docs/exact-model.md, with one event for each access.
import type { ChampsimMemory } from "../../../inputs/machines/champsim/resolve.js";
import type { DramTimes } from "./timings.js";

const NONE = -1;
const NEVER = Number.POSITIVE_INFINITY;
export const [READS, WRITES] = [0, 1];

/** By the number of an access. All channels share them. */
export interface Accesses {
  rows: Int32Array;
  /** The next in its bank's queue. */
  next: Int32Array;
}

/** A queue is that of one bank for reads or for writes: twice the bank's number, plus the mode. */
export class DramChannel {
  /** When the chosen access leaves the bus. -0 makes V8 keep a field as a double. */
  due = NEVER;
  /** The queue whose first access has the bus, or is the next to. */
  private chosen = NONE;
  private chosenFrom = -0;
  private busFree = -0;
  private lastGroup = NONE;
  private groupFree = -0;
  private refreshed = Number.NEGATIVE_INFINITY;
  private nextRefresh: number;
  private mode = READS;
  private readonly counts = new Int32Array(2);
  private readonly firsts: Int32Array;
  private readonly lasts: Int32Array;
  /** For each mode, the queues that are not empty: those of the current mode keep their banks busy. */
  private readonly waiting: Int32Array;
  private readonly waitingCounts = new Int32Array(2);
  private readonly openRows: Int32Array;
  private readonly startedAt: Float64Array;
  private readonly readyAt: Float64Array;
  private readonly groupShift: number;
  private readonly writesHigh: number;
  private readonly writesLow: number;

  constructor(
    { ranks, bankGroups, banks, writeQueue }: ChampsimMemory,
    private readonly times: DramTimes,
    private readonly accesses: Accesses,
    private readonly now: Float64Array,
  ) {
    const all = ranks * bankGroups * banks;
    this.firsts = new Int32Array(2 * all).fill(NONE);
    this.lasts = new Int32Array(2 * all);
    this.waiting = new Int32Array(2 * all);
    this.openRows = new Int32Array(all).fill(NONE);
    this.startedAt = new Float64Array(all);
    this.readyAt = new Float64Array(all);
    this.groupShift = Math.log2(banks) + 1;
    this.writesHigh = Math.max(1, (writeQueue * 7) >> 3);
    this.writesLow = (writeQueue * 6) >> 3;
    this.nextRefresh = times.refreshInterval;
  }

  add(access: number, bank: number, mode: number): void {
    const queue = 2 * bank + mode;
    const isFirst = this.firsts[queue] === NONE;
    this.accesses.next[access] = NONE;
    if (isFirst) {
      this.firsts[queue] = access;
      this.waiting[2 * this.waitingCounts[mode]++ + mode] = queue;
    } else {
      this.accesses.next[this.lasts[queue]] = access;
    }
    this.lasts[queue] = access;
    this.counts[mode]++;
    if (this.wantsOtherMode()) {
      this.turn();
    } else if (isFirst && mode === this.mode) {
      this.start(queue);
      if (this.chosen === NONE || (!this.isOnBus() && this.readyAt[bank] < this.readyAt[this.chosen >> 1]))
        this.choose(queue);
    }
  }

  /** Call it when the time is `due`. Returns the access that is done. */
  finish(): number {
    const { chosen: queue, waiting, firsts } = this;
    const mode = queue & 1;
    const access = firsts[queue];
    firsts[queue] = this.accesses.next[access];
    this.counts[mode]--;
    if (firsts[queue] === NONE) {
      let at = mode;
      while (waiting[at] !== queue) at += 2;
      waiting[at] = waiting[2 * --this.waitingCounts[mode] + mode];
    }
    this.lastGroup = queue >> this.groupShift;
    this.groupFree = this.due + this.times.groupStall;
    this.busFree = Math.max(this.busFree, this.due);
    this.chosen = NONE;
    const following = (queue & ~1) | this.mode;
    if (firsts[following] !== NONE) this.start(following);
    if (this.wantsOtherMode()) this.turn();
    else this.chooseReadiest();
    return access;
  }

  private isOnBus(): boolean {
    return this.chosen !== NONE && this.chosenFrom <= this.now[0];
  }

  private wantsOtherMode(): boolean {
    const reads = this.counts[0];
    const writes = this.counts[1];
    if (this.mode === 1) return writes === 0 || (reads > 0 && writes < this.writesLow);
    return writes >= this.writesHigh || (reads === 0 && writes > 0);
  }

  /** Every access that has not reached the bus is called off. */
  private turn(): void {
    const { waiting, waitingCounts, times } = this;
    const now = this.now[0];
    if (!this.isOnBus()) this.chosen = NONE;
    const held = this.chosen >> 1;
    for (let at = this.mode; at < 2 * waitingCounts[this.mode]; at += 2) {
      const bank = waiting[at] >> 1;
      if (bank !== held && this.readyAt[bank] < now + times.tCas) this.openRows[bank] = NONE;
    }
    this.busFree = (held === NONE ? now : this.due) + times.turnaround;
    this.mode ^= 1;
    for (let at = this.mode; at < 2 * waitingCounts[this.mode]; at += 2) {
      if (waiting[at] >> 1 !== held) this.start(waiting[at]);
    }
    if (held === NONE) this.chooseReadiest();
  }

  private start(queue: number): void {
    const { times, openRows, startedAt } = this;
    const bank = queue >> 1;
    if (bank === this.chosen >> 1) return;
    const now = this.now[0];
    if (now >= this.nextRefresh) {
      this.refreshed = now - (now % times.refreshInterval);
      this.nextRefresh = this.refreshed + times.refreshInterval;
    }
    const from = Math.max(now, this.refreshed + times.refresh);
    const row = this.accesses.rows[this.firsts[queue]];
    const isClosed = openRows[bank] === NONE || startedAt[bank] < this.refreshed || startedAt[bank] > now;
    const opening = isClosed ? times.tRcd : openRows[bank] === row ? 0 : times.tRp + times.tRcd;
    openRows[bank] = row;
    startedAt[bank] = from;
    this.readyAt[bank] = from + opening + times.tCas;
  }

  private chooseReadiest(): void {
    const { waiting, readyAt, mode } = this;
    const end = 2 * this.waitingCounts[mode];
    this.due = NEVER;
    if (end === 0) return;
    let best = waiting[mode];
    for (let at = mode + 2; at < end; at += 2) if (readyAt[waiting[at] >> 1] < readyAt[best >> 1]) best = waiting[at];
    this.choose(best);
  }

  private choose(queue: number): void {
    this.chosen = queue;
    this.chosenFrom = Math.max(this.busFree, this.readyAt[queue >> 1]);
    const isSameGroup = queue >> this.groupShift === this.lastGroup;
    this.due = (isSameGroup ? Math.max(this.chosenFrom, this.groupFree) : this.chosenFrom) + this.times.transfer;
  }
}
