// DIP+TC-AGE is DRRIP for an exclusive LLC. A block that has hit before returns with age 3; for a block on its first
// trip, set dueling chooses between age 1 and age 0, which resists thrashing.
//
// Gaur, Chaudhuri and Subramoney, "Bypass and Insertion Algorithms for Exclusive Last-level Caches", ISCA 2011,
// sections 5.1 and 5.2.
import { definePolicy, SetDuel } from "champsim-ts";
import { ages, OLDEST, samplesPerThread, tripCount } from "./exclusive/ages.js";
import { PAPER, threadAware } from "./exclusive/tc-uc.js";

export default definePolicy({
  name: "dip-tc-age",
  summary: "Exclusive LLC: tc-age, with set dueling over the age of a block on its first trip",
  paper: PAPER,
  usesPc: false,
  verification: "Adapts in both directions, and for each core",
  ownReading: "As many leader sets as the paper's bypass duel has, and a 10-bit selector",
  params: { threadAware },
  needs: { exclusive: true },
  create(context) {
    const { params, state, cache, block } = context;
    const threads = params.threadAware ? cache.cores : 1;
    const { age, hooks } = ages(state);
    const tc = tripCount(block);
    const duel = new SetDuel(context, { leaders: samplesPerThread(cache.sets, threads), duels: threads });
    return {
      ...hooks,
      onHit: () => tc.set(1),
      onMiss: ({ set }) => duel.miss(set),
      onFill({ set, core, isInstruction }, way) {
        const firstTripAge = duel.side(set, threads > 1 ? core : 0) === 0 ? 1 : 0;
        age.set(set, way, isInstruction || tc.get() === 1 ? OLDEST : firstTripAge);
      },
    };
  },
});
