/**
 * A cache's MSHRs. Requests come in program order, so one that waited for its address may have booked a register for a
 * time still to come. Each register therefore keeps the gap before its last booking, for a request that is ready sooner.
 */
export class MissRegisters {
  private readonly freeAt: Float64Array;
  private readonly gapFrom: Float64Array;
  private readonly gapUntil: Float64Array;
  /** An array holds it without boxing. */
  private readonly acquired = new Float64Array(1);
  private chosen = 0;
  private inGap = false;

  constructor(count: number) {
    this.freeAt = new Float64Array(count);
    this.gapFrom = new Float64Array(count);
    this.gapUntil = new Float64Array(count);
  }

  /** The first cycle from `time` on with a free register. Follow it with `holdUntil`. */
  acquire(time: number): number {
    const { freeAt, gapFrom, gapUntil } = this;
    // The one that was taken longest ago is usually free.
    let chosen = this.chosen + 1 === freeAt.length ? 0 : this.chosen + 1;
    let soonest = freeAt[chosen];
    let inGap = false;
    for (let index = 0; soonest > time && index < freeAt.length; index++) {
      const hasGap = gapUntil[index] > time && gapUntil[index] > gapFrom[index];
      const free = hasGap ? gapFrom[index] : freeAt[index];
      if (free >= soonest) continue;
      soonest = free;
      chosen = index;
      inGap = hasGap;
    }
    this.chosen = chosen;
    this.inGap = inGap;
    this.acquired[0] = Math.max(soonest, time);
    return this.acquired[0];
  }

  holdUntil(until: number): void {
    const { freeAt, gapFrom, gapUntil, chosen } = this;
    if (this.inGap) {
      // What does not fit in the gap puts off the booking behind it.
      freeAt[chosen] += Math.max(0, until - gapUntil[chosen]);
      gapFrom[chosen] = until;
    } else {
      gapFrom[chosen] = freeAt[chosen];
      gapUntil[chosen] = this.acquired[0];
      freeAt[chosen] = until;
    }
  }
}
