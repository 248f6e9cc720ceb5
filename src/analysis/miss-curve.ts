import type { EngineOptions, Workload } from "../engines/engine.js";
import { loadEngine } from "../engines/load-engine.js";
import type { CacheCounts } from "../engines/measurement.js";
import { Failure } from "../errors.js";
import type { CacheShape, Setting } from "../policy/setting.js";
import type { Job } from "../run/job.task.js";
import { checkPolicy } from "../run/jobs.js";
import { formatBytes } from "../units.js";
import type { MissCurve } from "./explanation.js";
import { type Control, countMisses, failureAsValue, isBuiltIn } from "./replays.js";

/** The number of sets changes and the ways stay, as in the papers' size studies. */
const SCALES = [1 / 4, 1 / 2, 2, 4];

/** For each size, the counts, or why there are none. */
export type SizedCounts = [bytes: number, CacheCounts | Failure][];

export interface Size {
  setting: Setting;
  plan: unknown;
}

/** The same stream before smaller and larger caches, less any that the machine cannot have. */
export async function planSizes(
  options: EngineOptions,
  workload: Workload,
  cache: Pick<CacheShape, "sets" | "ways" | "bytes">,
  signal?: AbortSignal,
): Promise<Size[]> {
  const engine = await loadEngine("builtin");
  const sizes: Size[] = [];
  for (const scale of SCALES.filter((each) => cache.sets * each >= 1)) {
    const llc = `${cache.bytes * scale}:${cache.ways}`;
    const configuration = await engine.configure({ ...options, llc }).catch(failureAsValue);
    if (configuration instanceof Failure) continue;
    sizes.push({ setting: configuration.setting, plan: await engine.plan(configuration, workload, { signal }) });
  }
  return sizes;
}

export async function countAtSizes(job: Job, sizes: Size[], control: Control): Promise<SizedCounts> {
  const outcomes: (CacheCounts | Failure)[] = [];
  const batches: number[][] = [];
  for (const [index, { setting }] of sizes.entries()) {
    const refusal = isBuiltIn(job.policy) && (await checkPolicy({ ...job, setting }, job.engine).catch(failureAsValue));
    if (refusal) outcomes[index] = refusal;
    else if (isBuiltIn(job.policy) && batches.length > 0) batches[0].push(index);
    else batches.push([index]);
  }
  for (const [done, batch] of batches.entries()) {
    const jobs = batch.map((index) => ({ ...job, plan: sizes[index].plan }));
    const onProgress = (fraction: number): void => control.onProgress?.((done + fraction) / batches.length);
    const counts = await countMisses(jobs, { ...control, onProgress, silent: true }).catch(failureAsValue);
    for (const [place, index] of batch.entries()) outcomes[index] = counts instanceof Failure ? counts : counts[place];
  }
  return sizes.map(({ setting }, index) => [setting.cache.bytes, outcomes[index]]);
}

export function missCurveOf(policy: string, counts: SizedCounts): { curve: MissCurve; warnings: string[] } {
  const points = counts.map(([bytes, outcome]) => {
    const { misses = null, demandMisses = null, mpki = null } = outcome instanceof Failure ? {} : outcome;
    return { bytes, misses, demandMisses, mpki };
  });
  const failed = counts.flatMap(([bytes, outcome]) => (outcome instanceof Failure ? { bytes, outcome } : []));
  const sizes = failed.map(({ bytes }) => formatBytes(bytes)).join(", ");
  return {
    curve: { policy, points: points.sort((a, b) => a.bytes - b.bytes) },
    warnings: failed.slice(0, 1).map(({ outcome }) => `The miss curve of ${policy} lacks ${sizes}. ${outcome.message}`),
  };
}
