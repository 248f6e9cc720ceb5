import { inspect } from "node:util";
import { Failure } from "../../platform/errors.js";
import type { Access } from "../../policy/access.js";
import type { Lines } from "../../policy/lines.js";
import { BYPASS, createDriver } from "../../sim/driver.js";
import type { PolicyInstance } from "../../sim/instance.js";
import type { EventCounts, Tally } from "./event-counts.js";
import { EARLY_VICTIM_SHIFT, type EventCursor, EventFlag, type EventHandler, EventKind } from "./events.js";

function brokenPromise({ name }: PolicyInstance, access: Access): Failure {
  return new Failure(
    `Policy "${name}" declares setLocalVictim, but its victim changed with no hit or fill in that set (${access}). ` +
      "Remove the declaration.",
  );
}

function illegalEarlyVictim({ name, cache }: PolicyInstance, access: Access, answer: unknown): Failure {
  return new Failure(
    `Policy "${name}": earlyVictim() returned ${inspect(answer)}, not -1 or a way from 0 to ${cache.ways - 1} (${access}).`,
  );
}

/** Passes the events of a cache that is not exclusive to its policy. */
export function manageCache(
  instance: PolicyInstance,
  tally: Tally,
  isHeldAbove?: Lines["isInPrivateCache"],
): EventHandler {
  const { access, departed, hit, miss, decide, fill, bypass, invalidate } = createDriver(instance);
  const { lines, hooks, setLocalVictim } = instance;
  const { ways, cores } = instance.cache;
  const isInclusive = instance.machine.inclusive === true;

  const read = (event: EventCursor): void => {
    event.readAccess(access);
    // To the policy of a private cache, its one core is core 0.
    if (cores === 1) access.core = 0;
  };

  const askHost = (set: number, way: number): boolean => {
    if (set === access.set) return isHeldAbove?.(set, way) === true;
    throw new Error(`lines.isInPrivateCache() answers only for the set being filled, ${access.set}, not for ${set}.`);
  };

  const askEarlyVictim = (victim: number): number => {
    if (hooks.earlyVictim === undefined || !lines.isValid(access.set, victim)) return -1;
    const way = hooks.earlyVictim(access, victim);
    if (!Number.isInteger(way) || way < -1 || way >= ways) throw illegalEarlyVictim(instance, access, way);
    return way === victim ? -1 : way;
  };

  const decideInclusive = (): number => {
    lines.isHeldAbove = askHost;
    const way = decide(false);
    const early = askEarlyVictim(way);
    lines.isHeldAbove = undefined;
    return way + (early + 1) * 2 ** EARLY_VICTIM_SHIFT;
  };

  const arrive = (event: EventCursor, count: EventCounts): void => {
    const mayBypass = !access.isWriteback && !isInclusive;
    if (event.has(EventFlag.forecast) && decide(mayBypass) !== event.way) throw brokenPromise(instance, access);
    // The last question may have been about another fill, one that is still blocked.
    access.hasFreeWay = lines.freeWay(access.set) >= 0;
    access.mayBypass = mayBypass;
    if (!access.isWriteback) count.readsBelow++;
    if (event.has(EventFlag.dirty)) lines.markDirty(access.set, event.way);
    if (event.kind === EventKind.bypass) {
      count.bypasses++;
      bypass();
    } else if (fill(event.way, access.isWriteback)) {
      count.evictions++;
      if (departed.dirty) count.writesBelow++;
      if (event.has(EventFlag.hadCopies)) count.backInvalidations++;
    }
  };

  const take = (event: EventCursor): number => {
    read(event);
    const count = tally(event);
    if (event.kind === EventKind.victimQuestion) {
      if (isInclusive) return decideInclusive();
      const way = decide(!access.isWriteback);
      return way === BYPASS ? ways : way;
    }
    if (event.kind === EventKind.hit) {
      count.hits[access.type]++;
      hit(event.way);
    } else if (event.kind === EventKind.miss) {
      count.misses[access.type]++;
      miss();
    } else if (event.kind === EventKind.invalidate) {
      invalidate(event.way);
    } else {
      arrive(event, count);
    }
    return 0;
  };

  const forecast = (event: EventCursor): void => {
    if (event.kind !== EventKind.hit && event.kind !== EventKind.fill) return;
    read(event);
    event.writeForecast(decide(false));
  };

  return setLocalVictim && !hooks.bypass && !hooks.onMiss && !hooks.earlyVictim ? { take, forecast } : { take };
}
