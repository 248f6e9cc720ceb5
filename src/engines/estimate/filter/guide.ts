// The exact run that tells a filter where pages lie and which prefetches are sent: see native/hierarchy/guide/.
import type { ChampsimCache } from "../../../inputs/machines/champsim/cache.js";
import type { ChampsimCore, ChampsimMachine } from "../../../inputs/machines/champsim/resolve.js";
import { PREFETCHING_LEVELS } from "../../../inputs/machines/estimated.js";
import { inclusionOf } from "../../../inputs/machines/inclusion.js";
import type { ResolvedMachine } from "../../../inputs/machines/resolve-machine.js";
import type { ExactMachine } from "../../../platform/addon/exact.js";
import type { GuideSettings } from "../../../platform/addon/hierarchy.js";
import { AccessType } from "../../../policy/access.js";
import type { Prefetchers } from "../../cycle-level/named-prefetchers.js";
import { wire } from "../../exact/wiring.js";

type PrefetchingLevel = (typeof PREFETCHING_LEVELS)[number];

/** Plain data. */
export interface Guide {
  settings: GuideSettings;
  /** Those that run in TypeScript, and the level of each cache that has one, by its name. */
  prefetchers: Prefetchers | undefined;
  levels: Record<string, PrefetchingLevel>;
}

/** The L2 of three exclusive levels is replayed, and so is its prefetcher. */
export function hasRecordedPrefetches(machine: ResolvedMachine): boolean {
  const levels = inclusionOf(machine).exclusiveLevels === 3 ? (["l1i", "l1d"] as const) : PREFETCHING_LEVELS;
  return levels.some((level) => machine[level].prefetcher !== "none");
}

/** Whether its stream depends on the length of the warm-up. A mix shares out its frames, so no stream can match it. */
export const hasExactWarmUp = (machine: ResolvedMachine): boolean =>
  machine.follows !== null && (machine.cores === 1 || hasRecordedPrefetches(machine));

/** Pages that are first used after so many instructions get their frames in program order. It bounds the cost. */
const MOST_GUIDED_WARMUP = 10e6;

export const guideToPages = (machine: ExactMachine, warmup: number): Guide => ({
  settings: { machine, warmup: Math.min(warmup, MOST_GUIDED_WARMUP), prefetched: [], scope: "pages" },
  prefetchers: undefined,
  levels: {},
});

/** What ChampSim can take of the general model's own fields, although `setup` leaves them out. */
function withGeneralFields(parts: ChampsimMachine, machine: ResolvedMachine): ChampsimMachine {
  const { core, slowFills, prefetchQueues } = machine;
  const [{ pipeline, caches }] = parts.cores;
  const cacheOf = (cache: ChampsimCache, level: "l1d" | "l2" | "llc"): ChampsimCache => ({
    ...cache,
    prefetchOn: 1 << AccessType.Load,
    ...(slowFills && { hitLatency: Math.max(1, machine[level].latency), fillLatency: machine[level].latency }),
    ...(prefetchQueues && { prefetchQueue: prefetchQueues[level], ownPrefetchQueue: prefetchQueues[level] }),
  });
  const nearer: ChampsimCore = {
    ...parts.cores[0],
    pipeline: {
      ...pipeline,
      rob: Math.min(core.rob, core.issueWindow ?? core.rob),
      executeLatency: core.executeLatency - 1,
    },
    caches: { ...caches, l1d: cacheOf(caches.l1d, "l1d"), l2: cacheOf(caches.l2, "l2") },
  };
  return { ...parts, cores: [nearer], llc: cacheOf(parts.llc, "llc") };
}

/** `busy` cores each get an equal share of the LLC and of memory's bandwidth. */
export function guideToPrefetches(
  machine: ResolvedMachine,
  whole: ChampsimMachine,
  prefetchers: Prefetchers | undefined,
  { busy, warmup }: { busy: number; warmup: number },
): Guide {
  const { llc, cores, ...rest } = machine.follows ? whole : withGeneralFields(whole, machine);
  const share = { sets: Math.max(1, llc.sets >> Math.ceil(Math.log2(busy))), mshrs: Math.ceil(llc.mshrs / busy) };
  const linked = PREFETCHING_LEVELS.filter((level) => prefetchers?.byLevel[level]);
  const [{ caches }] = cores;
  const wired = wire(
    { ...rest, cores: [cores[0]], llc: { ...llc, ...share } },
    linked.map((level) => caches[level]),
  );
  const levels = Object.fromEntries(linked.map((level) => [caches[level].name, level]));
  return {
    settings: {
      machine: { ...wired, dram: { ...wired.dram, busPeriod: wired.dram.busPeriod * busy } },
      // Only ChampSim's own warm-up has no timing.
      warmup: machine.follows ? warmup : 0,
      prefetched: wired.caches.flatMap(({ name }, index) => (name in levels ? index : [])),
      scope: inclusionOf(machine).exclusiveLevels < 3 ? "all" : "l1",
    },
    prefetchers: prefetchers && {
      ...prefetchers,
      memory: { ...prefetchers.memory, cyclesPerLine: prefetchers.memory.cyclesPerLine * busy },
    },
    levels,
  };
}
