// Where PDP's protecting distances come from: a parameter, or the sampler and the hit-rate model.
import { type Access, bitsFor, type Context, protectionModel, ReuseDistanceSampler } from "champsim-ts";
import { accessEpochs } from "../shared/epochs.js";
import { protectingDistances } from "./search.js";

export interface Distances {
  of(core: number): number;
  /** Call for each access. True if the distances have just been recomputed. */
  observe(access: Access): boolean;
}

interface Sampling {
  readonly maxDistance: number;
  readonly interval: number;
  readonly samplerSets: number;
  readonly samplerEntries: number;
  readonly counterStep: number;
}

export function staticDistance(pd: number): Distances {
  return { of: () => pd, observe: () => false };
}

export function dynamicDistances(context: Context<Sampling>): Distances {
  const { params, state, cache, report } = context;
  const { maxDistance, samplerSets: sets, samplerEntries: entries, counterStep: step } = params;
  const shortest = Math.min(cache.ways, maxDistance);
  const pd = state.perCore("pd", { bits: bitsFor(maxDistance + 1), initial: shortest });
  const sampler = new ReuseDistanceSampler(context, { sets, entries, maxDistance, step });
  const epochEnds = accessEpochs(context, params.interval, `the protecting distance stayed at ${shortest}`);

  let recomputed = false;
  let sampledAny = false;
  report.warning(() =>
    recomputed && !sampledAny
      ? "The input never reached the sampled sets, so no protecting distance was learnt. Use an input that covers " +
        `every set, or samplerSets=${cache.sets}.`
      : undefined,
  );

  function recompute(): void {
    const rdds = Array.from({ length: cache.cores }, (_, core) => sampler.distribution(core));
    const curves = rdds.map((rdd) => protectionModel(rdd, cache.ways).filter(({ distance }) => distance >= shortest));
    for (const [core, distance] of protectingDistances(curves).entries()) pd.set(core, distance);
    sampler.reset();
    recomputed = true;
    sampledAny ||= rdds.some(({ total }) => total > 0);
  }

  return {
    of: (core) => pd.get(core),
    observe(access) {
      sampler.record(access);
      if (!epochEnds()) return false;
      recompute();
      return true;
    },
  };
}
