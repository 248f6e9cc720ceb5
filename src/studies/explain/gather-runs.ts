import { planAccesses } from "../../engines/estimate/accesses.js";
import { configure } from "../../engines/estimate/configure.js";
import type { Plan } from "../../engines/estimate/plan.js";
import type { CacheCounts } from "../../engines/measurement.js";
import { openInput } from "../../inputs/traces/input.js";
import { labelOf, type PolicySpec, parsePolicySpec } from "../../loader/policy-spec.js";
import { type PreparedPolicy, preparePolicy } from "../../loader/prepare-policy.js";
import { UsageError } from "../../platform/errors.js";
import { inParallel } from "../../platform/tasks/in-parallel.js";
import type { SystemConfig } from "../../policy/system.js";
import type { Job } from "../../run/job.task.js";
import { checkPolicy } from "../../run/jobs.js";
import type { RunOptions } from "../../run/options.js";
import type { Settings } from "../../run/settings.js";
import { stage } from "../../run/stage.js";
import { ORACLES } from "./explanation.js";
import { countAtSizes, planSizes, type SizedCounts } from "./miss-curve.js";
import type { Observed } from "./observe.task.js";
import { type Control, countMisses, observePolicy } from "./replays.js";

export interface Request extends Settings, Pick<RunOptions, "signal" | "onProgress"> {
  policies: PolicySpec[];
  input: string;
  /** False leaves out the runs at other sizes, which are most of the work. */
  missCurves: boolean;
}

/** Every run that an explanation rests on, by policy. */
export interface Runs {
  plan: Plan;
  /** LRU, OPT, and then the policies that were asked for. */
  observed: Observed[];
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

function refuseExclusive({ machine }: SystemConfig): void {
  if (!machine.exclusive) return;
  throw new UsageError(
    `explain needs an LLC that is not exclusive, and machine "${machine.name}" has an exclusive one: what reaches it ` +
      "depends on its policy, so there is no single stream on which to compare with OPT. " +
      'Choose another --machine, or see "victims" and "traffic" in run --json.',
  );
}

/** `newFile` makes a file for one run's decisions. */
export async function gatherRuns(request: Request, newFile: () => string): Promise<Runs> {
  const { input, machine, llc, warmup, instructions, seed, jobs, signal, onProgress } = request;
  const policies = await Promise.all(withReferences(request.policies).map(preparePolicy));
  const oracles = await Promise.all(ORACLES.map(preparePolicy));
  const { system } = await configure({ machine, llc, cores: 1 });
  refuseExclusive(system);
  const check = async (against: SystemConfig): Promise<void> => {
    for (const policy of policies) await checkPolicy({ policy, seed, system: against }, "builtin", signal);
  };
  // A trace is slow to read, so mistakes are sought first. A recorded stream brings a cache of its own.
  const isRecorded = (await openInput(input)).kind === "stream";
  if (!isRecorded) await check(system);

  const reading = stage("Reading", 1, onProgress);
  const options = { machine, llc, warmup, instructions, signal };
  const plan = await planAccesses(input, { ...options, onProgress: (done) => reading(0, done) });
  if (isRecorded) await check(plan.system);
  const sizes = request.missCurves ? await planSizes(input, options, plan) : [];

  const jobOf = (policy: PreparedPolicy): Job => ({ engine: "builtin", plan, policy, seed });
  const runs: Runs = { plan, observed: [], resized: new Map(), oracles: new Map() };
  const work: ((control: Control) => Promise<void>)[] = [
    ...policies.map((policy, index) => async (control: Control) => {
      runs.observed[index] = await observePolicy(jobOf(policy), newFile, control);
    }),
    ...policies.map((policy) => async (control: Control) => {
      runs.resized.set(policy.label, await countAtSizes(jobOf(policy), sizes, control));
    }),
    async (control) => {
      const counts = await countMisses(oracles.map(jobOf), control);
      runs.oracles = new Map(ORACLES.map((name, index) => [name, counts[index]]));
    },
  ];
  const replaying = stage("Replaying", work.length, onProgress);
  await inParallel(
    work,
    async (part, stop, index) => {
      await part({ signal: stop, onProgress: (done) => replaying(index, done) });
      replaying(index, 1);
    },
    { jobs, signal },
  );
  return runs;
}
