// Thread-aware DRRIP: each core has a duel of its own between SRRIP and BRRIP. In a core's leader sets the other cores
// use their own current winners, and everyone's misses count, as in TA-DIP.
//
// Jaleel, Theobald, Steely and Emer, "High Performance Cache Replacement Using Re-Reference Interval Prediction
// (RRIP)", ISCA 2010. See its section 4.5. With one core it makes the decisions of `drrip`.
import { definePolicy } from "champsim-ts";
import { bimodalDuel, duelParams, throttleParam } from "./shared/dueling.js";
import { rripInsertion, rripParams } from "./shared/rrip-insertion.js";

export default definePolicy({
  name: "ta-drrip",
  summary: "Chooses between SRRIP and BRRIP for each core",
  paper: "Jaleel et al., ISCA 2010",
  usesPc: false,
  verification: "Gives a thrashing core BRRIP and its neighbour SRRIP, and follows when they swap",
  ownReading: "The leaders' places are ours; the selectors start just on SRRIP's side; writeback misses do not vote",
  setLocalVictim: true,
  params: { ...rripParams, ...throttleParam, ...duelParams },
  create(context) {
    const { params, state, random } = context;
    const usesBrrip = bimodalDuel(context, { perCore: true });
    return rripInsertion(state, params, (access) => usesBrrip(access) && random.below(params.throttle) !== 0);
  },
});
