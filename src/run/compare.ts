import { SPEEDUP_ERROR } from "../engines/estimate/accuracy.js";
import { sum } from "../platform/sum.js";
import type { Comparison, MixMetrics, Result } from "./result.js";

export function geometricMean(values: number[]): number {
  return Math.exp(sum(values.map(Math.log)) / values.length);
}

/** Each core's IPC, or undefined if any has none. */
export function coreIpcs({ cores }: Pick<Result, "cores">): number[] | undefined {
  const ipcs = cores.flatMap(({ ipc }) => (ipc ? [ipc] : []));
  return ipcs.length > 0 && ipcs.length === cores.length ? ipcs : undefined;
}

export function mixMetrics(ipcs: number[], aloneIpc: number[]): MixMetrics {
  const relative = ipcs.map((ipc, core) => ipc / aloneIpc[core]);
  return {
    aloneIpc,
    weightedSpeedup: sum(relative),
    throughput: sum(ipcs),
    harmonicMean: relative.length / sum(relative.map((ratio) => 1 / ratio)),
    slowestThread: Math.min(...relative),
  };
}

export function isTooCloseToCall(
  estimatedSpeedup: number,
  { speedupError = SPEEDUP_ERROR }: Pick<Result, "speedupError">,
): boolean {
  return Math.abs(estimatedSpeedup - 1) < speedupError;
}

const ratio = (ours: number | null, theirs: number | null): number | null => (ours && theirs ? ours / theirs : null);

export function compare(result: Result, baseline: Result): Comparison {
  const ours = coreIpcs(result);
  const theirs = coreIpcs(baseline);
  const byCore = ours && theirs ? ours.map((ipc, core) => ipc / theirs[core]) : [];
  const speedup = byCore.length > 0 ? geometricMean(byCore) : null;
  return {
    policy: baseline.policy,
    speedup,
    missRatio: baseline.llc.demandMisses > 0 ? result.llc.demandMisses / baseline.llc.demandMisses : null,
    weightedSpeedup: result.mix && baseline.mix ? result.mix.weightedSpeedup / baseline.mix.weightedSpeedup : null,
    ...(byCore.length > 1 && { fairness: Math.min(...byCore) }),
    ipcPerJoule: ratio(result.energy.ipcPerJoule, baseline.energy.ipcPerJoule),
    energyDelayProduct: ratio(result.energy.energyDelayProduct, baseline.energy.energyDelayProduct),
    tooCloseToCall:
      result.policy !== baseline.policy &&
      result.ipcIsEstimate &&
      speedup !== null &&
      isTooCloseToCall(speedup, result),
  };
}
