// Bimodal RRIP: a new line is predicted to return in the distant future, so that it is the next victim, except for one
// in 32 at random. A working set that is too large then keeps part of itself in the cache.
//
// Jaleel, Theobald, Steely and Emer, "High Performance Cache Replacement Using Re-Reference Interval Prediction
// (RRIP)", ISCA 2010. As in its section 5.1, a writeback hit promotes nothing.
import { definePolicy } from "champsim-ts";
import { throttleParam } from "./shared/dueling.js";
import { rripInsertion, rripParams } from "./shared/rrip-insertion.js";

export default definePolicy({
  name: "brrip",
  summary: "Inserts with a distant re-reference prediction, and now and then a long one, which resists thrashing",
  paper: "Jaleel et al., ISCA 2010",
  usesPc: false,
  verification: "Inserts one line in 32 as long; keeps part of a working set that thrashes SRRIP",
  setLocalVictim: true,
  params: { ...rripParams, ...throttleParam },
  create: ({ params, state, random }) => rripInsertion(state, params, () => random.below(params.throttle) !== 0),
});
