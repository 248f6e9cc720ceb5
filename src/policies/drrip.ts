// Dynamic RRIP: 32 sets always use SRRIP, which resists scans, and 32 always BRRIP, which resists thrashing. The rest
// follow whichever misses less.
//
// Jaleel, Theobald, Steely and Emer, "High Performance Cache Replacement Using Re-Reference Interval Prediction
// (RRIP)", ISCA 2010. As in its section 5.1, a writeback hit promotes nothing. The leaders are placed as in DIP.
import { definePolicy } from "champsim-ts";
import { bimodalDuel, duelParams, throttleParam } from "./shared/dueling.js";
import { rripInsertion, rripParams } from "./shared/rrip-insertion.js";

export default definePolicy({
  name: "drrip",
  summary: "Chooses between SRRIP and BRRIP by set dueling",
  paper: "Jaleel et al., ISCA 2010",
  usesPc: false,
  verification: "Its SRRIP leaders equal srrip; adapts in both directions; storage as published",
  ownReading: "The selector starts just on SRRIP's side, and writeback misses do not move it",
  setLocalVictim: true,
  params: { ...rripParams, ...throttleParam, ...duelParams },
  create(context) {
    const { params, state, random } = context;
    const usesBrrip = bimodalDuel(context, { perCore: false });
    return rripInsertion(state, params, (access) => usesBrrip(access) && random.below(params.throttle) !== 0);
  },
});
