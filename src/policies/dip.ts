// Dynamic insertion: 32 sets always use LRU and 32 always BIP, and the rest follow whichever misses less.
//
// Qureshi, Jaleel, Patt, Steely and Emer, "Adaptive Insertion Policies for High Performance Caching", ISCA 2007.
// This is its DIP-SD with complement-select. As in the paper, a writeback hit promotes nothing.
import { definePolicy } from "champsim-ts";
import { bimodalDuel, duelParams, throttleParam } from "./shared/dueling.js";
import { bimodalCounter, lruInsertion } from "./shared/lru-insertion.js";
import { writebacksIgnored } from "./shared/writebacks.js";

export default definePolicy({
  name: "dip",
  summary: "Chooses between LRU and BIP by set dueling",
  paper: "Qureshi et al., ISCA 2007",
  usesPc: false,
  verification: "The paper's leader sets (figure 10) and its 15 bits; adapts in both directions",
  ownReading: "The selector starts just on LRU's side, and writeback misses do not move it",
  setLocalVictim: true,
  params: { ...throttleParam, ...duelParams, ...writebacksIgnored },
  create(context) {
    const usesBip = bimodalDuel(context, { perCore: false });
    const bipInsertsAtLru = bimodalCounter(context);
    return lruInsertion(context, (access) => {
      const atLru = bipInsertsAtLru();
      return usesBip(access) && atLru;
    });
  },
});
