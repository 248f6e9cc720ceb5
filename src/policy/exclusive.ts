// What an exclusive hierarchy adds to the policy API. docs/exclusive.md describes the order of events.
import type { Access } from "./access.js";
import type { Field } from "./state/field.js";

/** The caches above an exclusive LLC. Each core has its own. */
export interface ExclusiveShape {
  /** 2: a block is in the L2 or in the LLC. 3: it is in the L1, the L2 or the LLC. */
  readonly levels: 2 | 3;
  /** Of the instruction and data caches together. */
  readonly l1Lines: number;
  readonly l2Sets: number;
  readonly l2Ways: number;
}

export interface TravellingField extends Pick<Field, "bits" | "signed" | "initial"> {
  /** Which lines hold it: `all` (the default), or only the `private` caches', so that it is lost in the LLC. */
  readonly keptIn?: "all" | "private";
}

/** A value that moves with each block from level to level. It starts afresh when the block comes from memory. */
export interface Travelling {
  /** Of the block that the hook is about. */
  get(): number;
  set(value: number): void;
  /** Of the block in a way of the LLC, such as the one that `onEvict` names. */
  at(set: number, way: number): number;
}

/** The block that the current hook is about: the one that is asked for, or the victim on its way down. */
export interface Block {
  /** Declares state that travels with every block. It costs its width in each line that can hold it. */
  carry(name: string, field: TravellingField): Travelling;
  /**
   * Declares a saturating count of the demand requests that reached the L2 for this block since it left the LLC or
   * memory, the one that fetched it included. Read it when the block comes down. An unused prefetch has 0.
   */
  useCount(name: string, bits: number): Pick<Travelling, "get">;
  /** Whether memory's copy is stale. */
  readonly isDirty: boolean;
}

/** Only an exclusive hierarchy calls these. `access.set` is always the block's set in the LLC. */
export interface ExclusiveHooks {
  /** Whether to pass the block on to the LLC. `access.hasFreeWay` is the L2's. Needs `exclusiveL2`, as do `onL2...`. */
  bypassL2?(access: Access): boolean;
  /** The L2 took a victim of the L1 (a writeback) or one of its own prefetches. */
  onL2Fill?(access: Access): void;
  /** The block moves from the L2 up to the L1. */
  onL2Hit?(access: Access): void;
  /** The block leaves the L2 to make room, and is about to be offered to the LLC. */
  onL2Evict?(access: Access): void;
  /** The first demand for a prefetched block that is already in the top exclusive level. Needs `exclusiveL2`. */
  onPrefetchUse?(access: Access): void;
  /** Whether the LLC keeps a copy of a block that hits. Needs `copies`. */
  keepOnHit?(access: Access, way: number): boolean;
  /** Whether the LLC takes a copy of a block that comes from memory. Needs `copies`. */
  fillOnMiss?(access: Access): boolean;
}

export interface ExclusiveNeeds {
  /** An exclusive LLC, and with it `block`. */
  readonly exclusive?: boolean;
  /** Three exclusive levels, and with them the L2's hooks. ChampSim does not have them. */
  readonly exclusiveL2?: boolean;
  /** An exclusive LLC that may also hold copies of blocks. Only the built-in engine has one. */
  readonly copies?: boolean;
}

export const EXCLUSIVE_NEEDS = ["exclusive", "exclusiveL2", "copies"] as const;
export const EXCLUSIVE_QUESTIONS = ["bypassL2", "keepOnHit", "fillOnMiss"] as const;
export const EXCLUSIVE_EVENTS = ["onL2Fill", "onL2Hit", "onL2Evict", "onPrefetchUse"] as const;
