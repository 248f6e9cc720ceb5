// Early core invalidation, for an inclusive LLC. When the LLC evicts a line, it also takes the next victim out of the
// private caches, and keeps it. A core that still uses that line then asks the LLC for it, which hits and promotes it.
//
// Jaleel, Borch, Bhandaru, Steely and Emer, "Achieving Non-Inclusive Cache Performance with Inclusive Caches: Temporal
// Locality Aware (TLA) Cache Management Policies", MICRO 2010. We had only its abstract, and that of US patent
// 7,669,009, which describes the same scheme. So all of this is our reading. The base policy is LRU. The invalidation
// comes with the fill and takes no time, and a dirty copy leaves its data in the LLC.
import { definePolicy, policyParam } from "champsim-ts";
import lru from "./lru.js";

export default definePolicy({
  name: "eci",
  summary: "LRU for an inclusive LLC that takes its next victim out of the private caches early",
  paper: "Jaleel et al., MICRO 2010",
  usesPc: false,
  verification: "A line that only the L1 uses stays in the LLC, where lru evicts it again and again",
  ownReading: "All of it, without the paper's text: LRU as the base, and invalidations that take no time",
  params: { base: policyParam(lru, "the policy that orders the victims") },
  create({ params, machine, report, use, require }) {
    const base = use(params.base);
    require(base.nextVictim !== undefined, `its base "${params.base.name}" has no nextVictim hook; try lru or nru`);
    report.warning(() =>
      machine.inclusive
        ? undefined
        : `Only an inclusive LLC invalidates private copies, so it ran as ${params.base.name}. Use a machine with "inclusion: inclusive".`,
    );
    return { ...base, earlyVictim: base.nextVictim };
  },
});
