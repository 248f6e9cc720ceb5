// Not recently used: one bit a line, cleared by a fill or a hit. The victim is the first line whose bit is set; if
// there is none, every bit is set first.
//
// As described in Jaleel, Theobald, Steely and Emer, "High Performance Cache Replacement Using Re-Reference Interval
// Prediction (RRIP)", ISCA 2010, section 4.1. It approximates `lru`, and treats writeback hits as that does.
import { definePolicy } from "champsim-ts";
import { rripInsertion } from "./shared/rrip-insertion.js";
import { machineWritebacks, writebacksAsMachine } from "./shared/writebacks.js";

export default definePolicy({
  name: "nru",
  summary: "Approximates LRU with one bit a line",
  paper: "Jaleel et al., ISCA 2010",
  usesPc: false,
  verification: "The paper's worked example (figure 3b)",
  setLocalVictim: true,
  params: writebacksAsMachine,
  defaults: machineWritebacks,
  create: ({ params, state }) => rripInsertion(state, { ...params, bits: 1 }, () => false),
});
