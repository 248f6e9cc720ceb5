// Optimal bypass monitor. A small history table (the RHT) follows some pairs of an incoming block and its victim, and
// sees which is needed first, which tells what the optimal bypass would have done. A counter for each PC (the BDCT)
// adds up those verdicts, and the next miss by that PC bypasses if they lean that way. It wraps any base policy.
//
// Li, Tong, Xie, Lu and Cheng, "Optimal Bypass Monitor for High Performance Last-level Caches", PACT 2012. The
// algorithm of its figure 6 is in obm/monitor.ts; `prefetchAware` is its section 3.4.
//
// Our reading: the low bits of the set index choose the RHT's row, and the oldest pair is the one displaced. A miss
// that finds a free way has no victim, and is neither recorded nor bypassed; nor is a writeback, though its victim
// counts for assertion 3. A page-table walk is a demand. The search for a victim candidate ages an NRU or RRIP set
// even if the block then bypasses. One departure: a miss is decided before its own assertion 3 is counted, not after.
import { definePolicy } from "champsim-ts";
import { createMonitor, monitorParams } from "./obm/monitor.js";

export default definePolicy({
  name: "obm",
  summary: "Bypasses the misses of PCs whose blocks the optimal bypass would have kept out; wraps any policy",
  paper: "Li et al., PACT 2012",
  usesPc: true,
  verification: "Each of the paper's three assertions; its four patterns (figure 3); storage as published",
  ownReading:
    "The RHT's indexing and replacement; writebacks are not recorded; a bypass still ages an NRU or RRIP base",
  params: monitorParams,
  create(context) {
    const { params, lines, report } = context;
    const base = context.use(params.base);
    const monitor = createMonitor(context);
    return {
      ...base,
      ...monitor.watching(base),
      bypass: (access) =>
        (access.mayBypass && !access.hasFreeWay && monitor.advisesBypass(access)) || (base.bypass?.(access) ?? false),
      onEvict(access, way, line) {
        base.onEvict(access, way, line);
        monitor.onCandidate(access, line.address);
      },
      onFill(access, way) {
        report.prediction(false);
        base.onFill(access, way);
      },
      onBypass(access) {
        if (!access.hasFreeWay) monitor.onCandidate(access, lines.address(access.set, base.victim(access)));
        base.onBypass(access);
        report.prediction(true);
      },
    };
  },
});
