// Thread-aware DIP: each core has a duel of its own between LRU and BIP. In a core's leader sets the other cores use
// their own current winners, and everyone's misses count, so a core gives way when that helps the cache as a whole.
//
// TADIP-Feedback of Jaleel, Hasenplaugh, Qureshi, Sebot, Steely and Emer, "Adaptive Insertion Policies for Managing
// Shared Caches", PACT 2008. With one core it makes the decisions of `dip`.
import { definePolicy } from "champsim-ts";
import { bimodalDuel, duelParams, throttleParam } from "./shared/dueling.js";
import { bimodalCounter, lruInsertion } from "./shared/lru-insertion.js";
import { writebacksIgnored } from "./shared/writebacks.js";

export default definePolicy({
  name: "ta-dip",
  summary: "Chooses between LRU and BIP for each core",
  paper: "Jaleel et al., PACT 2008",
  usesPc: false,
  verification: "Gives a thrashing core BIP and its neighbour LRU, and follows when they swap",
  ownReading:
    "Built from the accounts in the RRIP and PDP papers. The leaders' places are ours; writeback misses do not vote",
  setLocalVictim: true,
  params: { ...throttleParam, ...duelParams, ...writebacksIgnored },
  create(context) {
    const usesBip = bimodalDuel(context, { perCore: true });
    const bipInsertsAtLru = bimodalCounter(context);
    return lruInsertion(context, (access) => {
      const atLru = bipInsertsAtLru();
      return usesBip(access) && atLru;
    });
  },
});
