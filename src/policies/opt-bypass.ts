// Belady's optimum with bypass: a miss to a full set stays out if its next use is no earlier than that of every line
// in the set. A writeback is always installed, as under every other policy. In an exclusive LLC it may bypass
// instruction blocks too, unlike the Belady-B of Gaur et al., ISCA 2011.
//
// OPT+B in Li, Tong, Xie, Lu and Cheng, "Optimal Bypass Monitor for High Performance Last-level Caches", PACT 2012.
import { definePolicy, NextUses } from "champsim-ts";

export default definePolicy({
  name: "opt-bypass",
  summary: "Oracle: opt, but leaves out a block that is needed later than every line in its set",
  paper: "Belady 1966; Li et al., PACT 2012",
  usesPc: false,
  verification: "Exact hits on 14 SPEC CPU2006 streams; equals an exhaustive search on small streams",
  needs: { future: true },
  create({ cache }) {
    const nextUses = new NextUses(cache);
    return {
      bypass: ({ set, mayBypass, hasFreeWay, nextUse }) =>
        mayBypass && !hasFreeWay && nextUse >= nextUses.get(set, nextUses.furthest(set)),
      victim: ({ set }) => nextUses.furthest(set),
      onHit: (access, way) => nextUses.note(access, way),
      onFill: (access, way) => nextUses.note(access, way),
    };
  },
});
