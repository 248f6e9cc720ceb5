import { fileNameOf } from "../../inputs/traces/kit-name.js";
import type { FeedState } from "../../platform/addon/bridge.js";
import type { TaskContext } from "../../platform/tasks/task.js";
import type { PrefetcherOptions } from "../../sim/prefetch/instance.js";
import { EventCursor, levelMask } from "../cycle-level/events.js";
import { buildHierarchy, consumer } from "../cycle-level/hierarchy.js";
import { Prefetching } from "../cycle-level/prefetching.js";
import { Recording } from "../cycle-level/recording.js";
import { llcSystem } from "../cycle-level/simulated.js";
import type { BuildOthers, BuildPolicy } from "../engine.js";
import type { Measurement, Transcript } from "../measurement.js";
import { hasFeature } from "./binary.js";
import { confirm, type HostConfiguration, type HostPlan, partsInHost, resizesLlc, shapeInHost } from "./configure.js";
import { checkNotOverrunning } from "./figures.js";
import { HOSTS } from "./hosts.js";
import { confirmLinks, prefetchedMask } from "./linked-prefetchers.js";
import { measureHost } from "./measure.js";
import { levelOfCache, prefetchFigures } from "./prefetch-figures.js";
import { type Feed, Simulator } from "./simulator.js";
import { ownOutput } from "./statistics.js";

const SIGNALS = ["missLatency", "isInstruction"] as const;
const IDLE: Feed = { path: "", fileName: "idle" };

function simulatorFor({ configuration, traces, warmup, instructions }: HostPlan): Simulator {
  const { binary, machine, level } = configuration;
  const feeds = Array.from({ length: binary.cores }, (_, core): Feed => {
    const trace = traces.at(core);
    // Piped input lies in a file of our own naming.
    return trace ? { path: trace.path, fileName: fileNameOf(trace) } : IDLE;
  });
  return new Simulator(binary, feeds, {
    protocol: binary.protocol,
    warmup,
    instructions,
    llcSets: resizesLlc(configuration) ? machine.llc.sets : 0,
    llcWays: machine.llc.ways,
    manageL2: level === "l2",
    exclusive: machine.exclusive,
    inclusive: machine.inclusive,
    prefetched: prefetchedMask(configuration.prefetchers),
    cloudSuite: traces[0].layout === "cloudsuite",
  });
}

function transcriptOf({ binary, machine, fields }: HostConfiguration, output: string): Transcript {
  const { commit = null, isModified = null } = binary.build ?? {};
  const simulator = {
    simulator: HOSTS[binary.host].title,
    binary: binary.path,
    commit,
    isModified,
    configuration: fields ?? null,
    // A run may change these with no rebuild.
    llc: machine.llc,
    exclusive: machine.exclusive,
    inclusive: machine.inclusive === true,
  };
  return { output: ownOutput(output), simulator };
}

export async function execute(
  plan: HostPlan,
  buildPolicy: BuildPolicy,
  context: TaskContext,
  buildOthers: BuildOthers,
  options: PrefetcherOptions,
): Promise<Measurement> {
  const { prefetchers, binary } = plan.configuration;
  const prefetching = prefetchers && (await Prefetching.load(prefetchers, options, context));
  const recording = plan.record === undefined ? undefined : new Recording(plan.record);
  if (recording) context.removeOnEnd(recording.recorder.temporaryPath);
  const simulator = simulatorFor(plan);
  try {
    const handshake = await simulator.start(plan.configuration.fields);
    const configuration = confirm(plan.configuration, handshake);
    confirmLinks(binary, prefetchers, handshake);
    const seed = handshake.randState.some((word) => word !== 0) ? handshake.randState : undefined;
    const signals = SIGNALS.filter(
      (signal) => hasFeature(binary, signal) && !(signal === "isInstruction" && handshake.hidesFetches),
    );
    const hierarchy = await buildHierarchy(configuration, {
      buildPolicy,
      buildOthers,
      shapeOf: (level, core) => shapeInHost(configuration, handshake, level, core),
      partsOf: () => partsInHost(configuration),
      seed,
      signals,
      isHeldAbove: (_, way) => simulator.isHeldAbove(way),
    });
    let feeds: FeedState[] = [];
    const take = consumer(new EventCursor(simulator.events), hierarchy, recording, context);
    const notify = prefetching?.connect(simulator.notices, binary.cores, levelOfCache);
    const consume = (count: number): number => {
      notify?.();
      return take(count);
    };
    const { output } = simulator.serve(levelMask(hierarchy.managed.map(({ level }) => level)), consume, (latest) => {
      feeds = latest;
      checkNotOverrunning(plan.configuration.binary, latest, plan);
      context.progress(Math.min(...latest.map(({ taken }) => taken)) / (plan.warmup + plan.instructions));
    });
    const measured = {
      ...measureHost({ ...plan, configuration }, { output, feeds, counts: hierarchy.counts }),
      ...prefetchFigures(output),
    };
    const measurement = prefetching?.describe(measured) ?? measured;
    recording?.finish(measurement, llcSystem(configuration));
    return {
      ...measurement,
      warnings: [...configuration.warnings, ...measurement.warnings],
      transcript: transcriptOf(configuration, output),
    };
  } finally {
    simulator.close();
    recording?.recorder.abandon();
  }
}
