// NRF with a bypass oracle: a data block stays out if it is needed no sooner than the line that NRF would evict. It
// bounds what bypassing alone can add to the baseline. The paper's other bounds, Belady and Belady-B, are `opt` and
// `opt-bypass`.
//
// Base-B in Gaur, Chaudhuri and Subramoney, "Bypass and Insertion Algorithms for Exclusive Last-level Caches",
// ISCA 2011, section 1.1. The paper breaks ties between blocks that are never used again arbitrarily; here the
// newcomer stays out.
import { definePolicy, NextUses } from "champsim-ts";
import nrf from "champsim-ts/policies/nrf";

export default definePolicy({
  name: "base-b",
  summary: "Oracle for an exclusive LLC: nrf, but leaves out a block that is needed later than its victim",
  paper: "Gaur et al., ISCA 2011",
  usesPc: false,
  verification: "Decisions worked out from the paper's rule; never more hits than opt-bypass",
  ownReading: "The newcomer stays out if neither it nor the victim is used again",
  needs: { exclusive: true, future: true },
  create({ cache, use }) {
    const base = use(nrf);
    const nextUses = new NextUses(cache);
    return {
      victim: base.victim,
      bypass: (access) =>
        !access.hasFreeWay && !access.isInstruction && access.nextUse >= nextUses.get(access.set, base.victim(access)),
      onFill(access, way) {
        base.onFill(access, way);
        nextUses.note(access, way);
      },
    };
  },
});
