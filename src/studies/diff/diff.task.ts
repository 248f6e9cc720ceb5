import type { Plan } from "../../engines/estimate/plan.js";
import { loadPolicy } from "../../loader/load-policy.js";
import type { PreparedPolicy } from "../../loader/prepare-policy.js";
import { UsageError } from "../../platform/errors.js";
import type { TaskContext } from "../../platform/tasks/task.js";
import { instantiate } from "../../sim/instance.js";
import { requireSignals } from "../../sim/signals/declared.js";
import { accessCursor } from "./access-cursor.js";
import { Lockstep } from "./lockstep.js";
import type { Comparison } from "./result.js";
import { SetHistory } from "./set-history.js";
import { Side } from "./side.js";

const ACCESSES_PER_PULSE = 1024;

export interface DiffJob {
  plan: Plan;
  policies: PreparedPolicy[];
  seed: number;
  check: boolean;
  toEnd: boolean;
  history: number;
}

export default async function diffTask(
  job: DiffJob,
  context: TaskContext,
): Promise<Comparison & { realChoices: number }> {
  const { plan, toEnd } = job;
  const sides: Side[] = [];
  let future = false;
  for (const policy of job.policies) {
    context.enterPolicy();
    const instance = instantiate(await loadPolicy(policy, job), plan.system, job);
    requireSignals(policy.label, instance.signals.names, ["isInstruction"]);
    future ||= instance.needs.future === true;
    sides.push(new Side(policy.label, instance));
  }
  context.leavePolicy();
  if (future && plan.sources.length > 1)
    throw new UsageError("diff cannot show an oracle the future of a mix. Drop --mix.");

  const [first, second] = sides;
  const lockstep = new Lockstep(first, second, new SetHistory(plan.system.cache.sets, job.history));
  const isOver = (): boolean => !toEnd && lockstep.divergence !== null;
  const cursor = accessCursor(plan, future);
  try {
    while (!isOver() && cursor.advance()) {
      if (lockstep.accesses % ACCESSES_PER_PULSE === 0) {
        context.enterPolicy();
        context.progress(cursor.progress);
      }
      cursor.load(first.access);
      cursor.load(second.access);
      lockstep.step();
    }
  } finally {
    cursor.close();
  }
  const { accesses, divergence, agreement, realChoices } = lockstep;
  return { accesses, divergence, agreement: isOver() ? null : agreement, realChoices };
}
