// TC-UC-RANK is `tc-uc-age` with finer ages on the first trip: the three bins of used blocks get ages 1 to 3, in the
// order of how many live blocks the observers saw in them.
//
// Gaur, Chaudhuri and Subramoney, "Bypass and Insertion Algorithms for Exclusive Last-level Caches", ISCA 2011,
// section 3.3. The paper evaluates it only with bypass, and does not say how to rank bins that tie.
import { definePolicy } from "champsim-ts";
import { createTcUc, OWN_READING, observerDefaults, PAPER, tcUcParams } from "./exclusive/tc-uc.js";

export default definePolicy({
  name: "tc-uc-rank",
  summary: "Exclusive LLC: tc-uc-age, with first-trip ages ranked by each bin's live blocks",
  paper: PAPER,
  usesPc: false,
  verification: "Ranks on a worked case",
  ownReading: `${OWN_READING}; more uses win a tie in rank`,
  params: tcUcParams,
  defaults: observerDefaults,
  needs: { exclusive: true },
  create(context) {
    const { x } = context.params;
    return createTcUc(context, (bins, group, uses) => {
      if (bins.deservesAgeZero(group, uses, x)) return 0;
      return uses === 0 ? 1 : bins.rankByLive(group, uses);
    });
  },
});
