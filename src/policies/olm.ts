// Optimal LRU-insertion monitor: OBM (see obm.ts) for a cache that may not bypass. A block that OBM would keep out goes
// in as the next victim instead. The monitor pairs each incoming block with the base policy's second choice of victim,
// since the first is evicted either way.
//
// Li, Tong, Xie, Lu and Cheng, "Optimal Bypass Monitor for High Performance Last-level Caches", PACT 2012, section 5.5.
//
// Our reading: "the LRU position" of any base is the place that its victim had, so the base hears of the eviction and
// not of the fill. That is exact for nru, lru, plru and srrip; a base that learns from its fills misses those ones. The
// second choice also stands in for the victim in assertion 3. Writebacks are inserted as the base likes.
import { definePolicy } from "champsim-ts";
import { createMonitor, monitorParams } from "./obm/monitor.js";

export default definePolicy({
  name: "olm",
  summary: "OBM that inserts at the LRU position instead of bypassing",
  paper: "Li et al., PACT 2012",
  usesPc: true,
  verification: "Trains on the second victim; keeps all but one way of a thrashing set, and adapts back",
  ownReading: "As obm; a block inserted at the LRU position takes over its victim's state in the base policy",
  params: monitorParams,
  create(context) {
    const { params, lines, report } = context;
    const base = context.use(params.base);
    const { nextVictim = base.victim } = base;
    context.require(
      nextVictim !== base.victim,
      `its base "${params.base.name}" has no nextVictim hook; try nru or lru`,
    );
    const monitor = createMonitor(context);
    // Carries one miss's verdict from its eviction to its fill.
    let atLru = false;
    return {
      ...base,
      ...monitor.watching(base),
      onEvict(access, way, line) {
        if (!access.hasFreeWay) {
          monitor.onCandidate(access, lines.address(access.set, nextVictim(access, way)));
          atLru = !access.isWriteback && monitor.advisesBypass(access);
        }
        base.onEvict(access, way, line);
      },
      onFill(access, way) {
        if (!atLru) base.onFill(access, way);
        report.prediction(atLru);
        atLru = false;
      },
    };
  },
});
