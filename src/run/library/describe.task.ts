import * as z from "zod";
import { loadPolicy } from "../../loader/load-policy.js";
import { type PreparedPolicy, sourcesOf } from "../../loader/prepare-policy.js";
import { UsageError } from "../../platform/errors.js";
import type { TaskContext } from "../../platform/tasks/task.js";
import { isPolicy, type Policy } from "../../policy/define-policy.js";
import type { StorageItem } from "../../policy/state/ledger.js";
import type { SystemConfig } from "../../policy/system.js";
import { levelsNeeded, systemMeeting } from "../../sim/exclusive/needs.js";
import { instantiate, type PolicyInstance, Refusal, storageBitsOf } from "../../sim/instance.js";

export interface ParamDescription {
  name: string;
  /** What it takes, such as `1 to 8` or `hit | frequency`. */
  accepts: string;
  /** The value that a run would use; null if one must be given. */
  value: unknown;
  description: string | null;
}

export interface PolicyDescription {
  name: string;
  summary: string | null;
  paper: string | null;
  /** Null for an oracle, a C++ policy, and a policy that does not run here. */
  storageBits: number | null;
  storage: StorageItem[];
  usesPc: boolean | null;
  /** With these parameters. */
  bypasses: boolean | null;
  /** It needs the future, so only the built-in engine runs it. */
  oracle: boolean;
  /** It keeps copies in an exclusive LLC, which only the built-in engine allows. */
  keepsCopies: boolean;
  /** The exclusive levels that it needs: 0, 2 or 3. Its storage then includes bits in the private caches. */
  exclusiveLevels: number;
  params: ParamDescription[];
  /** Whether it passes the test of `--check` that its state is all declared. Null for a user's file: run it. */
  stateIsDeclared: boolean | null;
  verification: string | null;
  ownReading: string | null;
  /** Why it does not run on this cache as it stands. */
  refusal: string | null;
}

function accepted(schema: z.ZodType): string {
  if (schema.meta()?.takesPolicy) return "a policy";
  const { type, enum: choices, minimum, maximum } = z.toJSONSchema(schema, { unrepresentable: "any", io: "input" });
  if (choices) return choices.join(" | ");
  if (type === "boolean") return "true | false";
  const [least, most] = [minimum, maximum].map((bound) =>
    Math.abs(bound ?? Infinity) < Number.MAX_SAFE_INTEGER ? bound : undefined,
  );
  if (least === undefined) return type === "array" ? "a+b+c" : String(type ?? "a value");
  return most === undefined ? `${least} or more` : `${least} to ${most}`;
}

function describeParams(policy: Policy, system: SystemConfig): ParamDescription[] {
  const chosen: Record<string, unknown> = { ...policy.definition.defaults?.(system), ...policy.given };
  return Object.entries(policy.definition.params ?? {}).map(([name, schema]) => {
    const value = schema.safeParse(chosen[name]).data ?? null;
    return {
      name,
      accepts: accepted(schema),
      value: isPolicy(value) ? value.name : value,
      description: schema.description ?? null,
    };
  });
}

function describe(prepared: PreparedPolicy, policy: Policy, system: SystemConfig): PolicyDescription {
  let instance: PolicyInstance | undefined;
  let refusal: string | null = null;
  try {
    instance = instantiate(policy, systemMeeting(policy.definition.needs, system), { managesLevels: true });
  } catch (error) {
    const lacksParameter = error instanceof UsageError && Object.keys(policy.given).length === 0;
    if (!(error instanceof Refusal || lacksParameter)) throw error;
    refusal = (error as Error).message;
  }
  const { summary, paper, usesPc, verification, ownReading, needs } = policy.definition;
  const { future, copies, undeclaredState } = instance?.needs ?? needs ?? {};
  // A test holds every built-in policy to it.
  const isBuiltIn = sourcesOf(prepared).every(({ kind }) => kind === "built-in");
  return {
    name: prepared.label,
    summary: summary ?? null,
    paper: paper ?? null,
    storageBits: instance ? storageBitsOf(instance) : null,
    storage: instance?.storage.items ?? [],
    usesPc: usesPc ?? null,
    bypasses: instance ? instance.hooks.bypass !== undefined : null,
    oracle: future === true,
    keepsCopies: copies === true,
    exclusiveLevels: levelsNeeded(instance?.needs ?? needs),
    params: describeParams(policy, system),
    stateIsDeclared: future || undeclaredState ? false : isBuiltIn || null,
    verification: verification ?? null,
    ownReading: ownReading ?? null,
    refusal,
  };
}

export default async function describeAll(
  { policies, system }: { policies: PreparedPolicy[]; system: SystemConfig },
  context: TaskContext,
): Promise<PolicyDescription[]> {
  const descriptions: PolicyDescription[] = [];
  for (const prepared of policies) {
    context.enterPolicy();
    descriptions.push(describe(prepared, await loadPolicy(prepared), system));
  }
  return descriptions;
}
