// Which machines a policy for exclusive caches runs on.
import { Failure } from "../../platform/errors.js";
import type { Needs, Policy } from "../../policy/define-policy.js";
import type { ExclusiveHooks, ExclusiveNeeds, ExclusiveShape } from "../../policy/exclusive.js";
import type { SystemConfig } from "../../policy/system.js";
import type { PolicyInstance } from "../instance.js";

/** The private caches of the presets `exclusive-bypass-insertion` and `film`. */
export const PAPER_SHAPES: Record<2 | 3, ExclusiveShape> = {
  2: { levels: 2, l1Lines: 768, l2Sets: 1024, l2Ways: 8 },
  3: { levels: 3, l1Lines: 2048, l2Sets: 1024, l2Ways: 8 },
};

const NEED_OF_HOOK: Record<keyof ExclusiveHooks, keyof ExclusiveNeeds> = {
  bypassL2: "exclusiveL2",
  onL2Fill: "exclusiveL2",
  onL2Hit: "exclusiveL2",
  onL2Evict: "exclusiveL2",
  onPrefetchUse: "exclusiveL2",
  keepOnHit: "copies",
  fillOnMiss: "copies",
};

/** The exclusive levels that a policy needs: 0 for an ordinary one. */
export function levelsNeeded(needs: ExclusiveNeeds = {}): 0 | 2 | 3 {
  if (needs.exclusiveL2) return 3;
  return needs.exclusive || needs.copies ? 2 : 0;
}

/** Why the policy cannot run on this machine, if it cannot. */
export function unmetNeed(
  name: string,
  needs: ExclusiveNeeds | undefined,
  { machine }: SystemConfig,
): string | undefined {
  const levels = levelsNeeded(needs);
  if (levels <= (machine.exclusive?.levels ?? 0)) return undefined;
  return levels === 3
    ? `Policy "${name}" is for three exclusive levels, and machine "${machine.name}" ` +
        `${machine.exclusive ? "has two" : "is not exclusive"}. Use --machine film, on the estimate or the exact engine.`
    : `Policy "${name}" is for an exclusive LLC, and machine "${machine.name}" is not exclusive. ` +
        "Use --machine exclusive-bypass-insertion or --machine film.";
}

/** `system`, or if the policy needs more exclusive levels, its LLC under the private caches of the papers. */
export function systemMeeting(needs: ExclusiveNeeds | undefined, system: SystemConfig): SystemConfig {
  const levels = levelsNeeded(needs);
  if (levels === 0 || levels <= (system.machine.exclusive?.levels ?? 0)) return system;
  return { ...system, machine: { ...system.machine, exclusive: PAPER_SHAPES[levels] } };
}

/** A hook without its need would never be called on some machines, and nothing would say so. */
export function checkHooksAreNeeded(name: string, hooks: ExclusiveHooks, needs: Needs): void {
  for (const [hook, need] of Object.entries(NEED_OF_HOOK)) {
    if (hooks[hook as keyof ExclusiveHooks] === undefined || needs[need]) continue;
    throw new Failure(`Policy "${name}" has the hook ${hook}(), so it must declare needs: { ${need}: true }.`);
  }
  if (needs.future && hooks.bypassL2) {
    throw new Failure(`Policy "${name}" needs the future, which bypassL2() would change. Drop one of the two.`);
  }
}

/**
 * An ordinary policy runs on an exclusive LLC, but one that learns is then not the policy of its paper. Those that
 * publish a series adapt, and one whose state is hidden may.
 */
export function ordinaryPolicyWarning({ definition }: Policy, { machine, needs, report }: PolicyInstance): string[] {
  const learns = definition.usesPc || needs.undeclaredState || report.readers.size > 0;
  if (!machine.exclusive || !learns || levelsNeeded(needs) > 0) return [];
  return [
    "An exclusive LLC is filled only by writebacks, which have no PC, so this policy may learn little. " +
      "drrip-ex, ship++-ex, hawkeye-ex and mpppb-ex are made for it.",
  ];
}
