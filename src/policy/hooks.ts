import type { Access } from "./access.js";
import type { ExclusiveHooks } from "./exclusive.js";
import type { Line } from "./lines.js";

/**
 * Questions (`bypass` and the three about victims) only answer, and may be asked again. State changes in the events.
 * A miss brings `onMiss`, then `bypass`, then either `onBypass`, or `victim`, `onEvict` and `onFill`.
 */
export interface Hooks extends ExclusiveHooks {
  /** Which way to evict. Asked when the set is full. */
  victim(access: Access): number;
  /** Whether to leave the block out of the cache. Must be false unless `access.mayBypass`. */
  bypass?(access: Access): boolean;
  /** Which way to evict if `spared` had to stay. Only wrappers such as `olm` ask. */
  nextVictim?(access: Access, spared: number): number;
  /** Which way stays, but loses its private copies, when `victim` goes; -1 for none. Only an inclusive LLC asks. */
  earlyVictim?(access: Access, victim: number): number;
  onHit?(access: Access, way: number): void;
  /**
   * Opt in only if the time of the miss matters. In ChampSim the fill comes much later, and several misses may share
   * one fill; a host that has no miss event sends this just before the fill.
   */
  onMiss?(access: Access): void;
  /** `line` leaves `way` to make room for `access`. `lines` still shows it. */
  onEvict?(access: Access, way: number, line: Line): void;
  /** The block now lies in `way`, which was free or has just been evicted. */
  onFill?(access: Access, way: number): void;
  onBypass?(access: Access): void;
  /** `line` leaves `way` and nothing replaces it, as after a hit in an exclusive cache. */
  onInvalidate?(access: Access, way: number, line: Line): void;
}

export const QUESTIONS = ["victim", "bypass", "nextVictim", "earlyVictim"] as const;
export const EVENTS = ["onHit", "onMiss", "onEvict", "onFill", "onBypass", "onInvalidate"] as const;

/** A policy's hooks with the portable events all present. None needs a `this`, so they can be spread or passed on. */
export type BoundHooks = Hooks & Required<Pick<Hooks, "onHit" | "onEvict" | "onFill" | "onBypass" | "onInvalidate">>;
