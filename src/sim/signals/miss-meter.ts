// How each core's accesses to a cache overlap, in the terms of the C-AMAT model, from the cycles of the cache's events.
// An access is in its base cycles for `hitLatency` before it is found to hit or miss, and a miss is outstanding from
// then until its fill. A fill cannot know of a lookup that is still under way, so the cycles of that lookup which came
// before it pass for cycles with no access: at most `hitLatency` for each fill.
import type { Access } from "../../policy/access.js";
import type { CacheShape } from "../../policy/system.js";

/** One core's running sums. A miss costs what they grow by while it is outstanding. */
class Timeline {
  outstanding = 0;
  private cycle = 0;
  private shares = 0;
  private pureShares = 0;
  private active = 0;

  /** To `cycle`, of which the last `lookUp` are base cycles. */
  advance(cycle: number, lookUp: number): void {
    const base = Math.min(this.cyclesTo(cycle), lookUp);
    this.shares = this.sharesAt(cycle);
    this.pureShares = this.pureSharesAt(cycle - base);
    this.active = this.outstanding > 0 ? this.activeAt(cycle) : this.active + base;
    this.cycle = Math.max(this.cycle, cycle);
  }

  sharesAt(cycle: number): number {
    return this.shares + this.shareTo(cycle);
  }

  pureSharesAt(cycle: number): number {
    return this.pureShares + this.shareTo(cycle);
  }

  activeAt(cycle: number): number {
    return this.active + (this.outstanding > 0 ? this.cyclesTo(cycle) : 0);
  }

  private cyclesTo(cycle: number): number {
    return Math.max(0, cycle - this.cycle);
  }

  private shareTo(cycle: number): number {
    return this.outstanding > 0 ? this.cyclesTo(cycle) / this.outstanding : 0;
  }
}

/** A miss, and where its core's sums stood when it began. */
interface Miss {
  timeline: Timeline;
  cycle: number;
  shares: number;
  pureShares: number;
}

/** In an L1D a write is a store, which misses as a load does. */
export const isVictimFromAbove = (cache: CacheShape, access: Access): boolean =>
  access.isWriteback && cache.name !== "L1D";

/** Its readers change nothing, so a question may call them. */
export class MissMeter {
  /** Until a host tells its own: that of ChampSim's LLC. */
  hitLatency = 10;
  private readonly timelines: Timeline[];
  /** By block. */
  private readonly misses = new Map<number, Miss>();
  /** How many writebacks of each block wait for their fill. They take no MSHR, nor does a read that joins one. */
  private readonly waitingWrites = new Map<number, number>();

  constructor(private readonly cache: CacheShape) {
    this.timelines = Array.from({ length: cache.cores }, () => new Timeline());
  }

  get outstanding(): number {
    return this.misses.size;
  }

  hit({ core, cycle }: Access): void {
    this.timelines[core].advance(cycle, this.hitLatency);
  }

  miss(access: Access): void {
    this.hit(access);
    const { misses, waitingWrites } = this;
    const block = this.blockOf(access);
    if (isVictimFromAbove(this.cache, access)) {
      waitingWrites.set(block, (waitingWrites.get(block) ?? 0) + 1);
    } else if (!misses.has(block) && !waitingWrites.has(block)) {
      const { cycle } = access;
      const timeline = this.timelines[access.core];
      misses.set(block, {
        timeline,
        cycle,
        shares: timeline.sharesAt(cycle),
        pureShares: timeline.pureSharesAt(cycle),
      });
      timeline.outstanding++;
    }
  }

  /** After a fill or a bypass. */
  arrive(access: Access): void {
    const block = this.blockOf(access);
    const miss = this.missOf(access);
    if (miss) {
      miss.timeline.advance(access.cycle, 0);
      miss.timeline.outstanding--;
      this.misses.delete(block);
      return;
    }
    const left = (this.waitingWrites.get(block) ?? 0) - 1;
    if (left > 0) this.waitingWrites.set(block, left);
    else this.waitingWrites.delete(block);
  }

  latency(access: Access): number {
    return access.cycle - (this.missOf(access)?.cycle ?? access.cycle);
  }

  cost(access: Access): number {
    const miss = this.missOf(access);
    return miss ? miss.timeline.sharesAt(access.cycle) - miss.shares : 0;
  }

  pureCost(access: Access): number {
    const miss = this.missOf(access);
    return miss ? miss.timeline.pureSharesAt(access.cycle) - miss.pureShares : 0;
  }

  activeCycles({ core, cycle }: Access): number {
    return this.timelines[core].activeAt(cycle);
  }

  private missOf(access: Access): Miss | undefined {
    return isVictimFromAbove(this.cache, access) ? undefined : this.misses.get(this.blockOf(access));
  }

  private blockOf({ address }: Access): number {
    return address.bits(this.cache.offsetBits, 53);
  }
}
