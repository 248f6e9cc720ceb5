/** A cache's MSHRs, as the cycle at which each is free again. */
export class MissRegisters {
  private readonly freeAt: Float64Array;
  private chosen = 0;

  constructor(count: number) {
    this.freeAt = new Float64Array(count);
  }

  /** The first cycle from `time` on with a free register. Follow it with `holdUntil`. */
  acquire(time: number): number {
    const { freeAt } = this;
    // The one that was taken longest ago is usually free.
    let chosen = this.chosen + 1 === freeAt.length ? 0 : this.chosen + 1;
    let soonest = freeAt[chosen];
    for (let index = 0; soonest > time && index < freeAt.length; index++) {
      if (freeAt[index] >= soonest) continue;
      soonest = freeAt[index];
      chosen = index;
    }
    this.chosen = chosen;
    return Math.max(soonest, time);
  }

  holdUntil(time: number): void {
    this.freeAt[this.chosen] = time;
  }
}
