import type { EngineOptions, Workload } from "../engines/engine.js";
import { loadEngine } from "../engines/load-engine.js";
import type { CacheCounts } from "../engines/measurement.js";
import { Failure, UsageError } from "../errors.js";
import { inParallel } from "../isolation/in-parallel.js";
import { labelOf, type PolicySpec, parsePolicySpec } from "../loading/policy-spec.js";
import { type PreparedPolicy, preparePolicy } from "../loading/prepare-policy.js";
import type { Setting } from "../policy/setting.js";
import type { Job } from "../run/job.task.js";
import { checkPolicy } from "../run/jobs.js";
import type { ParsedOptions, RunOptions } from "../run/options.js";
import { stage } from "../run/stage.js";
import { ORACLES } from "./explanation.js";
import { countAtSizes, planSizes, type SizedCounts } from "./miss-curve.js";
import type { Observed } from "./observe.task.js";
import { type Control, countMisses, observePolicy } from "./replays.js";

export interface Request extends ParsedOptions, Pick<RunOptions, "machine" | "llc" | "signal" | "onProgress"> {
  input: string;
}

/** Every run that an explanation rests on, by policy. */
export interface Runs {
  /** LRU, OPT, and then the policies that were asked for. */
  observed: Map<string, Observed>;
  /** The same policies at other sizes. */
  resized: Map<string, SizedCounts>;
  oracles: Map<string, CacheCounts>;
}

/** LRU, OPT and the policies, each once. */
function withReferences(specs: PolicySpec[]): PolicySpec[] {
  for (const spec of specs) {
    const label = labelOf(spec);
    const { target, params } = parsePolicySpec(spec);
    if (["lru", "opt", ...ORACLES].includes(label) && (target !== label || Object.keys(params).length > 0)) {
      throw new UsageError(`explain compares every policy with "${label}", so give yours another label.`);
    }
  }
  return [...new Map(["lru", "opt", ...specs].map((spec) => [labelOf(spec), spec])).values()];
}

function refuseExclusive({ machine }: Setting): void {
  if (!machine.exclusive) return;
  throw new UsageError(
    `explain needs an LLC that is not exclusive, and machine "${machine.name}" has an exclusive one: what reaches it ` +
      "depends on its policy, so there is no single stream on which to compare with OPT. " +
      'Choose another --machine, or see "victims" and "traffic" in run --json.',
  );
}

export async function gatherRuns(request: Request): Promise<Runs> {
  const { input, machine, llc, warmup, instructions, seed, jobs, signal, onProgress } = request;
  const engine = await loadEngine("builtin");
  const engineOptions: EngineOptions = { machine, llc, cores: 1 };
  const workload: Workload = { inputs: [input], warmup, instructions };
  const policies = await Promise.all(withReferences(request.policies).map(preparePolicy));
  const oracles = await Promise.all(ORACLES.map(preparePolicy));
  const configuration = await engine.configure(engineOptions);
  const { setting } = configuration;
  refuseExclusive(setting);
  for (const policy of policies) await checkPolicy({ policy, seed, setting }, "builtin", signal);

  const reading = stage("Reading", 1, onProgress);
  const plan = await engine.plan(configuration, workload, { signal, onProgress: (done) => reading(0, done) });
  const jobOf = (policy: PreparedPolicy): Job => ({ engine: "builtin", plan, policy, seed });
  const replaying = stage("Replaying", 2 * policies.length + 1, onProgress);

  // LRU goes first: it tells the stream's length, and whether there is anything to explain.
  const lru = await observePolicy(jobOf(policies[0]), { signal, onProgress: (done) => replaying(0, done) });
  if (lru.result.llc.accesses === 0) {
    throw new Failure(
      `${lru.result.trace} is too short to explain: no access reaches the LLC after the warm-up. ` +
        "Use a longer input or a shorter --warmup.",
    );
  }
  const sizes = await planSizes(engineOptions, workload, lru.result.cache, signal);
  const runs: Runs = { observed: new Map(), resized: new Map(), oracles: new Map() };
  const observed = [lru];
  const work: ((control: Control) => Promise<void>)[] = [
    ...policies.slice(1).map((policy, index) => async (control: Control) => {
      const record = policy.label === "opt" ? lru.decisions.length : undefined;
      observed[index + 1] = await observePolicy({ ...jobOf(policy), record }, control);
    }),
    ...policies.map((policy) => async (control: Control) => {
      runs.resized.set(policy.label, await countAtSizes(jobOf(policy), sizes, control));
    }),
    async (control) => {
      const counts = await countMisses(oracles.map(jobOf), control);
      runs.oracles = new Map(ORACLES.map((name, index) => [name, counts[index]]));
    },
  ];
  await inParallel(
    work,
    async (part, stop, index) => {
      await part({ signal: stop, onProgress: (done) => replaying(index + 1, done) });
      replaying(index + 1, 1);
    },
    { jobs, signal },
  );
  return { ...runs, observed: new Map(policies.map(({ label }, index) => [label, observed[index]])) };
}
