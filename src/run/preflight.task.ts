import { loadPolicy } from "../loader/load-policy.js";
import type { PreparedPolicy } from "../loader/prepare-policy.js";
import type { TaskContext } from "../platform/tasks/task.js";
import type { Signals } from "../policy/signals.js";
import type { SystemConfig } from "../policy/system.js";
import { instantiate } from "../sim/instance.js";
import type { JobOptions } from "./job.task.js";

export interface Preflight extends JobOptions {
  policy: PreparedPolicy;
  system: SystemConfig;
}

/** Builds a policy and throws it away, so that a mistake in it shows before any long run does. */
export default async function preflight(
  request: Preflight,
  context: Pick<TaskContext, "enterPolicy">,
): Promise<{ needsFuture: boolean; needsCopies: boolean; signals: (keyof Signals)[] }> {
  context.enterPolicy();
  const { needs, signals } = instantiate(await loadPolicy(request.policy, request), request.system, {
    ...request,
    managesLevels: true,
  });
  return { needsFuture: needs.future === true, needsCopies: needs.copies === true, signals: [...signals.names] };
}
