// LRU insertion: a new line goes in as the next victim, and moves to the MRU position only if it hits there. A working
// set that is too large then keeps part of itself in the cache, where LRU would keep nothing useful.
//
// Qureshi, Jaleel, Patt, Steely and Emer, "Adaptive Insertion Policies for High Performance Caching", ISCA 2007.
// As in the paper, a writeback hit promotes nothing.
import { definePolicy } from "champsim-ts";
import { lruInsertion } from "./shared/lru-insertion.js";
import { writebacksIgnored } from "./shared/writebacks.js";

export default definePolicy({
  name: "lip",
  summary: "Inserts at the LRU position, which resists thrashing",
  paper: "Qureshi et al., ISCA 2007",
  usesPc: false,
  verification: "The paper's hit rates on cyclic references (table 3)",
  setLocalVictim: true,
  params: writebacksIgnored,
  create: (context) => lruInsertion(context, () => true),
});
