// What the estimate runs for a machine, and what it refuses.
import { UsageError } from "../../platform/errors.js";
import { cacheAt } from "./champsim/resolve.js";
import { inclusionOf } from "./inclusion.js";
import { CHAMPSIM_KEYS, LEVELS } from "./levels.js";
import { type Machine, MOST_CORES, prefetcherAt } from "./machine.js";
import { isEstimated, isOurPrefetcher, prefetcherLabel } from "./prefetchers.js";
import { DEFAULT_MACHINE, PRESETS } from "./presets.js";
import type { Resolution, ResolvedMachine } from "./resolve-machine.js";

export const PREFETCHING_LEVELS = ["l1i", "l1d", "l2"] as const;

/** The fields that only the general model has: ChampSim 2026-04 is always as the default preset has them. */
function generalFields({ core, translation, memory, ...rest }: Machine): Record<string, unknown> {
  return {
    "core.issueWindow": core.issueWindow,
    "core.windowWraps": core.windowWraps,
    "core.frontEndDepth": core.frontEndDepth,
    "core.scheduleLatency": core.scheduleLatency,
    "core.executeLatency": core.executeLatency,
    "core.loadOverhead": core.loadOverhead,
    "core.storeOverhead": core.storeOverhead,
    "core.branchPredictor": core.branchPredictor === "perfect",
    "core.targetMisses": core.targetMisses,
    "core.stackEngine": core.stackEngine,
    slowFills: rest.slowFills,
    prefetchQueues: rest.prefetchQueues,
    inclusion: rest.inclusion,
    lruPromotesWritebacks: rest.lruPromotesWritebacks,
    lruPromotesStores: rest.lruPromotesStores,
    prefetchesCarryPc: rest.prefetchesCarryPc,
    "translation.pages": ["identity", "crc2"].includes(translation.pages),
    "translation.walks": translation.walks,
    "memory.refreshes": memory.refreshes,
    "memory.controller": memory.controller,
    "memory.fixedLatency": memory.fixedLatency,
  };
}

function fieldBeyondChampsim(machine: Machine): string | undefined {
  const usual = generalFields(PRESETS.get(DEFAULT_MACHINE) as Machine);
  return Object.entries(generalFields(machine)).find(([name, value]) => value !== usual[name])?.[0];
}

function approximated(given: ResolvedMachine): { machine: ResolvedMachine; warnings: string[] } {
  const { name, core, champsimFields, follows } = given;
  const beyond = follows && fieldBeyondChampsim(given);
  if (follows && !beyond) return { machine: given, warnings: [] };
  const lacksPredictor = core.branchPredictor === "perceptron";
  const warnings = [
    beyond &&
      `ChampSim ${follows} has no such ${beyond}, so the estimate uses its general model. "follows: null" says so`,
    champsimFields && "the estimate leaves out champsimFields",
    lacksPredictor && 'the estimate has no "perceptron" branch predictor, and uses gshare',
  ];
  return {
    machine: { ...given, follows: null, core: lacksPredictor ? { ...core, branchPredictor: "gshare" } : core },
    warnings: warnings.flatMap((warning) => (warning ? `${name}: ${warning}.` : [])),
  };
}

/** Our own format's nearest machine to a configuration has only `next_line` and `ip_stride`. */
function withAllPrefetchers({ machine, resolvedConfig, unsupported }: Resolution): [ResolvedMachine, string[]] {
  const named = PREFETCHING_LEVELS.flatMap((level) => {
    const names = resolvedConfig ? cacheAt(resolvedConfig.machine, level, 0).prefetchers : [];
    const isLeftOut = names.length === 1 && machine[level].prefetcher === "none" && isOurPrefetcher(names[0]);
    return isLeftOut ? [[level, { ...machine[level], prefetcher: names[0] }] as const] : [];
  });
  return [
    { ...machine, ...Object.fromEntries(named) },
    unsupported.filter((part) => !named.some(([level]) => part.startsWith(`${CHAMPSIM_KEYS[level]}.prefetcher`))),
  ];
}

/** An L2 that is replayed has no clock, which most prefetchers need. */
function unestimatedPrefetchers(machine: Machine): string[] {
  return LEVELS.flatMap((level) => {
    const spec = prefetcherAt(machine, level);
    if (spec === undefined) return [];
    const isReplayed = level === "l2" && inclusionOf(machine).exclusiveLevels === 3;
    const isRun = isReplayed ? isEstimated(spec) : PREFETCHING_LEVELS.some((each) => each === level);
    return isRun ? [] : `${level}.prefetcher: "${prefetcherLabel(spec)}"`;
  });
}

/** `label` is the machine as the user named it. */
export function estimatedMachine(
  resolution: Resolution,
  label = resolution.machine.name,
): { machine: ResolvedMachine; warnings: string[] } {
  const [given, lacking] = withAllPrefetchers(resolution);
  const unsupported = [...lacking, ...unestimatedPrefetchers(given)];
  if (given.cores > MOST_CORES) {
    throw new UsageError(
      `The estimate has at most ${MOST_CORES} cores, and this run needs ${given.cores}. Use --engine exact.`,
    );
  }
  if (given.inclusion === "inclusive") {
    throw new UsageError(`${label}: inclusion: the estimate has no inclusive LLC. Use --engine exact or --champsim.`);
  }
  if (unsupported.length > 0) {
    throw new UsageError(
      `${label} asks for what the built-in engine does not have (${unsupported.join("; ")}). ` +
        "Change that, or run it with --engine exact or --champsim.",
    );
  }
  const { machine, warnings } = approximated(given);
  return { machine, warnings: [...resolution.warnings, ...warnings] };
}
