import type { MutableAccess } from "../policy/access.js";
import type { MutableLine } from "../policy/lines.js";
import { ABSENT, BlockIndex } from "./exclusive/block-index.js";
import { BlockFlag, MOST_USES } from "./exclusive/block-store.js";
import { createExclusiveL2 } from "./exclusive/l2.js";
import { createExclusiveLlc } from "./exclusive/llc.js";
import type { PolicyInstance } from "./instance.js";

/**
 * An exclusive LLC for a host that has caches of its own, with delays between them. The host fills in `access` and
 * calls the step that happened. `access.set` is the LLC's set; the L2's steps do not read it.
 */
export interface ExclusiveDriver {
  readonly access: MutableAccess;
  /** The line that the last `fill` evicted. */
  readonly departed: MutableLine;
  /** A read that the L2 awaits finds its block, which leaves the LLC. */
  llcHit(way: number): void;
  /** A read that the L2 awaits goes on to memory. Leave out a prefetch that no L2 will take. */
  llcMiss(): void;
  /** The L2 has come by the block without asking, so the LLC drops it. */
  llcReclaim(way: number): void;
  privateFill(): void;
  privateHit(): void;
  /** `access` has the address and core of the L2's victim. */
  privateEvict(dirty: boolean): void;
  /** A victim has reached the LLC: a way for it, or `BYPASS`. Changes no state, so a host may ask again. */
  decide(): number;
  /** Returns whether a line was evicted. */
  fill(way: number): boolean;
  bypass(): void;
  /** With three levels, these take the place of the `private` steps. */
  readonly l2: {
    /** The block moves up to an L1. */
    hit(): void;
    /** An L1's victim, which is a writeback, or a prefetch has come: a way for it, or `BYPASS`. Changes no state. */
    decide(dirty: boolean): number;
    /** Puts it in that way. */
    fill(dirty: boolean): void;
    /** An L1 gives a block to its first demand. */
    use(): void;
  };
}

export function createExclusiveDriver(instance: PolicyInstance): ExclusiveDriver {
  const llc = createExclusiveLlc(instance);
  const { access, blocks, departed } = llc;
  const { flags, uses } = blocks;
  const { Dirty, AwaitsUse } = BlockFlag;
  const l2 = createExclusiveL2(instance, llc);
  const above = new BlockIndex(blocks.capacity, blocks.capacity - blocks.inLlc.length, instance.cache.offsetBits);

  const markUnused = (slot: number): void => {
    flags[slot] = (flags[slot] & ~AwaitsUse) | (access.isPrefetch ? AwaitsUse : 0);
  };
  const markDirty = (slot: number, dirty: boolean): void => {
    flags[slot] = (flags[slot] & ~Dirty) | (dirty ? Dirty : 0);
  };
  /** A block that is asked for again on its way down has a slot already. */
  const raise = (slot: number): void => {
    const stale = above.find(access.core, access.address);
    if (stale !== ABSENT) {
      above.remove(stale);
      blocks.release(stale);
    }
    above.add(access.core, access.address, slot);
    markUnused(slot);
  };
  /** The L2 takes a writeback of the L1 without asking the LLC, so a block may be new to us. */
  const held = (): number => {
    const found = above.find(access.core, access.address);
    if (found !== ABSENT) return found;
    const slot = blocks.create();
    above.add(access.core, access.address, slot);
    return slot;
  };
  const victim = (): number => {
    const slot = held();
    llc.describeVictim(slot);
    return slot;
  };
  /** The last question may have been about another victim, one that is still blocked. */
  const arrived = (): number => {
    const slot = victim();
    above.remove(slot);
    access.hasFreeWay = instance.lines.freeWay(access.set) >= 0;
    access.mayBypass = true;
    return slot;
  };
  const atL2 = (dirty: boolean): number => {
    const slot = access.isWriteback ? victim() : held();
    markDirty(slot, dirty);
    return slot;
  };

  return {
    access,
    departed,
    llcHit: (way) => raise(llc.hit(way, false)),
    llcMiss: () => raise(llc.miss()),
    llcReclaim: (way) => raise(llc.reclaim(way)),
    privateFill() {
      uses[held()] = access.isPrefetch ? 0 : 1;
    },
    privateHit() {
      if (access.isPrefetch || access.isWriteback) return;
      const slot = held();
      if (uses[slot] < MOST_USES) uses[slot]++;
    },
    privateEvict: (dirty) => markDirty(held(), dirty),
    decide: () => llc.decide(victim(), true),
    fill: (way) => llc.fill(arrived(), way),
    bypass: () => llc.bypass(arrived()),
    l2: {
      hit: () => markUnused(l2.take()),
      decide: (dirty) => l2.decide(atL2(dirty)),
      fill: (dirty) => void l2.fill(atL2(dirty)),
      use() {
        const slot = held();
        if ((flags[slot] & AwaitsUse) !== 0) l2.usePrefetch(slot);
        markUnused(slot);
      },
    },
  };
}
