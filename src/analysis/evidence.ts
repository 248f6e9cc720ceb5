import { Failure } from "../errors.js";
import { runTask } from "../isolation/run-task.js";
import { labelOf } from "../loading/policy-spec.js";
import { counted } from "../report/numbers.js";
import type { Result } from "../run/result.js";
import { stage } from "../run/stage.js";
import type { Accesses } from "./accesses.js";
import type analyse from "./analyse.task.js";
import { isHit } from "./decisions.js";
import type { Evidence, Study } from "./explanation.js";
import { gatherRuns, type Request } from "./gather-runs.js";
import { headroomOf } from "./headroom.js";
import { missCurveOf, type SizedCounts } from "./miss-curve.js";
import type { Observed } from "./observe.task.js";
import { timelineOf } from "./phases.js";

/** With fewer, a handful of decisions would set the shares and the ranking. */
const LEAST_EVICTIONS = 1000;

/** Regret compares runs access by access, which means nothing unless they met the same accesses and counted the same. */
function checkComparable({ result, decisions, checksum }: Observed, opt: Observed, { warmup, length }: Accesses): void {
  let hits = 0;
  for (let position = warmup; position < decisions.length; position++) hits += Number(isHit(decisions[position]));
  if (checksum === opt.checksum && decisions.length === length && hits === result.llc.hits) return;
  throw new Failure(
    `Cannot explain ${result.trace} on machine "${result.machine}": the accesses that reach the LLC, or those that ` +
      `count, differ between ${result.policy} and opt. Use one core, and a machine with no prefetcher in its LLC.`,
  );
}

/** Each once, naming its policy unless it holds for them all. */
function warningsOf(results: Result[]): string[] {
  return [...new Set(results.flatMap(({ warnings }) => warnings))].map((warning) => {
    const affected = results.filter(({ warnings }) => warnings.includes(warning)).map(({ policy }) => policy);
    return affected.length === results.length ? warning : `${affected.join(", ")}: ${warning}`;
  });
}

function shortWarning({ llc }: Result): string {
  return (
    `The stream is too short, or the cache too large, to say much: LRU makes ${counted(llc.evictions, "eviction")} ` +
    `in ${counted(llc.accesses, "access", "accesses")}. Use a longer input or a smaller --llc.`
  );
}

export async function gatherEvidence(request: Request): Promise<{ evidence: Evidence; studies: Study[] }> {
  const runs = await gatherRuns(request);
  const observed = [...runs.observed.values()];
  const [{ result: lru }, opt] = observed;
  const accesses = opt.accesses as Accesses;
  for (const each of observed) checkComparable(each, opt, accesses);

  const { trace, engine, machine, cache, warmupInstructions, instructions } = lru;
  const from = warmupInstructions ?? 0;
  const isTimed = instructions !== null && lru.cores.length === 1 && accesses.instruction[accesses.length - 1] >= 0;
  const timeline = timelineOf(accesses, isTimed ? { from, to: from + instructions } : undefined);
  const analysing = stage("Analysing", 1, request.onProgress);
  const { reuse, behaviours } = await runTask<typeof analyse>(
    "analysis/analyse",
    { accesses, timeline, runs: observed.map(({ decisions, result }) => ({ decisions, series: result.series })) },
    { subject: "The analysis", signal: request.signal, onProgress: (done) => analysing(0, done) },
  );
  const studies = observed.map(({ result }, index): Study => {
    const { policy, params, llc, storageBits, storage, counters } = result;
    return { policy, params, llc, storageBits, storage, counters, ...behaviours[index] };
  });

  const [lruStudy, optStudy, ...others] = studies;
  const ordered = [lruStudy, ...others, optStudy];
  const curves = ordered.map(({ policy, llc }) =>
    missCurveOf(policy, [[cache.bytes, llc], ...(runs.resized.get(policy) as SizedCounts)]),
  );
  const tooShort = lru.llc.evictions < LEAST_EVICTIONS || lru.llc.evictions <= lru.llc.misses / 20;
  const asked = [...new Set(request.policies.map(labelOf))];
  return {
    evidence: {
      ...{ trace, engine, machine, cache, warmupInstructions, instructions },
      accesses: lru.llc.accesses,
      tooShort,
      warnings: [
        ...(tooShort ? [shortWarning(lru)] : []),
        ...warningsOf(observed.map(({ result }) => result)),
        ...curves.flatMap(({ warnings }) => warnings),
      ],
      headroom: headroomOf(new Map([...ordered.map(({ policy, llc }) => [policy, llc] as const), ...runs.oracles])),
      references: { lru: lruStudy, opt: optStudy },
      reuse,
      timeline,
      missCurves: curves.map(({ curve }) => curve),
    },
    studies: asked.flatMap((label) => studies.filter(({ policy }) => policy === label)),
  };
}
