// From what a replay counted to a `Measurement`.
import { energyCosts } from "../../inputs/machines/energy.js";
import { ACCESS_TYPE_NAMES } from "../../policy/access.js";
import { type CoreMeasurement, cacheCounts, type Measurement, type RawCounts } from "../measurement.js";
import { type Flow, trafficAndEnergy } from "../traffic.js";
import { speedupErrorOf } from "./accuracy.js";
import type { Plan } from "./plan.js";
import type { CoreTiming } from "./timed-replay.js";
import type { UncoreCounts } from "./uncore.js";

const sumOf = <Item>(items: Item[], value: (item: Item) => number): number =>
  items.reduce((total, item) => total + value(item), 0);

export function totalCounts(cores: RawCounts[]): RawCounts {
  return {
    hits: ACCESS_TYPE_NAMES.map((_, type) => sumOf(cores, ({ hits }) => hits[type])),
    misses: ACCESS_TYPE_NAMES.map((_, type) => sumOf(cores, ({ misses }) => misses[type])),
    bypasses: sumOf(cores, ({ bypasses }) => bypasses),
    evictions: sumOf(cores, ({ evictions }) => evictions),
  };
}

function totalFlow(flows: Flow[]): Flow {
  return { reads: sumOf(flows, ({ reads }) => reads), writes: sumOf(flows, ({ writes }) => writes) };
}

function workOf({ sources, lengths }: Plan): Pick<CoreMeasurement, "trace" | "instructions">[] {
  const { source } = sources[0].stream;
  if (source.origin === "recorded") return source.cores;
  return sources.map(({ input }) => ({ trace: input.name, instructions: lengths?.instructions ?? null }));
}

/** `timings` is absent for an input that is not timed. */
export function measure(plan: Plan, counts: UncoreCounts, timings?: CoreTiming[]): Measurement {
  const cores = workOf(plan).map(({ trace, instructions }, core): CoreMeasurement => {
    const cycles = timings?.[core].cycles ?? null;
    const ipc = instructions && cycles ? instructions / cycles : null;
    return { trace, instructions, cycles, ipc, llc: cacheCounts(counts.llc[core], instructions) };
  });
  const instructions = plan.lengths && sumOf(cores, (core) => core.instructions ?? 0);

  const { l1i, l1d, l2, memory, core, energy } = plan.machine;
  const sizes = { l1Bytes: l1i.size + l1d.size, l2Bytes: l2.size, llcBytes: plan.system.cache.bytes };
  const costs = energyCosts({ ...sizes, dramChannels: memory.channels }, energy);
  const privateFlow = (level: "l1" | "l2"): Flow | null =>
    timings ? totalFlow(timings.map((timing) => timing[level])) : null;
  const activity = { l1: privateFlow("l1"), l2: privateFlow("l2"), ...counts.activity, cores };

  return {
    trace: plan.name,
    host: null,
    warmupInstructions: plan.lengths?.warmup ?? null,
    simulationInstructions: plan.lengths?.instructions ?? null,
    instructions,
    cycles: timings ? Math.max(...timings.map(({ cycles }) => cycles)) : null,
    ipc: timings ? sumOf(cores, ({ ipc }) => ipc ?? 0) : null,
    ipcIsEstimate: timings !== undefined,
    ...(timings && { speedupError: speedupErrorOf(plan.machine, timings.length) }),
    llc: cacheCounts(totalCounts(counts.llc), instructions),
    cores,
    ...trafficAndEnergy(activity, { costs, megahertz: core.megahertz }),
    warnings: plan.warnings,
    ...counts.extra,
  };
}
