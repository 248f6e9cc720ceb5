import type { ExclusiveShape } from "../../policy/exclusive.js";
import { MutableLine } from "../../policy/lines.js";
import { BYPASS } from "../driver.js";
import type { PolicyInstance } from "../instance.js";
import { ABSENT } from "./block-index.js";
import { BlockFlag, MOST_USES } from "./block-store.js";
import { type ExclusiveLlc, yesOrNo } from "./llc.js";
import { VictimL2 } from "./victim-l2.js";

/**
 * The contract of the L2s between exclusive L1s and an exclusive LLC, for every host. The host fills in `access`, but
 * for `set`, before each step, and each step is about that core's L2.
 */
export interface ExclusiveL2 {
  /** The block's slot, or `ABSENT`. */
  find(): number;
  /** The same, and the block moves up to an L1. It keeps the flag `AwaitsUse` for the host to clear. */
  take(): number;
  /** A way for a victim or a prefetch, or `BYPASS`. Changes no state. */
  decide(slot: number): number;
  /** Returns the slot of the block that made room, which `access` then describes, or `ABSENT`. */
  fill(slot: number): number;
  /** The first demand for a prefetched block that is in an L1. */
  usePrefetch(slot: number): void;
}

export function createExclusiveL2(
  instance: PolicyInstance,
  { access, blocks, describeVictim }: Pick<ExclusiveLlc, "access" | "blocks" | "describeVictim">,
): ExclusiveL2 {
  const { flags, uses } = blocks;
  const { cores, offsetBits, lineBytes, sets } = instance.cache;
  const { bypassL2, onL2Fill, onL2Hit, onL2Evict, onPrefetchUse } = instance.hooks;
  const shape = instance.machine.exclusive as ExclusiveShape;
  const l2s = Array.from({ length: shape.levels === 3 ? cores : 0 }, () => new VictimL2(shape, lineBytes));
  const evicted = new MutableLine();
  const { ServedByL2 } = BlockFlag;

  const setIn = (l2: VictimL2): number => (access.address.low >>> offsetBits) & l2.setMask;
  const focusOn = (slot: number): void => {
    access.set = (access.address.low >>> offsetBits) & (sets - 1);
    blocks.current = slot;
  };
  const countUse = (slot: number): void => {
    if (uses[slot] < MOST_USES) uses[slot]++;
  };
  const offer = (slot: number, l2: VictimL2): void => {
    focusOn(slot);
    access.hasFreeWay = !l2.lines.isFull(setIn(l2));
    access.mayBypass = true;
  };

  return {
    find() {
      const l2 = l2s[access.core];
      const way = l2.lines.find(setIn(l2), access.address);
      return way < 0 ? ABSENT : l2.slotAt(setIn(l2), way);
    },
    take() {
      const l2 = l2s[access.core];
      const set = setIn(l2);
      const way = l2.lines.find(set, access.address);
      if (way < 0) return ABSENT;
      const slot = l2.slotAt(set, way);
      l2.lines.invalidate(set, way);
      flags[slot] |= ServedByL2;
      if (!access.isPrefetch) countUse(slot);
      focusOn(slot);
      if (onL2Hit !== undefined) onL2Hit(access);
      return slot;
    },
    decide(slot) {
      const l2 = l2s[access.core];
      offer(slot, l2);
      return bypassL2 !== undefined && yesOrNo(instance, "bypassL2", bypassL2(access)) ? BYPASS : l2.victim(setIn(l2));
    },
    fill(slot) {
      const l2 = l2s[access.core];
      const set = setIn(l2);
      offer(slot, l2);
      const free = l2.lines.freeWay(set);
      const way = free >= 0 ? free : l2.makeRoom(set);
      const displaced = l2.slotAt(set, way);
      if (free < 0) l2.lines.read(set, way, evicted);
      l2.lines.store(set, way, access.address, access.core, false);
      l2.insert(set, way, slot, (flags[slot] & ServedByL2) !== 0);
      if (onL2Fill !== undefined) onL2Fill(access);
      if (free >= 0) return ABSENT;
      access.address.set(evicted.address.low, evicted.address.high);
      focusOn(displaced);
      describeVictim(displaced);
      if (onL2Evict !== undefined) onL2Evict(access);
      return displaced;
    },
    usePrefetch(slot) {
      countUse(slot);
      focusOn(slot);
      if (onPrefetchUse !== undefined) onPrefetchUse(access);
    },
  };
}
