import type { MutableWord } from "../../policy/word.js";
import { BYPASS } from "../driver.js";
import type { PolicyInstance } from "../instance.js";
import { BlockFlag } from "./block-store.js";
import type { HierarchyCounts } from "./counts.js";
import { createExclusiveLlc, type ExclusiveLlc, yesOrNo } from "./llc.js";

/** What a simulated hierarchy tells its host, and asks of it. */
export interface HierarchyHost {
  /** Where each core's events are counted. The host may replace an entry at any time. */
  readonly counts: HierarchyCounts[];
  writeToMemory(address: MutableWord): void;
  /** For an oracle, at each look-up or reclaim: twice the position of the block's next look-up, plus 1 for a demand. */
  nextUse?(isLookUp: boolean): number;
}

/** An exclusive LLC with its tags, in which a victim arrives at once. Fill in `access`, but for `set`, before a step. */
export interface SimulatedLlc extends Pick<ExclusiveLlc, "access" | "blocks" | "describeVictim"> {
  /** Whether the last `lookUp` hit. */
  readonly didHit: boolean;
  /** Brings the block up from the LLC or from memory, and returns its slot. */
  lookUp(): number;
  /** The slot of a block that a private cache has come by without asking. */
  reclaim(): number;
  /** Offers the LLC a victim that `access` describes. */
  offer(slot: number): void;
}

export function createSimulatedLlc(instance: PolicyInstance, host: HierarchyHost): SimulatedLlc {
  const { access, blocks, departed, hit, miss, reclaim, describeVictim, decide, fill, bypass, merge } =
    createExclusiveLlc(instance);
  const { lines } = instance;
  const { fillOnMiss } = instance.hooks;
  const { offsetBits } = instance.cache;
  const setMask = (instance.cache.sets - 1) | 0;
  const { counts, writeToMemory, nextUse } = host;
  const nextUses = new Float64Array(nextUse ? blocks.capacity : 0);
  const { Copy } = BlockFlag;

  const locate = (): void => {
    access.set = (access.address.low >>> offsetBits) & setMask;
  };

  const reveal = (packedUse: number): number => {
    access.nextUse = Math.floor(packedUse / 2);
    access.nextUseIsDemand = packedUse % 2 === 1;
    return packedUse;
  };

  const install = (slot: number, way: number, tally: HierarchyCounts): void => {
    tally.llcWrites++;
    if (!fill(slot, way)) return;
    tally.evictions++;
    if (!departed.dirty) return;
    tally.memoryWrites++;
    writeToMemory(departed.address);
  };

  const fetchFromMemory = (tally: HierarchyCounts): number => {
    const slot = miss();
    if (fillOnMiss !== undefined && yesOrNo(instance, "fillOnMiss", fillOnMiss(access))) {
      const copy = blocks.copy(slot);
      blocks.flags[copy] |= Copy;
      install(copy, decide(copy, false), tally);
    }
    return slot;
  };

  const llc = {
    access,
    blocks,
    describeVictim,
    didHit: false,
    lookUp(): number {
      locate();
      const tally = counts[access.core];
      const way = lines.find(access.set, access.address);
      const packedUse = nextUse === undefined ? 0 : reveal(nextUse(true));
      llc.didHit = way >= 0;
      (way >= 0 ? tally.hits : tally.misses)[access.type]++;
      const slot = way >= 0 ? hit(way, true) : fetchFromMemory(tally);
      if (nextUse !== undefined) nextUses[slot] = packedUse;
      return slot;
    },
    reclaim(): number {
      locate();
      const way = lines.find(access.set, access.address);
      const slot = way >= 0 ? reclaim(way) : blocks.create();
      if (nextUse !== undefined) nextUses[slot] = nextUse(false);
      return slot;
    },
    offer(slot: number): void {
      locate();
      const tally = counts[access.core];
      const isDirty = blocks.isDirty(slot);
      if (nextUse !== undefined) reveal(nextUses[slot]);
      tally.offered++;
      const copy = lines.find(access.set, access.address);
      if (copy >= 0) {
        if (isDirty) tally.llcWrites++;
        merge(slot, copy);
        return;
      }
      const way = decide(slot, true);
      if (way !== BYPASS) {
        install(slot, way, tally);
        return;
      }
      bypass(slot);
      tally.bypasses++;
      if (!isDirty) return;
      tally.memoryWrites++;
      writeToMemory(access.address);
    },
  };
  return llc;
}
