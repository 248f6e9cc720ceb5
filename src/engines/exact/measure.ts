// From the simulator's counts to a measurement: the bridge's, and the figures of the rest of the machine.
import { byLevel, LEVELS, type Level, PRIVATE_LEVELS } from "../../inputs/machines/levels.js";
import type { CacheStatistics, ExactStatistics } from "../../platform/addon/exact.js";
import { sum } from "../../platform/sum.js";
import { AccessType } from "../../policy/access.js";
import { type EventCounts, sumCounts } from "../cycle-level/event-counts.js";
import type { Hierarchy } from "../cycle-level/hierarchy.js";
import { measure } from "../cycle-level/measure.js";
import type { Plan } from "../cycle-level/plan.js";
import { cacheCounts, type Measurement } from "../measurement.js";
import { nonInclusiveFlow } from "../traffic.js";
import type { ExactConfiguration } from "./configure.js";
import type { Ending } from "./simulation.js";

export const RELEASE = "ChampSim 2026-04";

const countsOf = (caches: CacheStatistics[]): EventCounts =>
  sumCounts(
    caches.flatMap(({ hits, misses, evictions }) =>
      hits.map((_, core) => ({ hits: hits[core], misses: misses[core], evictions: evictions[core] })),
    ),
  );

/** The victims that come down to an exclusive level are no look-ups. */
const withoutWritebacks = (counts: EventCounts): EventCounts => ({
  ...counts,
  hits: counts.hits.with(AccessType.Writeback, 0),
  misses: counts.misses.with(AccessType.Writeback, 0),
});

function meanMissLatency(caches: CacheStatistics[]): number | null {
  const fills = sum(caches.flatMap((cache) => cache.fills.map((byType) => sum(byType) - byType[AccessType.Prefetch])));
  return fills > 0 ? sum(caches.map(({ missCycles }) => missCycles)) / fills : null;
}

function prefetchesOf(caches: CacheStatistics[]): NonNullable<Measurement["prefetches"]>[Level] {
  return {
    requested: sum(caches.map((cache) => cache.prefetchesRequested)),
    issued: sum(caches.map((cache) => cache.prefetchesIssued)),
    useful: sum(caches.map((cache) => cache.prefetchesUseful)),
    late: sum(caches.map((cache) => cache.prefetchesLate)),
    useless: sum(caches.map((cache) => cache.prefetchesUseless)),
  };
}

function branchesOf(cores: ExactStatistics["cores"]): Measurement["branches"] {
  const mispredictions = sum(cores.flatMap((core) => core.mispredictions));
  const instructions = sum(cores.map((core) => core.instructions));
  return {
    count: sum(cores.flatMap((core) => core.branches)),
    mispredictions,
    mpki: (1000 * mispredictions) / instructions,
  };
}

function dramOf(channels: ExactStatistics["channels"]): Measurement["dram"] {
  const total = (key: keyof ExactStatistics["channels"][number]): number =>
    sum(channels.map((channel) => channel[key]));
  return {
    readRowHits: total("readRowHits"),
    readRowMisses: total("readRowMisses"),
    writeRowHits: total("writeRowHits"),
    writeRowMisses: total("writeRowMisses"),
  };
}

export function measureExact(
  plan: Plan<ExactConfiguration>,
  { statistics, progress }: Ending,
  { counts, victimL2s }: Pick<Hierarchy, "counts" | "victimL2s">,
): Measurement {
  const { parts, warnings, machine, exclusiveL1s } = plan.configuration;
  const busy = plan.traces.length;
  const byName = new Map(statistics.measured.map((cache) => [cache.name, cache]));
  const caches = byLevel(LEVELS, (level) =>
    (level === "llc" ? [parts.llc] : parts.cores.slice(0, busy).map((core) => core.caches[level])).map(
      ({ name }) => byName.get(name) as CacheStatistics,
    ),
  );
  const [{ hits, misses }] = caches.llc;
  const l2 = countsOf(caches.l2);
  const placed = victimL2s && sumCounts(victimL2s.slice(0, busy));
  const measurement = measure(plan, {
    host: null,
    cores: statistics.cores,
    feeds: progress,
    // As the bridge has them: ChampSim's own counts, but in a mix each core's only until it finishes, and in an
    // exclusive LLC without the victims that come down, which ChampSim takes for misses.
    counts:
      parts.cores.length > 1 || machine.exclusive
        ? counts
        : { ...counts, llc: [{ ...counts.llc[0], hits: hits[0], misses: misses[0] }] },
    flows: {
      l1: nonInclusiveFlow(countsOf([...caches.l1i, ...caches.l1d])),
      l2: { ...nonInclusiveFlow(l2), ...(placed && { writes: placed.fills }) },
      ...(placed && { l2Offered: placed.fills + placed.bypasses, l2Bypassed: placed.bypasses }),
    },
  });
  return {
    ...measurement,
    equals: exclusiveL1s ? null : RELEASE,
    ...byLevel(
      PRIVATE_LEVELS,
      (level) => measurement[level] ?? cacheCounts(countsOf(caches[level]), measurement.instructions),
    ),
    ...(placed && {
      l2: cacheCounts({ ...withoutWritebacks(l2), bypasses: placed.bypasses }, measurement.instructions),
    }),
    missLatency: byLevel(LEVELS, (level) => meanMissLatency(caches[level])),
    prefetches: byLevel(LEVELS, (level) => prefetchesOf(caches[level])),
    branches: branchesOf(statistics.cores.slice(0, busy)),
    dram: dramOf(statistics.channels),
    warnings: [...warnings, ...measurement.warnings],
  };
}
