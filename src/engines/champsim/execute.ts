import { Failure } from "../../errors.js";
import type { TaskContext } from "../../isolation/task.js";
import { loadBuiltIn } from "../../loading/catalog.js";
import type { FeedState, Greeting } from "../../native/bridge.js";
import { instantiate, type PolicyInstance } from "../../policy/hosting/instance.js";
import type { BuildPolicy } from "../engine.js";
import type { Measurement } from "../measurement.js";
import { EventCounts } from "./event-counts.js";
import { EventCursor, EventKind, LLC } from "./events.js";
import { type EventHandler, manageCache } from "./managed-cache.js";
import { measure } from "./measure.js";
import type { HostPlan } from "./plan.js";
import { type Feed, Simulator } from "./simulator.js";

/** The policies of one run, and what they count. */
export interface Hierarchy {
  /** By the cache's number. */
  handlers: EventHandler[];
  /** The user's policy, once for each cache that it manages. */
  instances: PolicyInstance[];
}

const IDLE: Feed = { path: "", fileName: "idle" };

function startable({ configuration, traces, warmup, instructions }: HostPlan): Simulator {
  const { binary, llc, resizesLlc, level, exclusive } = configuration;
  const feeds = Array.from({ length: binary.cores }, (_, core): Feed => {
    const trace = traces.at(core);
    return trace ? { path: trace.path, fileName: trace.path === trace.label ? trace.path : trace.name } : IDLE;
  });
  return new Simulator(binary, feeds, {
    warmup,
    instructions,
    llcSets: resizesLlc ? llc.cache.sets : 0,
    llcWays: llc.cache.ways,
    manageL2: level === "l2",
    exclusive,
    cloudSuite: traces[0].layout === "cloudsuite",
    pinned: true,
  });
}

async function buildHierarchy(
  { configuration }: HostPlan,
  greeting: Greeting,
  buildPolicy: BuildPolicy,
  llcCounts: EventCounts,
  l2Counts: EventCounts,
): Promise<Hierarchy> {
  const { binary, setting, llc, level } = configuration;
  const { sets, ways } = greeting.caches[LLC];
  if (sets !== llc.cache.sets || ways !== llc.cache.ways) {
    throw new Failure(`${binary.label} was rebuilt with another LLC while this command ran. Run it again.`);
  }
  const seed = greeting.randState.some((word) => word !== 0) ? greeting.randState : undefined;
  if (level === "llc") {
    const instance = buildPolicy(setting, seed);
    return { handlers: [manageCache(instance, llcCounts)], instances: [instance] };
  }
  // The result describes the instance that was built last, so that is core 0's.
  const instances = Array.from({ length: binary.cores }, () => buildPolicy(setting, seed)).reverse();
  const belowThem = manageCache(instantiate(await loadBuiltIn("lru"), llc), llcCounts);
  return { handlers: [belowThem, ...instances.map((instance) => manageCache(instance, l2Counts))], instances };
}

function consumer(
  events: ArrayBuffer,
  { handlers, instances }: Hierarchy,
  context: TaskContext,
): (count: number) => number {
  const event = new EventCursor(events);
  const [{ report, cache }] = instances;
  const followed = cache.name === "LLC" ? LLC : LLC + 1;
  const forecasts = handlers.some(({ forecast }) => forecast);
  let accesses = 0;
  let isMeasuring = false;
  return (count) => {
    let answer = 0;
    context.enterPolicy();
    for (let index = 0; index < count; index++) {
      event.moveTo(index);
      if (!isMeasuring && event.isMeasured) {
        isMeasuring = true;
        report.startMeasuring();
      }
      if (event.cache === followed && event.kind <= EventKind.miss) accesses++;
      answer = handlers[event.cache].take(event);
    }
    for (let index = 0; forecasts && index < count; index++) {
      event.moveTo(index);
      handlers[event.cache].forecast?.(event);
    }
    report.sample(accesses);
    context.leavePolicy();
    return answer;
  };
}

export async function execute(plan: HostPlan, buildPolicy: BuildPolicy, context: TaskContext): Promise<Measurement> {
  const { cores } = plan.configuration.binary;
  const simulator = startable(plan);
  try {
    const greeting = await simulator.start();
    const [llc, l2] = [new EventCounts(cores), new EventCounts(cores)];
    const hierarchy = await buildHierarchy(plan, greeting, buildPolicy, llc, l2);
    let feeds: FeedState[] = [];
    const { output } = simulator.serve(consumer(simulator.events, hierarchy, context), (latest) => {
      feeds = latest;
      context.progress(Math.min(...latest.map(({ taken }) => taken)) / (plan.warmup + plan.instructions));
    });
    return measure(plan, { output, feeds, llc, l2 });
  } finally {
    simulator.close();
  }
}
