import { cacheAt, shapeAt } from "../../inputs/machines/champsim/resolve.js";
import { LEVELS } from "../../inputs/machines/levels.js";
import type { Simulation } from "../../platform/addon/exact.js";
import type { TaskContext } from "../../platform/tasks/task.js";
import type { PrefetcherOptions } from "../../sim/prefetch/instance.js";
import { EventCursor } from "../cycle-level/events.js";
import { buildHierarchy, consumer } from "../cycle-level/hierarchy.js";
import type { Plan } from "../cycle-level/plan.js";
import { NAME_LENGTH } from "../cycle-level/prefetch-exchange.js";
import { Prefetching } from "../cycle-level/prefetching.js";
import { Recording } from "../cycle-level/recording.js";
import { llcSystem } from "../cycle-level/simulated.js";
import type { BuildOthers, BuildPolicy } from "../engine.js";
import type { Measurement } from "../measurement.js";
import type { ExactConfiguration } from "./configure.js";
import { measureExact } from "./measure.js";
import { simulate } from "./simulation.js";
import { wire } from "./wiring.js";

export async function execute(
  plan: Plan<ExactConfiguration>,
  buildPolicy: BuildPolicy,
  context: TaskContext,
  buildOthers: BuildOthers,
  options: PrefetcherOptions,
): Promise<Measurement> {
  const { configuration, warmup, instructions } = plan;
  const { parts, prefetchers, inclusion } = configuration;
  const prefetching = prefetchers && (await Prefetching.load(prefetchers, options, context));
  const linked = new Map(
    LEVELS.filter((level) => prefetchers?.byLevel[level]).flatMap((level) =>
      parts.cores.map((_, core) => [cacheAt(parts, level, core), level] as const),
    ),
  );
  const machine = wire(parts, [...linked.keys()]);
  let running: Simulation | undefined;
  const hierarchy = await buildHierarchy(configuration, {
    buildPolicy,
    buildOthers,
    shapeOf: (level, core) => shapeAt(parts, level, core),
    partsOf: () => parts,
    signals: ["missLatency", "isInstruction", ...(configuration.exclusiveL1s ? (["prefetcher"] as const) : [])],
    isHeldAbove: (set, way) => running?.isHeldAbove(set, way) === true,
  });
  const names = machine.caches.map(({ name }) => name);
  const managed = hierarchy.managed.map(({ id, level, core }) => ({
    id,
    cache: names.indexOf(cacheAt(parts, level, core).name),
  }));
  const prefetched = [...linked.keys()].map(({ name }) => names.indexOf(name));
  const traces = parts.cores.map((_, core) => plan.traces.at(core)?.path ?? "");

  const recording = plan.record === undefined ? undefined : new Recording(plan.record);
  if (recording) context.removeOnEnd(recording.recorder.temporaryPath);
  try {
    const ending = simulate(
      machine,
      { traces, warmup, instructions, managed, prefetched, inclusion },
      {
        consumer(simulation) {
          running = simulation;
          return consumer(new EventCursor(simulation.events), hierarchy, recording, context);
        },
        prefetchers: (notices) =>
          prefetching?.connect(
            notices,
            parts.cores.length,
            (site) => [...linked].find(([{ name }]) => name.slice(0, NAME_LENGTH) === site)?.[1],
          ),
        onProgress: (cores) =>
          context.progress(Math.min(...cores.map(({ retired }) => retired)) / (warmup + instructions)),
      },
    );
    const measured = measureExact(plan, ending, hierarchy);
    const measurement = prefetching?.describe(measured) ?? measured;
    recording?.finish({ ...measurement, host: "exact" }, llcSystem(configuration));
    return measurement;
  } finally {
    recording?.recorder.abandon();
  }
}
