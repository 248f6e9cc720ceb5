import { UsageError } from "../errors.js";
import type { TaskContext } from "../isolation/task.js";
import { applyParams, loadSource } from "../loading/load-policy.js";
import type { PreparedPolicy } from "../loading/prepare-policy.js";
import { resolveParams } from "../policy/hosting/params.js";
import type { Setting } from "../policy/setting.js";

export interface ParamCheck {
  /** All from one source. */
  policies: PreparedPolicy[];
  setting: Setting;
}

/** The first of the policies whose parameters are wrong, and how. None is built, so a grid of thousands is quick. */
export default async function checkParams(
  { policies, setting }: ParamCheck,
  context: Pick<TaskContext, "enterPolicy">,
): Promise<{ index: number; problem: string } | null> {
  context.enterPolicy();
  const policy = await loadSource(policies[0].source);
  for (const [index, { params, nested }] of policies.entries()) {
    context.enterPolicy();
    try {
      resolveParams(await applyParams(policy, params, nested), setting);
    } catch (error) {
      if (error instanceof UsageError) return { index, problem: error.message };
      throw error;
    }
  }
  return null;
}
