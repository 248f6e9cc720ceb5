// Bimodal insertion: LIP, except that one miss in 32 is inserted at the MRU position, so that a new working set
// slowly replaces an old one.
//
// Qureshi, Jaleel, Patt, Steely and Emer, "Adaptive Insertion Policies for High Performance Caching", ISCA 2007.
// As in the paper, a counter of misses picks that one, and a writeback hit promotes nothing.
import { definePolicy } from "champsim-ts";
import { throttleParam } from "./shared/dueling.js";
import { bimodalCounter, lruInsertion } from "./shared/lru-insertion.js";
import { writebacksIgnored } from "./shared/writebacks.js";

export default definePolicy({
  name: "bip",
  summary: "Inserts at the LRU position, and now and then at the MRU position",
  paper: "Qureshi et al., ISCA 2007",
  usesPc: false,
  verification: "The paper's hit rates on cyclic references (table 3)",
  setLocalVictim: true,
  params: { ...throttleParam, ...writebacksIgnored },
  create: (context) => lruInsertion(context, bimodalCounter(context)),
});
