// Belady's optimum: evict the line whose next use lies furthest ahead. No policy that fills every miss has more hits
// over a whole stream in a fixed order. It needs the future, so it is a bound and has no storage cost.
//
// Belady, "A Study of Replacement Algorithms for a Virtual-Storage Computer", IBM Systems Journal, 1966.
import { definePolicy, NextUses } from "champsim-ts";

export default definePolicy({
  name: "opt",
  summary: "Oracle: evicts the line that is needed furthest in the future",
  paper: "Belady, IBM Systems Journal 1966",
  usesPc: false,
  verification: "Exact hits on 14 SPEC CPU2006 streams; equals an exhaustive search on small streams",
  needs: { future: true },
  create({ cache }) {
    const nextUses = new NextUses(cache);
    return {
      victim: ({ set }) => nextUses.furthest(set),
      onHit: (access, way) => nextUses.note(access, way),
      onFill: (access, way) => nextUses.note(access, way),
    };
  },
});
