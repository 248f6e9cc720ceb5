import type { ExclusiveShape } from "../../policy/exclusive.js";
import { BYPASS } from "../../sim/driver.js";
import { createExclusiveDriver } from "../../sim/exclusive-driver.js";
import type { PolicyInstance } from "../../sim/instance.js";
import type { EventCounts, Tally } from "./event-counts.js";
import { type EventCursor, EventFlag, type EventHandler, EventKind } from "./events.js";

/**
 * Passes the events of champsim-patch/class-api/exclusive.h and native/exact/exclusion/ to the LLC's policy. `tally`
 * is the LLC's. `l2Tally` is given for three levels.
 */
export function manageExclusive(
  instance: PolicyInstance,
  tally: Tally,
  l2Tally?: Tally,
): { llc: EventHandler; l2: EventHandler } {
  const driver = createExclusiveDriver(instance);
  const { access, departed } = driver;
  const { ways } = instance.cache;
  const { l2Ways } = instance.machine.exclusive as ExclusiveShape;

  const read = (event: EventCursor): void => {
    event.readAccess(access);
    if (l2Tally) access.prefetcher = access.isPrefetch ? (event.has(EventFlag.fromL1) ? 1 : 2) : 0;
  };

  const atLlc = (event: EventCursor): number => {
    read(event);
    const count = tally(event);
    if (event.kind === EventKind.victimQuestion) {
      const way = driver.decide();
      return way === BYPASS ? ways : way;
    }
    if (event.kind === EventKind.hit) {
      count.hits[access.type]++;
      driver.llcHit(event.way);
    } else if (event.kind === EventKind.miss) {
      count.misses[access.type]++;
      count.readsBelow++;
      driver.llcMiss();
    } else if (event.kind === EventKind.invalidate) {
      driver.llcReclaim(event.way);
    } else if (event.kind === EventKind.bypass) {
      count.bypasses++;
      if (event.has(EventFlag.dirty)) count.writesBelow++;
      driver.bypass();
    } else {
      count.fills++;
      if (driver.fill(event.way)) {
        count.evictions++;
        if (departed.dirty) count.writesBelow++;
      }
    }
    return 0;
  };

  const atL2 = (event: EventCursor): number => {
    event.readAccess(access);
    if (event.kind === EventKind.hit) driver.privateHit();
    else if (event.kind === EventKind.fill) driver.privateFill();
    else if (event.kind === EventKind.invalidate) driver.privateEvict(event.has(EventFlag.dirty));
    return 0;
  };

  const atVictimL2 = (event: EventCursor, count: EventCounts): number => {
    read(event);
    if (event.kind === EventKind.victimQuestion) {
      const way = driver.l2.decide(event.has(EventFlag.dirty));
      return way === BYPASS ? l2Ways : way;
    }
    if (event.kind === EventKind.hit) {
      driver.l2.hit();
    } else if (event.kind === EventKind.miss) {
      driver.l2.use();
    } else if (event.kind === EventKind.bypass) {
      count.bypasses++;
    } else {
      count.fills++;
      driver.l2.fill(event.has(EventFlag.dirty));
    }
    return 0;
  };

  return { llc: { take: atLlc }, l2: { take: l2Tally ? (event) => atVictimL2(event, l2Tally(event)) : atL2 } };
}
