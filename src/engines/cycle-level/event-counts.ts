import { ACCESS_TYPE_NAMES } from "../../policy/access.js";
import type { RawCounts } from "../measurement.js";
import { type EventCursor, EventFlag } from "./events.js";

/** One core's events at one level, while that core is measured. */
export interface EventCounts extends RawCounts {
  hits: number[];
  misses: number[];
  fills: number;
  /** Blocks fetched from the level below, and dirty ones written to it. */
  readsBelow: number;
  writesBelow: number;
  /** The victims of an inclusive LLC that had private copies. */
  backInvalidations: number;
}

const SCALARS = ["bypasses", "evictions", "fills", "readsBelow", "writesBelow", "backInvalidations"] as const;

export function noEvents(): EventCounts {
  const zeros = (): number[] => ACCESS_TYPE_NAMES.map(() => 0);
  return {
    hits: zeros(),
    misses: zeros(),
    bypasses: 0,
    evictions: 0,
    fills: 0,
    readsBelow: 0,
    writesBelow: 0,
    backInvalidations: 0,
  };
}

/** Where an event is counted. */
export type Tally = (event: EventCursor) => EventCounts;

/** `counts` has an entry for each core, and gets the events that are measured. */
export function tallyOf(counts: EventCounts[]): Tally {
  const unmeasured = noEvents();
  return (event) => (event.has(EventFlag.measured) ? counts[event.core] : unmeasured);
}

export function sumCounts(parts: Partial<EventCounts>[]): EventCounts {
  const total = noEvents();
  for (const part of parts) {
    for (const key of SCALARS) total[key] += part[key] ?? 0;
    for (const key of ["hits", "misses"] as const) {
      total[key] = total[key].map((count, type) => count + (part[key]?.[type] ?? 0));
    }
  }
  return total;
}
