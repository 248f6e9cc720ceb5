// From what a cycle-level simulator counted, and our counts of its events, to a measurement.
import { energyCosts } from "../../inputs/machines/energy.js";
import { byLevel, type Level, PRIVATE_LEVELS } from "../../inputs/machines/levels.js";
import { LINE_BYTES } from "../../inputs/machines/machine.js";
import type { BuiltMachine } from "../champsim/built-machine.js";
import { wrapWarning } from "../lengths.js";
import { cacheCounts, type Measurement } from "../measurement.js";
import { type Activity, type Hardware, nonInclusiveFlow, trafficAndEnergy } from "../traffic.js";
import { type EventCounts, sumCounts } from "./event-counts.js";
import type { LevelCounts } from "./hierarchy.js";
import type { Plan } from "./plan.js";

/** The records that a core has read over all passes, and its trace's length once it has read to the end. */
interface Feed {
  taken: number;
  length: number;
}

/** What a finished run leaves. Each array is by core. */
export interface Outcome {
  host: string | null;
  cores: { instructions: number; cycles: number }[];
  feeds: Feed[];
  counts: LevelCounts;
  flows: Pick<Activity, "l1" | "l2" | "l2Offered" | "l2Bypassed">;
}

/** More records than any host holds between the pipe and retirement. */
const READ_AHEAD = 8192;

function wrapWarnings(plan: Plan, feeds: Feed[]): string[] {
  return plan.traces.flatMap(({ name }, core) => {
    const { taken, length } = feeds[core];
    if (length === 0) return [];
    const inRun = wrapWarning(name, length, plan);
    if (inRun.length > 0 || taken <= length + READ_AHEAD) return inRun;
    return [
      `${name} wrapped round while its core waited for slower ones, and ran ${(taken / length).toFixed(1)} times.`,
    ];
  });
}

const departureWarning = ({ name, departures }: BuiltMachine): string[] =>
  departures.length > 0 ? [`ChampSim is not quite "${name}": ${departures.join("; ")}.`] : [];

function hardwareOf(machine: BuiltMachine): Hardware {
  const { l1Lines, l2, llc, lineBytes = LINE_BYTES, dramChannels, energy, megahertz } = machine;
  const [l1Bytes, l2Bytes, llcBytes] = [l1Lines, l2.sets * l2.ways, llc.sets * llc.ways].map(
    (lines) => lines * lineBytes,
  );
  return { costs: energyCosts({ l1Bytes, l2Bytes, llcBytes, dramChannels }, energy), megahertz };
}

export function measure(plan: Plan, outcome: Outcome): Measurement {
  const { machine } = plan.configuration;
  const cores = plan.traces.map(({ name }, core) => {
    const { instructions, cycles } = outcome.cores[core];
    return {
      trace: name,
      instructions,
      cycles,
      ipc: instructions / cycles,
      llc: cacheCounts(outcome.counts.llc[core], instructions),
    };
  });

  const instructions = cores.reduce((sum, core) => sum + core.instructions, 0);
  const total = sumCounts(outcome.counts.llc.slice(0, cores.length));
  const llc = cacheCounts(total, instructions);
  const managed = PRIVATE_LEVELS.filter((level) => outcome.counts[level]);
  const countsAt = (level: Level): EventCounts => sumCounts(outcome.counts[level]?.slice(0, cores.length) ?? []);
  const activity = {
    ...outcome.flows,
    l2: outcome.counts.l2 ? nonInclusiveFlow(countsAt("l2")) : outcome.flows.l2,
    llc: machine.exclusive ? { reads: llc.accesses, writes: total.fills } : nonInclusiveFlow(total),
    dram: { reads: total.readsBelow, writes: total.writesBelow },
    offered: machine.exclusive ? total.fills + total.bypasses : llc.misses,
    bypassed: total.bypasses,
    cores,
  };
  return {
    trace: cores.map(({ trace }) => trace).join("+"),
    host: outcome.host,
    warmupInstructions: plan.warmup,
    simulationInstructions: plan.instructions,
    instructions,
    cycles: Math.max(...cores.map(({ cycles }) => cycles)),
    ipc: cores.reduce((sum, { ipc }) => sum + ipc, 0),
    ipcIsEstimate: false,
    llc,
    ...(machine.inclusive && { backInvalidations: total.backInvalidations }),
    ...byLevel(managed, (level) => cacheCounts(countsAt(level), instructions)),
    cores,
    ...trafficAndEnergy(activity, hardwareOf(machine)),
    warnings: [
      ...plan.traces.flatMap(({ warnings }) => warnings),
      ...wrapWarnings(plan, outcome.feeds),
      ...departureWarning(machine),
    ],
  };
}
