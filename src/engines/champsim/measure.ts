// From a simulator's own statistics, and our counts of what it does not print, to a measurement.
import { Failure } from "../../platform/errors.js";
import { AccessType } from "../../policy/access.js";
import { type EventCounts, sumCounts } from "../cycle-level/event-counts.js";
import { measure, type Outcome } from "../cycle-level/measure.js";
import type { Measurement } from "../measurement.js";
import { type Flow, nonInclusiveFlow } from "../traffic.js";
import { type Binary, hasFeature } from "./binary.js";
import type { HostPlan } from "./configure.js";
import { coreFigures, llcFigures, llcWarnings } from "./figures.js";
import { HOSTS } from "./hosts.js";
import { readStatistics, type Statistics } from "./statistics.js";

function prefetchWarning({ configuration }: HostPlan, { hits, misses }: EventCounts): string[] {
  const { machine, isMachineKnown, binary } = configuration;
  if (!isMachineKnown || machine.prefetching || hits[AccessType.Prefetch] + misses[AccessType.Prefetch] === 0)
    return [];
  return [
    `${binary.label} prefetches, but was set up for a machine that does not, and the policy was told so. ` +
      'Give your configuration to "champsim-ts setup --machine FILE", and rebuild.',
  ];
}

function flowOf({ caches }: Statistics, name: RegExp): Flow | null {
  const matching = Object.keys(caches).filter((cache) => name.test(cache));
  return matching.length > 0 ? nonInclusiveFlow(sumCounts(matching.map((cache) => caches[cache]))) : null;
}

function withoutStatistics({ label }: Binary, output: string): Failure {
  const tail = output.trim().split("\n").slice(-5).join("\n  ").slice(-1000);
  return new Failure(`The simulator ${label} ended without the statistics that we know. It printed:\n  ${tail}`);
}

export function measureHost(
  plan: HostPlan,
  outcome: Pick<Outcome, "feeds" | "counts"> & { output: string },
): Measurement {
  const { binary, machine } = plan.configuration;
  const statistics = readStatistics(outcome.output);
  const figures = coreFigures(binary, statistics, plan);
  const isAudited = !(machine.exclusive || machine.inclusive) || outcome.output.includes("champsim-ts-audit passed");
  if (!figures || !isAudited) throw withoutStatistics(binary, outcome.output);

  // The class API goes on counting a core's accesses until the last core finishes, though not its instructions.
  const overcounts = HOSTS[binary.host].hasClasses && binary.cores > 1;
  // It also takes each victim that comes down to an exclusive LLC for a miss.
  const printed = overcounts || machine.exclusive ? [] : statistics.cores;
  const seen = plan.traces.map((_, core) => outcome.counts.llc[core]);
  const llc = seen.map((counts, core) => ({ ...counts, ...llcFigures(printed[core]?.llc, counts) }));
  const flow = (name: RegExp): Flow | null => (overcounts ? null : flowOf(statistics, name));
  const measurement = measure(plan, {
    ...outcome,
    host: binary.host === "crc2" ? `crc2-${binary.kitConfiguration}` : `champsim-${binary.host}`,
    cores: figures.cores,
    counts: { ...outcome.counts, llc },
    flows: { l1: flow(/L1[ID]$/), l2: flow(/L2C$/) },
  });
  const total = sumCounts(llc);
  // From 2023-08 on a miss that merges is counted, and we see it only where the host reports each miss.
  const seesAll = !HOSTS[binary.host].opensTraces || hasFeature(binary, "missLatency");
  const checks = seesAll ? llcWarnings(binary, total, sumCounts(seen)) : [];
  const warnings = [...measurement.warnings, ...figures.warnings, ...checks, ...prefetchWarning(plan, total)];
  return { ...measurement, warnings };
}
