// What DIP, DRRIP and their thread-aware forms share: a duel between a plain insertion and a bimodal one.
import { type Access, type Context, SetDuel, z } from "champsim-ts";

export const throttleParam = {
  throttle: z.int().min(1).max(65536).default(32).describe("one bimodal fill in this many is kept: 1 / epsilon"),
};

export const duelParams = {
  leaders: z.int().min(1).default(32).describe("sets dedicated to each side of a duel: a power of two"),
  pselBits: z.int().min(1).max(30).default(10).describe("width of a policy selector"),
};

/**
 * Returns a function to call once for each miss, which counts the miss and says whether to insert bimodally. With a
 * duel for each core, a core's leader sets fix its own insertion only, and count every core's misses.
 */
export function bimodalDuel(
  context: Context<{ leaders: number; pselBits: number }>,
  { perCore }: { perCore: boolean },
): (access: Access) => boolean {
  const { leaders, pselBits } = context.params;
  const duel = new SetDuel(context, { leaders, bits: pselBits, duels: perCore ? context.cache.cores : 1 });
  return ({ set, core, isWriteback }) => {
    // A writeback miss fetches nothing, so it is no argument against either side.
    if (!isWriteback) duel.miss(set);
    return duel.side(set, perCore ? core : 0) === 1;
  };
}
