import { Failure } from "../../errors.js";
import type { MutableAccess } from "../../policy/access.js";
import { BYPASS, createDriver } from "../../policy/hosting/driver.js";
import type { PolicyInstance } from "../../policy/hosting/instance.js";
import type { EventCounts } from "./event-counts.js";
import { type EventCursor, EventFlag, EventKind } from "./events.js";

export interface EventHandler {
  /** Takes one of its cache's events. For a victim question it returns the way, or the number of ways to bypass. */
  take(event: EventCursor): number;
  /** Called with each event again when the whole batch is taken, if the policy's victims can be told ahead. */
  forecast?(event: EventCursor): void;
}

function brokenPromise({ name }: PolicyInstance, access: MutableAccess): Failure {
  return new Failure(
    `Policy "${name}" declares setLocalVictim, but its victim changed with no hit or fill in that set (${access}). ` +
      "Remove the declaration.",
  );
}

/** Passes the events of a non-inclusive cache to its policy. `onRequest` sees each hit and miss. */
export function manageCache(
  instance: PolicyInstance,
  counts: EventCounts,
  onRequest?: (access: MutableAccess, isMeasured: boolean) => void,
): EventHandler {
  const { access, hit, miss, decide, fill, bypass } = createDriver(instance);
  const { lines } = instance;
  const { ways } = instance.cache;

  const take = (event: EventCursor): number => {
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
      if (event.flags & EventFlag.forecast && decide(!access.isWriteback) !== event.way) {
        throw brokenPromise(instance, access);
      }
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

  const forecast = (event: EventCursor): void => {
    if (event.kind !== EventKind.hit && event.kind !== EventKind.fill) return;
    event.readAccess(access);
    event.writeForecast(decide(false));
  };

  const { hooks, setLocalVictim } = instance;
  return setLocalVictim && !hooks.bypass && !hooks.onMiss ? { take, forecast } : { take };
}
