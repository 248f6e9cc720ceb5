import { Failure } from "../../errors.js";
import { energyCosts } from "../../machines/energy.js";
import type { FeedState } from "../../native/bridge.js";
import { AccessType } from "../../policy/access.js";
import { formatCount } from "../../units.js";
import { cacheCounts, type Measurement, type RawCounts } from "../measurement.js";
import { nonInclusiveFlow, trafficAndEnergy } from "../traffic.js";
import { type EventCounts, sumCounts } from "./event-counts.js";
import type { HostPlan } from "./plan.js";
import { readStatistics } from "./statistics.js";

/** What a finished run leaves. */
export interface Outcome {
  output: string;
  feeds: FeedState[];
  llc: EventCounts;
  l2: EventCounts;
}

/** More than any host buffers between the pipe and retirement. */
const READ_AHEAD = 8192;

function wrapWarnings({ traces, warmup, instructions }: HostPlan, feeds: FeedState[]): string[] {
  return traces.flatMap(({ label }, core) => {
    const { taken, length } = feeds[core];
    if (length === 0 || (warmup + instructions <= length && taken <= length + READ_AHEAD)) return [];
    const passes = (Math.max(taken - READ_AHEAD, warmup + instructions) / length).toFixed(1);
    return [`${label} has ${formatCount(length)} instructions, so it wrapped round to its start (${passes} passes).`];
  });
}

function prefetchWarnings({ configuration }: HostPlan, { hits, misses }: RawCounts): string[] {
  if (configuration.llc.machine.prefetching || hits[AccessType.Prefetch] + misses[AccessType.Prefetch] === 0) return [];
  return [
    `${configuration.binary.label} prefetches, but was set up for a machine that does not, and the policy was told so. ` +
      'Give your configuration to "champsim-ts setup --machine FILE", and rebuild.',
  ];
}

export function measure(plan: HostPlan, outcome: Outcome): Measurement {
  const { binary } = plan.configuration;
  const statistics = readStatistics(outcome.output);
  if (statistics?.cores.length !== binary.cores) {
    const tail = outcome.output.trim().split("\n").slice(-5).join("\n  ").slice(-1000);
    throw new Failure(
      `The simulator ${binary.label} ended without the statistics that we know. It printed:\n  ${tail}`,
    );
  }
  // The class API goes on counting a core's accesses until the last core finishes, though not its instructions.
  const overcounts = binary.host === "class-api" && binary.cores > 1;
  const counts = plan.traces.map((_, core) => ({
    ...outcome.llc.cores[core],
    ...(overcounts ? {} : statistics.cores[core].llc),
  }));
  const cores = plan.traces.map(({ name }, core) => {
    const { instructions, cycles } = statistics.cores[core];
    return {
      trace: name,
      instructions,
      cycles,
      ipc: instructions / cycles,
      llc: cacheCounts(counts[core], instructions),
    };
  });
  const instructions = cores.reduce((sum, core) => sum + core.instructions, 0);
  const llc = sumCounts(counts);
  return {
    trace: cores.map(({ trace }) => trace).join("+"),
    host: binary.host === "crc2" ? `crc2-${binary.kitConfiguration}` : binary.host,
    warmupInstructions: plan.warmup,
    simulationInstructions: plan.instructions,
    instructions,
    cycles: Math.max(...cores.map(({ cycles }) => cycles)),
    ipc: cores.reduce((sum, { ipc }) => sum + ipc, 0),
    ipcIsEstimate: false,
    llc: cacheCounts(llc, instructions),
    cores,
    ...trafficAndEnergy(
      {
        l1: null,
        l2: null,
        llc: nonInclusiveFlow(llc),
        dram: null,
        offered: cacheCounts(llc, null).misses,
        bypassed: llc.bypasses,
        cores,
      },
      {
        costs: energyCosts({
          l1Bytes: 2 ** 16,
          l2Bytes: 2 ** 19,
          llcBytes: plan.configuration.llc.cache.bytes,
          dramChannels: 1,
        }),
        megahertz: 4000,
      },
    ),
    warnings: [
      ...plan.traces.flatMap(({ warnings }) => warnings),
      ...wrapWarnings(plan, outcome.feeds),
      ...prefetchWarnings(plan, llc),
    ],
  };
}
