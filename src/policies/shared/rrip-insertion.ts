// The policies that differ from SRRIP only in where they insert.
import { type Access, type Hooks, rrip, type State, z } from "champsim-ts";
import { writebacksIgnored } from "./writebacks.js";

export const rripParams = {
  bits: z.int().min(1).max(8).default(2).describe("width of each RRPV"),
  ...writebacksIgnored,
};

/** RRIP with hit priority. `isDistant` is called once for each miss, and picks a distant or a long prediction. */
export function rripInsertion(
  state: State,
  { bits, promoteWritebacks }: { bits: number; promoteWritebacks: boolean },
  isDistant: (access: Access) => boolean,
): Required<Pick<Hooks, "victim" | "nextVictim" | "onHit" | "onEvict" | "onFill" | "onBypass">> {
  const { rrpv, distant, long, hooks } = rrip(state, bits);
  return {
    ...hooks,
    onHit(access, way) {
      if (promoteWritebacks || !access.isWriteback) hooks.onHit(access, way);
    },
    onFill: (access, way) => rrpv.set(access.set, way, isDistant(access) ? distant : long),
    // Only a wrapper bypasses. It has searched for a victim by then, and in RRIP the search ages the set.
    onBypass(access) {
      hooks.onEvict(access, hooks.victim(access));
      isDistant(access);
    },
  };
}
