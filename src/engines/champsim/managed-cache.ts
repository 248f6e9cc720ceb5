import type { MutableAccess } from "../../policy/access.js";
import { BYPASS, createDriver } from "../../policy/hosting/driver.js";
import type { PolicyInstance } from "../../policy/hosting/instance.js";
import type { EventCounts } from "./event-counts.js";
import { type EventCursor, EventKind } from "./events.js";

/** Takes one cache's events. For a victim question it returns the way, or the number of ways to bypass. */
export type EventHandler = (event: EventCursor) => number;

/** Passes the events of a non-inclusive cache to its policy. `onRequest` sees each hit and miss. */
export function manageCache(
  instance: PolicyInstance,
  counts: EventCounts,
  onRequest?: (access: MutableAccess, isMeasured: boolean) => void,
): EventHandler {
  const { access, hit, miss, decide, fill, bypass } = createDriver(instance);
  const { lines } = instance;
  const { ways } = instance.cache;

  return (event) => {
    event.readAccess(access);
    const { kind, isMeasured } = event;
    if (kind === EventKind.victimQuestion) {
      const way = decide(!access.isWriteback);
      return way === BYPASS ? ways : way;
    }
    if (kind === EventKind.hit) {
      onRequest?.(access, isMeasured);
      if (isMeasured) counts.hit(access);
      hit(event.way);
    } else if (kind === EventKind.miss) {
      onRequest?.(access, isMeasured);
      if (isMeasured) counts.miss(access);
      miss();
    } else {
      // The last question may have been about another fill, one that is still blocked.
      access.hasFreeWay = lines.freeWay(access.set) >= 0;
      access.mayBypass = !access.isWriteback;
      if (kind === EventKind.bypass) {
        if (isMeasured) counts.bypass(access);
        bypass();
      } else if (fill(event.way, access.isWriteback) && isMeasured) {
        counts.eviction(access);
      }
    }
    return 0;
  };
}
