import type { MutableAccess } from "../../policy/access.js";
import type { ExclusiveShape } from "../../policy/exclusive.js";
import { BYPASS } from "../driver.js";
import type { PolicyInstance } from "../instance.js";
import { ABSENT, BlockIndex } from "./block-index.js";
import { BlockFlag } from "./block-store.js";
import { createExclusiveL2 } from "./l2.js";
import { createSimulatedLlc, type HierarchyHost } from "./simulated-llc.js";

/** Where a block was found. `Top` is the top exclusive level itself, so nothing moved. */
export const Source = Object.freeze({ Top: 0, L2: 1, Llc: 2, Memory: 3 } as const);
export type Source = (typeof Source)[keyof typeof Source];

/**
 * All that lies below the top exclusive level, which is the host's: the L2 if there are two levels, and the L1 if
 * there are three. Fill in `access`, but for `set`, before each step; a step may overwrite it.
 */
export interface SimulatedHierarchy {
  readonly access: MutableAccess;
  /** The block of the last `fetch` or `prefetch`. It keeps this number while it stays in the hierarchy. */
  readonly slot: number;
  /** Whether the last `fetch` was the first for a block that the L2 had prefetched. */
  readonly usedPrefetch: boolean;
  /** The top level misses. */
  fetch(): Source;
  /** The top level evicts. With two levels it counts `uses` itself. */
  release(dirty: boolean, uses: number): void;
  /** With two levels: a writeback of the L1 puts a block in the L2 without a look-up. */
  claim(): void;
  /** With three levels: the L2's prefetcher asks for a block. */
  prefetch(): Source;
  /** With three levels: the first demand for a block that was prefetched into the L1. */
  usePrefetch(): void;
  /** Releases every block of `access.core`'s top level, for a host that starts again with an empty one. */
  flush(): void;
  /** For tests: the slot of the block if it is in this core's top level or exclusive L2, else `ABSENT`. */
  findAbove(level: "top" | "l2"): number;
}

export function createSimulatedHierarchy(instance: PolicyInstance, host: HierarchyHost): SimulatedHierarchy {
  const llc = createSimulatedLlc(instance, host);
  const { access, blocks, lookUp, reclaim, offer, describeVictim } = llc;
  const { flags, uses } = blocks;
  const { counts } = host;
  const { cores, offsetBits } = instance.cache;
  const shape = instance.machine.exclusive as ExclusiveShape;
  const hasL2 = shape.levels === 3;
  const l2 = createExclusiveL2(instance, llc);
  const top = new BlockIndex(
    blocks.capacity,
    cores * (hasL2 ? shape.l1Lines : shape.l2Sets * shape.l2Ways),
    offsetBits,
  );
  /** A block of code that is also read as data is in both L1s, and goes down when it has left both. */
  const holders = new Uint8Array(blocks.capacity);
  const { Dirty, AwaitsUse } = BlockFlag;

  const hold = (slot: number): number => {
    top.add(access.core, access.address, slot);
    holders[slot] = 1;
    return slot;
  };

  function offerToL2(slot: number): void {
    const tally = counts[access.core];
    tally.l2Offered++;
    if (l2.decide(slot) === BYPASS) {
      tally.l2Bypasses++;
      describeVictim(slot);
      offer(slot);
      return;
    }
    const displaced = l2.fill(slot);
    if (displaced !== ABSENT) offer(displaced);
  }

  function sendDown(slot: number): void {
    top.remove(slot);
    describeVictim(slot);
    if (hasL2) offerToL2(slot);
    else offer(slot);
  }

  const hierarchy = {
    access,
    slot: 0,
    usedPrefetch: false,
    fetch(): Source {
      hierarchy.usedPrefetch = false;
      if (hasL2) {
        counts[access.core].l2Reads++;
        const twin = top.find(access.core, access.address);
        if (twin !== ABSENT) {
          holders[twin]++;
          hierarchy.slot = twin;
          return Source.Top;
        }
        const found = l2.take();
        if (found !== ABSENT) {
          hierarchy.usedPrefetch = (flags[found] & AwaitsUse) !== 0;
          flags[found] &= ~AwaitsUse;
          hierarchy.slot = hold(found);
          return Source.L2;
        }
      }
      hierarchy.slot = hold(lookUp());
      return llc.didHit ? Source.Llc : Source.Memory;
    },
    release(dirty: boolean, useCount: number): void {
      const slot = top.find(access.core, access.address);
      if (slot === ABSENT) throw new Error(`The top level evicted ${access.address}, which it never fetched.`);
      if (dirty) flags[slot] |= Dirty;
      if (!hasL2) uses[slot] = useCount;
      if (--holders[slot] === 0) sendDown(slot);
    },
    claim(): void {
      hold(reclaim());
    },
    prefetch(): Source {
      counts[access.core].l2Reads++;
      if (l2.find() !== ABSENT) return Source.L2;
      if (top.find(access.core, access.address) !== ABSENT) return Source.Top;
      const slot = lookUp();
      const source = llc.didHit ? Source.Llc : Source.Memory;
      hierarchy.slot = slot;
      flags[slot] |= AwaitsUse;
      offerToL2(slot);
      return source;
    },
    usePrefetch(): void {
      const slot = top.find(access.core, access.address);
      if (slot === ABSENT) throw new Error(`The top level used ${access.address}, which it never fetched.`);
      l2.usePrefetch(slot);
    },
    flush(): void {
      for (const slot of top.slotsOf(access.core)) {
        top.readAddress(slot, access.address);
        sendDown(slot);
      }
    },
    findAbove: (level: "top" | "l2"): number =>
      level === "top" ? top.find(access.core, access.address) : hasL2 ? l2.find() : ABSENT,
  };
  return hierarchy;
}
