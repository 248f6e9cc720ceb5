// The policies of a run, and how a simulator's events reach them.
import type { ChampsimMachine } from "../../inputs/machines/champsim/resolve.js";
import type { Level } from "../../inputs/machines/levels.js";
import { loadBuiltIn } from "../../loader/catalog.js";
import { UsageError } from "../../platform/errors.js";
import type { TaskContext } from "../../platform/tasks/task.js";
import type { Lines } from "../../policy/lines.js";
import type { SystemConfig } from "../../policy/system.js";
import { instantiate, type PolicyInstance } from "../../sim/instance.js";
import type { Signal } from "../../sim/signals.js";
import type { BuildOthers, BuildPolicy } from "../engine.js";
import { type EventCounts, noEvents, tallyOf } from "./event-counts.js";
import { cacheId, type EventCursor, EventFlag, type EventHandler, EventKind, LLC } from "./events.js";
import { manageExclusive } from "./exclusive-hierarchy.js";
import { manageCache } from "./managed-cache.js";
import type { Recording } from "./recording.js";
import { connectSignals } from "./signal-sources.js";
import { type Shape, type Simulated, systemAt } from "./simulated.js";

/** By level, then by core. The LLC's are always counted, and another level's where a policy manages it. */
export type LevelCounts = { llc: EventCounts[] } & Partial<Record<Level, EventCounts[]>>;

/** The policies of one run, and what they count. */
export interface Hierarchy {
  /** The caches whose events are wanted. */
  managed: { id: number; level: Level; core: number }[];
  /** By the cache's number. */
  handlers: EventHandler[];
  /** One for each level, core 0's, whose counters and series the result gives. */
  reported: { instance: PolicyInstance; id: number }[];
  counts: LevelCounts;
  /** Of the L2s, by core, if they are exclusive of the L1s. */
  victimL2s?: EventCounts[];
}

/** How to build the policies, and what the simulator gives them. */
export interface Makers {
  buildPolicy: BuildPolicy;
  buildOthers: BuildOthers;
  shapeOf(level: Level, core: number): Shape;
  /** Called only for a policy whose signals need the machine's timing. */
  partsOf(): ChampsimMachine;
  seed?: ArrayLike<number>;
  signals: readonly Signal[];
  /** Of an inclusive LLC. It is asked only during a victim question, and about its set. */
  isHeldAbove?: Lines["isInPrivateCache"];
}

async function buildPolicies(simulated: Simulated, makers: Makers): Promise<Map<Level, PolicyInstance[]>> {
  const { buildPolicy, buildOthers, shapeOf, seed, signals } = makers;
  const systemsAt = (level: Level): SystemConfig[] =>
    Array.from({ length: level === "llc" ? 1 : simulated.cores }, (_, core) =>
      systemAt(simulated, level, shapeOf(level, core)),
    );
  // The result describes the instance that was built last, so that is core 0's.
  const main = systemsAt(simulated.level)
    .reverse()
    .map((system) => buildPolicy(system, seed, signals))
    .reverse();
  const policies = new Map([[simulated.level, main], ...buildOthers(main, systemsAt, seed, signals)]);
  if (!policies.has("llc")) policies.set("llc", [instantiate(await loadBuiltIn("lru"), systemsAt("llc")[0])]);
  return policies;
}

export async function buildHierarchy(simulated: Simulated, makers: Makers): Promise<Hierarchy> {
  const { cores, machine } = simulated;
  const policies = await buildPolicies(simulated, makers);
  if (machine.exclusive && policies.has("l2")) {
    throw new UsageError("On an exclusive machine the L2 works with the LLC's policy, and takes none of its own.");
  }
  if (simulated.exclusiveL1s && (policies.has("l1i") || policies.has("l1d"))) {
    throw new UsageError("With three exclusive levels the L1s keep their own RRIP, and take no policy.");
  }
  const eachCore = <Item>(make: () => Item): Item[] => Array.from({ length: cores }, make);
  const hierarchy: Hierarchy = { managed: [], handlers: [], reported: [], counts: { llc: eachCore(noEvents) } };
  const llcTally = tallyOf(hierarchy.counts.llc);
  const attach = (level: Level, handlers: EventHandler[]): void => {
    for (const [core, handler] of handlers.entries()) {
      const id = cacheId(level, core, cores);
      hierarchy.managed.push({ id, level, core });
      hierarchy.handlers[id] = handler;
    }
  };
  for (const [level, instances] of policies) {
    hierarchy.counts[level] ??= eachCore(noEvents);
    const tally = level === "llc" ? llcTally : tallyOf(hierarchy.counts[level]);
    hierarchy.reported.push({ instance: instances[0], id: cacheId(level, 0, cores) });
    if (level === "llc" && machine.exclusive) {
      if (simulated.exclusiveL1s) hierarchy.victimL2s = eachCore(noEvents);
      const { llc, l2 } = manageExclusive(instances[0], tally, hierarchy.victimL2s && tallyOf(hierarchy.victimL2s));
      attach(level, [llc]);
      attach("l2", Array<EventHandler>(cores).fill(l2));
    } else {
      attach(
        level,
        instances.map((instance) => manageCache(instance, tally, makers.isHeldAbove)),
      );
    }
  }
  hierarchy.handlers[LLC] = connectSignals(policies, makers.partsOf, hierarchy.handlers[LLC], llcTally);
  return hierarchy;
}

/** Takes a batch of events, and returns the answer to the last. */
export function consumer(
  event: EventCursor,
  { handlers, reported }: Hierarchy,
  recording: Recording | undefined,
  context: TaskContext,
): (count: number) => number {
  const forecasts = handlers.some(({ forecast }) => forecast);
  const accesses = new Float64Array(handlers.length);
  let isMeasuring = false;
  return (count) => {
    let answer = 0;
    context.enterPolicy();
    for (let index = 0; index < count; index++) {
      event.moveTo(index);
      if (!isMeasuring && event.has(EventFlag.measured)) {
        isMeasuring = true;
        for (const { instance } of reported) instance.report.startMeasuring();
        recording?.recorder.startMeasuring();
      }
      if (event.kind === EventKind.hit || event.kind === EventKind.miss) {
        accesses[event.cache]++;
        if (event.cache === LLC) recording?.add(event);
      }
      answer = handlers[event.cache].take(event);
    }
    for (let index = 0; forecasts && index < count; index++) {
      event.moveTo(index);
      handlers[event.cache].forecast?.(event);
    }
    for (const { instance, id } of reported) instance.report.sample(accesses[id]);
    context.leavePolicy();
    return answer;
  };
}
