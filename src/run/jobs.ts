import { devNull } from "node:os";
import { type EngineName, otherPoliciesOf } from "../engines/engine.js";
import { needsOwnProcess, type PreparedPolicy, sourcesOf } from "../loader/prepare-policy.js";
import { UsageError } from "../platform/errors.js";
import { isDebugging } from "../platform/tasks/debugging.js";
import { runTask } from "../platform/tasks/run-task.js";
import type { TaskOptions } from "../platform/tasks/task.js";
import { requireSignals } from "../sim/signals/declared.js";
import type job from "./job.task.js";
import type { Job } from "./job.task.js";
import type preflight from "./preflight.task.js";
import type { Preflight } from "./preflight.task.js";
import type { Result } from "./result.js";

type Control = Pick<TaskOptions, "signal" | "onProgress" | "log">;

/** How to run a task for one policy, and whom to blame for its faults. */
export function taskOptionsFor(policy: PreparedPolicy): TaskOptions {
  return { subject: `Policy "${policy.label}"`, ownProcess: needsOwnProcess([policy]) };
}

/** Refuses bad parameters, an unfit cache, a broken budget, and an oracle on a real simulator, without running. */
export async function checkPolicy(request: Preflight, engine: EngineName, signal?: AbortSignal): Promise<void> {
  const { policy } = request;
  const isOurs = sourcesOf(policy).every(({ kind }) => kind === "built-in");
  // A breakpoint in create() would stop twice.
  if (!isOurs && isDebugging()) return;
  const { needsFuture, needsCopies, signals } = isOurs
    ? await (await import("./preflight.task.js")).default(request, { enterPolicy() {} })
    : await runTask<typeof preflight>("run/preflight", request, {
        ...taskOptionsFor(policy),
        ownMemory: true,
        signal,
        log: devNull,
      });
  if (engine === "builtin") requireSignals(policy.label, signals, ["isInstruction"]);
  const flag = engine === "exact" ? "--engine exact" : "--champsim";
  if (needsFuture && engine !== "builtin") {
    throw new UsageError(
      `Policy "${policy.label}" needs the future, which only the estimate knows. Drop ${flag}, ` +
        "or save this engine's stream with --record and run the policy on that.",
    );
  }
  if (needsCopies && engine !== "builtin") {
    throw new UsageError(
      `Policy "${policy.label}" keeps copies in an exclusive LLC, which only the estimate allows. ` +
        `Drop ${flag}, and use --machine exclusive-bypass-insertion or --machine film.`,
    );
  }
}

export const hasScript = (policy: PreparedPolicy): boolean => sourcesOf(policy).some(({ kind }) => kind === "script");

export function runJob(request: Job, control: Control): Promise<Result> {
  const policies = [request.policy, ...Object.values(otherPoliciesOf(request.plan))];
  return runTask<typeof job>("run/job", request, {
    subject: policies.map((policy) => taskOptionsFor(policy).subject).join(" or "),
    ownProcess: needsOwnProcess(policies),
    ownMemory: policies.some(hasScript),
    ...control,
  });
}
