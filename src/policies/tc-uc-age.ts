// Two counts travel with each block: whether it has been recalled from the LLC (trip count, TC) and how often the L2
// used it (use count, UC). A few observer sets learn how many blocks of each TC-UC bin die in the LLC. A block from a
// mostly dead bin bypasses the LLC, or on its first trip gets age 0, and is the next to go.
//
// Gaur, Chaudhuri and Subramoney, "Bypass and Insertion Algorithms for Exclusive Last-level Caches", ISCA 2011. The
// defaults are its best policy, Bypass+TC-UC-AGE-x8, thread-aware. The observers are decoded from the set index, where
// the paper has a CAM. Where it is silent:
// - Instruction blocks train nothing.
// - N, the period of halving, counts allocations to the observers and not to the whole bank.
// - D-L is signed within the paper's 8 or 9 bits, so a bin that is mostly dead saturates. `counterBits` widens it.
// - The duel has a 10-bit selector, which counts every look-up that misses, prefetches too.
import { definePolicy } from "champsim-ts";
import { createTcUc, OWN_READING, observerDefaults, PAPER, tcUcParams } from "./exclusive/tc-uc.js";

export default definePolicy({
  name: "tc-uc-age",
  summary: "Exclusive LLC: learns which trip and use counts mark dead blocks, and bypasses or demotes them",
  paper: PAPER,
  usesPc: false,
  verification: "Formulas 1 and 2 on worked cases; the duel adapts in both directions; storage as in table 1",
  ownReading: OWN_READING,
  params: tcUcParams,
  defaults: observerDefaults,
  needs: { exclusive: true },
  create(context) {
    const { x } = context.params;
    return createTcUc(context, (bins, group, uses) => (bins.deservesAgeZero(group, uses, x) ? 0 : 1));
  },
});
