// TC-AGE is SRRIP for an exclusive LLC: a block that has been recalled from the LLC before (trip count 1) returns
// with age 3, and a block on its first trip gets age 1. With `bypass` it is the paper's Bypass+TC-AGE.
//
// Gaur, Chaudhuri and Subramoney, "Bypass and Insertion Algorithms for Exclusive Last-level Caches", ISCA 2011,
// section 3.3.
import { definePolicy, z } from "champsim-ts";
import { ages, OLDEST, tripCount } from "./exclusive/ages.js";
import { createTcUc, OWN_READING, observerDefaults, observerParams, PAPER } from "./exclusive/tc-uc.js";

export default definePolicy({
  name: "tc-age",
  summary: "Exclusive LLC: a block that has hit before returns with a higher age",
  paper: PAPER,
  usesPc: false,
  verification: "Ages worked out from the paper's rule",
  ownReading: `With bypass: ${OWN_READING}`,
  params: {
    bypass: z.boolean().default(false).describe("leave out the TC-UC bins that are mostly dead"),
    ...observerParams,
  },
  defaults: observerDefaults,
  needs: { exclusive: true },
  create(context) {
    if (context.params.bypass) return createTcUc(context, () => 1);
    const { age, hooks } = ages(context.state);
    const tc = tripCount(context.block);
    return {
      ...hooks,
      onHit: () => tc.set(1),
      onFill: ({ set, isInstruction }, way) => age.set(set, way, isInstruction || tc.get() === 1 ? OLDEST : 1),
    };
  },
});
