// Least recently used: evict the line whose last access lies furthest back.
//
// Simulators disagree on writeback hits. ChampSim's LRU ignores them and the CRC2 kit's promotes the line, so the
// default follows the machine.
import { definePolicy, RecencyStack, z } from "champsim-ts";

export default definePolicy({
  name: "lru",
  summary: "Evicts the least recently used line",
  usesPc: false,
  verification: "Cycle-identical to each supported simulator's own LRU; exact hits on 14 SPEC CPU2006 streams",
  setLocalVictim: true,
  params: {
    promoteWritebacks: z.boolean().describe("whether a writeback hit counts as a use (default: the machine's)"),
  },
  defaults: ({ machine }) => ({ promoteWritebacks: machine.lruPromotesWritebacks }),
  create({ params: { promoteWritebacks }, state, cache }) {
    const recency = new RecencyStack(state, cache);
    return {
      victim: ({ set }) => recency.leastRecent(set),
      nextVictim: ({ set }, spared) => recency.leastRecent(set, spared),
      onFill: ({ set }, way) => recency.promote(set, way),
      onHit(access, way) {
        if (promoteWritebacks || !access.isWriteback) recency.promote(access.set, way);
      },
    };
  },
});
