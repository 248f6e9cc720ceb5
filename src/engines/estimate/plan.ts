// Turns a run's inputs into streams, once for all its policies.

import { existsSync } from "node:fs";
import type { ChampsimMachine } from "../../inputs/machines/champsim/resolve.js";
import { inclusionOf } from "../../inputs/machines/inclusion.js";
import type { ResolvedMachine } from "../../inputs/machines/resolve-machine.js";
import type { RecordedSource, StreamFile } from "../../inputs/streams/format.js";
import { isGrowing } from "../../inputs/streams/growth.js";
import { holdingStreams } from "../../inputs/streams/stream-holds.js";
import type { StreamWriter, WriteOptions } from "../../inputs/streams/stream-writer.js";
import { type Input, openInput, type StreamInput, type TextInput, type TraceInput } from "../../inputs/traces/input.js";
import { kitSeed } from "../../inputs/traces/kit-name.js";
import { instructionCount } from "../../inputs/traces/records.js";
import type { Extent } from "../../platform/addon/hierarchy.js";
import { Failure, UsageError } from "../../platform/errors.js";
import { inParallel } from "../../platform/tasks/in-parallel.js";
import { type SystemConfig, systemOf } from "../../policy/system.js";
import type { PlanControl, Workload } from "../engine.js";
import { type Lengths, lengthsFor, wrapWarning } from "../lengths.js";
import type { BuiltinConfiguration } from "./configure.js";
import { filterTrace } from "./filter/filter-trace.js";
import { hasExactWarmUp } from "./filter/guide.js";
import { type FilterRecipe, filterRecipe } from "./filter/settings.js";

/** How far past its own length a core of a mix follows its trace while it waits for slower ones. */
const MIX_OVERRUN = 3;
const WHOLE_TRACE: Extent = { atLeast: 0, atMost: Number.MAX_SAFE_INTEGER };

/** Plain data. */
export interface Plan {
  /** What results call the input; for a mix, the names joined by `+`. */
  name: string;
  /** Traces are timed. Text files and recorded streams are not. */
  kind: Input["kind"];
  machine: ResolvedMachine;
  /** What ChampSim 2026-04 builds for the machine, if the estimate follows that. */
  parts?: ChampsimMachine;
  system: SystemConfig;
  /** One for each busy core. A text file or recorded stream has one, whatever its cores. */
  sources: { input: Input; stream: StreamFile; recipe?: FilterRecipe }[];
  /** Null for a text file. */
  lengths: Lengths | null;
  extent: Extent;
  /** Whether the cores are threads of one workload. */
  sharesAddresses: boolean;
  /** The seed of the policy's `random`, if the machine has one of its own. */
  seed?: number;
  warnings: string[];
}

/** CloudSuite's `NAME_core0` to `NAME_core3`. */
function areThreadsOfOneWorkload(traces: TraceInput[]): boolean {
  const workloads = traces.map(({ name, layout }) => layout === "cloudsuite" && /^(.*)_core\d+$/.exec(name)?.[1]);
  const distinct = new Set(traces.map(({ name }) => name)).size === traces.length;
  return traces.length > 1 && distinct && workloads.every((name) => typeof name === "string" && name === workloads[0]);
}

async function chooseExtent(
  traces: TraceInput[],
  machine: ResolvedMachine,
  asked: Partial<Lengths>,
  control: PlanControl,
): Promise<{ extent: Extent; lengths?: Lengths }> {
  const { cores } = machine;
  if (cores === 1 && asked.instructions === undefined) {
    // The filter finds the length on its way, which saves a pass over a gzip file. But a guide must know the warm-up.
    const statedLength = hasExactWarmUp(machine) ? await instructionCount(traces[0], control) : traces[0].statedLength;
    return { extent: WHOLE_TRACE, lengths: statedLength === null ? undefined : lengthsFor(asked, statedLength) };
  }
  let shortest = Number.POSITIVE_INFINITY;
  if (asked.warmup === undefined || asked.instructions === undefined) {
    for (const trace of traces) shortest = Math.min(shortest, await instructionCount(trace, control));
  }
  const lengths = lengthsFor(asked, shortest);
  const total = lengths.warmup + lengths.instructions;
  return {
    extent: { atLeast: total, atMost: cores === 1 ? total : Math.min(MIX_OVERRUN * total, WHOLE_TRACE.atMost) },
    lengths,
  };
}

async function planTraces(
  configuration: BuiltinConfiguration,
  traces: TraceInput[],
  workload: Workload,
  control: PlanControl,
): Promise<Plan> {
  // ChampSim 2026-04 gives each core its own page table, whatever it runs.
  const sharesAddresses = !configuration.machine.follows && areThreadsOfOneWorkload(traces);
  const { translation } = configuration.machine;
  // The other mappings follow the order of first touch, on which the threads' separate streams would disagree.
  const pages = sharesAddresses && translation.pages !== "identity" ? "random" : translation.pages;
  const machine = { ...configuration.machine, translation: { ...translation, pages } };
  const { extent, lengths: known } = await chooseExtent(traces, machine, workload, control);

  const paths = [...new Set(traces.map(({ path }) => path))];
  const recipeOf = (trace: TraceInput): FilterRecipe =>
    filterRecipe({ ...configuration, machine }, trace, { busy: traces.length, warmup: known?.warmup ?? 0 });

  const planOn = (streams: StreamFile[]): Plan => {
    const sources = traces.map((input) => ({
      input,
      stream: streams[paths.indexOf(input.path)],
      recipe: recipeOf(input),
    }));

    const traceLengths = sources.map(
      ({ stream: { source } }) => (source.origin === "trace" && source.traceLength) || Number.POSITIVE_INFINITY,
    );
    const lengths = known ?? lengthsFor(workload, traceLengths[0]);
    const warnings = traces.flatMap(({ name, warnings }, core) => [
      ...warnings,
      ...wrapWarning(name, traceLengths[core], lengths),
    ]);
    return {
      name: traces.map(({ name }) => name).join("+"),
      kind: "trace",
      machine,
      parts: machine.follows ? configuration.parts : undefined,
      system: configuration.system,
      sources,
      lengths,
      extent,
      sharesAddresses,
      seed: translation.pages === "crc2" ? kitSeed(traces) : undefined,
      warnings: [...new Set([...configuration.warnings, ...warnings])],
    };
  };

  // A replay can follow the filter if all else is known ahead. An exclusive machine may search its stream first.
  const offerEarly = (writer: StreamWriter): void => {
    const { statedLength: traceLength } = traces[0];
    if (traces.length > 1 || !known || traceLength === null || !inclusionOf(machine).hasFixedLlcAccesses) return;
    const instructions = known.warmup + known.instructions;
    control.onEarlyPlan?.(planOn([writer.growing({ origin: "trace", instructions, traceLength })]));
  };

  const shares = paths.map(() => 0);
  const filter = (path: string, signal: AbortSignal, index: number): Promise<StreamFile> => {
    const options: WriteOptions = {
      signal,
      onWriter: offerEarly,
      onProgress(share) {
        shares[index] = share;
        control.onProgress?.(shares.reduce((sum, each) => sum + each) / shares.length);
      },
    };
    const trace = traces.find((each) => each.path === path) as TraceInput;
    return filterTrace(trace, recipeOf(trace), extent, options);
  };
  const filterAll = (hold: (stream: StreamFile) => StreamFile): Promise<StreamFile[]> =>
    inParallel(paths, (...each) => filter(...each).then(hold), { signal: control.signal });
  return planOn(await holdingStreams(filterAll));
}

/** The cache on which the stream was recorded, but for what the user chose. */
function recordedSystem({ system, chosen }: BuiltinConfiguration, source: RecordedSource): SystemConfig {
  const { sets, ways } = chosen.llc || chosen.machine ? system.cache : source.llc;
  return systemOf({ sets, ways, cores: source.cores.length }, chosen.machine ? system.machine : source.machine);
}

async function importStream(input: TextInput | StreamInput, signal?: AbortSignal): Promise<StreamFile> {
  return (await import("../../inputs/streams/import-input.js")).importInput(input, signal);
}

async function planAccessFile(
  configuration: BuiltinConfiguration,
  input: TextInput | StreamInput,
  workload: Workload,
  control: PlanControl,
): Promise<Plan> {
  const { machine } = configuration;
  const holds = `${input.label} holds LLC accesses`;
  if (workload.inputs.length > 1) throw new UsageError(`${holds}, and --mix needs instruction traces.`);
  const asksForCold = input.kind === "text" && workload.warmup === 0;
  if ((workload.warmup !== undefined && !asksForCold) || workload.instructions !== undefined) {
    const how = input.kind === "text" ? "cold and whole" : "whole, with the warm-up that was recorded";
    throw new UsageError(`${holds}, which are replayed ${how}. Drop --warmup and --instructions.`);
  }
  if (!inclusionOf(machine).hasFixedLlcAccesses) {
    throw new UsageError(`${holds}, and the exclusive machine "${machine.name}" needs an instruction trace.`);
  }
  const stream = await importStream(input, control.signal);
  const { source } = stream;
  if (source.origin === "trace") {
    throw new Failure(`${input.label} is an entry of the stream cache, not a recorded stream. Give the trace itself.`);
  }
  const recorded = source.origin === "recorded" ? source : undefined;
  return {
    name: input.name,
    kind: input.kind,
    machine,
    system: recorded ? recordedSystem(configuration, recorded) : configuration.system,
    sources: [{ input, stream }],
    lengths: recorded
      ? {
          warmup: recorded.warmupInstructions,
          instructions: Math.min(...recorded.cores.map((core) => core.instructions)),
        }
      : null,
    extent: WHOLE_TRACE,
    sharesAddresses: true,
    warnings: [...input.warnings],
  };
}

export async function plan(
  configuration: BuiltinConfiguration,
  workload: Workload,
  control: PlanControl,
): Promise<Plan> {
  if (workload.record !== undefined) {
    throw new UsageError('--record saves the stream of a real simulator: add --champsim, or use "trace export".');
  }
  const traces: TraceInput[] = [];
  for (const given of workload.inputs) {
    const input = await openInput(given);
    if (input.kind !== "trace") return planAccessFile(configuration, input, workload, control);
    traces.push(input);
  }
  return planTraces(configuration, traces, workload, control);
}

/** Builds a stream of the plan again if the cache has dropped it since, to keep within its limit. */
export async function restoreStream(
  { extent }: Plan,
  { input, stream, recipe }: Plan["sources"][number],
): Promise<void> {
  if (isGrowing(stream) || existsSync(stream.path)) return;
  await (input.kind === "trace" ? filterTrace(input, recipe as FilterRecipe, extent) : importStream(input));
}
