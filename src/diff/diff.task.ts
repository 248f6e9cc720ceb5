import { readAccesses } from "../engines/builtin/accesses.js";
import type { Plan } from "../engines/builtin/plan.js";
import type { TaskContext } from "../isolation/task.js";
import { loadPolicy } from "../loading/load-policy.js";
import type { PreparedPolicy } from "../loading/prepare-policy.js";
import { instantiate } from "../policy/hosting/instance.js";
import { Lockstep } from "./lockstep.js";
import type { Comparison } from "./result.js";
import { SetHistory } from "./set-history.js";
import { Side } from "./side.js";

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
    const instance = instantiate(await loadPolicy(policy), plan.setting, job);
    future ||= instance.needs.future === true;
    sides.push(new Side(policy.label, instance));
  }
  context.leavePolicy();

  const [first, second] = sides;
  const lockstep = new Lockstep(first, second, new SetHistory(plan.setting.cache.sets, job.history));
  const isOver = (): boolean => !toEnd && lockstep.divergence !== null;
  for (const batch of readAccesses(plan, { future })) {
    context.enterPolicy();
    for (let index = 0; index < batch.count && !isOver(); index++) {
      batch.load(index, first.access);
      batch.load(index, second.access);
      lockstep.step();
    }
    context.leavePolicy();
    context.progress(batch.progress);
    if (isOver()) break;
  }
  const { accesses, divergence, agreement, realChoices } = lockstep;
  return { accesses, divergence, agreement: isOver() ? null : agreement, realChoices };
}
