// All that shapes a trace's stream, as native/hierarchy/binding.cc reads it.
import type { ChampsimMachine } from "../../../inputs/machines/champsim/resolve.js";
import { addedLatencies } from "../../../inputs/machines/latencies.js";
import { type PrivateCache, setsOf } from "../../../inputs/machines/machine.js";
import type { ResolvedMachine } from "../../../inputs/machines/resolve-machine.js";
import type { TraceInput } from "../../../inputs/traces/input.js";
import { kitSeed } from "../../../inputs/traces/kit-name.js";
import type { FilterSettings } from "../../../platform/addon/hierarchy.js";
import { wire } from "../../exact/wiring.js";
import type { BuiltinConfiguration } from "../configure.js";
import { type Guide, guideToPages, guideToPrefetches, hasExactWarmUp, hasRecordedPrefetches } from "./guide.js";

/** Plain data. */
export interface FilterRecipe {
  settings: FilterSettings;
  guide: Guide | undefined;
  /** Without prefetchers, machines that differ only in the LLC or in memory's speed have the same. */
  key: unknown;
}

const FETCH_BUFFER = 64;

/** The filter has one window. Where that is smaller than the ROB, the rest of the ROB acts as a fetch buffer. */
function pipelineSettings({ megahertz: _, issueWindow, windowWraps, ...core }: ResolvedMachine["core"]): object {
  const window = Math.min(core.rob, issueWindow ?? core.rob);
  return {
    ...core,
    rob: window,
    windowWidth: window < core.rob ? window : core.width,
    fetchAhead: Math.max(FETCH_BUFFER, core.rob - window),
    drainInterval: windowWraps ? 0 : core.rob,
  };
}

function generalSettings(machine: ResolvedMachine, trace: TraceInput): object {
  const { core, l1i, l1d, l2, inclusion, lruPromotesWritebacks, lruPromotesStores, prefetchesCarryPc, translation } =
    machine;
  const level = (cache: PrivateCache, latency = cache.latency): object => ({
    sets: setsOf(cache),
    ways: cache.ways,
    latency,
  });
  return {
    core: pipelineSettings(core),
    l1i: level(l1i),
    l1d: level(l1d),
    l2: level(l2, addedLatencies(machine).l2),
    inclusion,
    lruPromotesWritebacks,
    lruPromotesStores,
    prefetchesCarryPc,
    translation: { ...translation, seed: translation.pages === "crc2" ? kitSeed([trace]) : 0 },
  };
}

/** One core, with the stock LLC and memory's stock speed. Memory's size stays, since it decides where pages lie. */
function privateParts({ cores: [core], llc, memory, ...rest }: ChampsimMachine): ChampsimMachine {
  const stockLlc = { sets: 2048, ways: 16, mshrs: 64, hitLatency: 10, fillLatency: 10, readQueue: 32, writeQueue: 32 };
  return {
    ...rest,
    cores: [core],
    llc: { ...llc, ...stockLlc },
    memory: { ...memory, dataRate: 3200, tCas: 24, tRcd: 24, tRp: 24, tRas: 52 },
  };
}

/** An idle core, as in a stand-alone run, is not `busy`. */
export function filterRecipe(
  { machine, parts, prefetchers, digests }: BuiltinConfiguration,
  trace: TraceInput,
  run: { busy: number; warmup: number },
): FilterRecipe {
  const guide =
    parts && hasRecordedPrefetches(machine) ? guideToPrefetches(machine, parts, prefetchers, run) : undefined;
  const ofGuide = guide && [guide.settings, guide.prefetchers?.memory, digests];
  if (!parts || !machine.follows) {
    const general = generalSettings(machine, trace);
    return { settings: { general }, guide, key: [general, ofGuide] };
  }
  const champsim = wire(privateParts(parts), Object.values(parts.cores[0].caches));
  if (guide || !hasExactWarmUp(machine) || run.warmup === 0)
    return { settings: { champsim }, guide, key: [champsim, ofGuide] };
  const toPages = guideToPages(champsim, run.warmup);
  return { settings: { champsim }, guide: toPages, key: toPages.settings };
}
