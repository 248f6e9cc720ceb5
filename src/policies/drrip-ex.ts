// DRRIP for an exclusive LLC. A block that was served from the LLC comes back predicted to return soon. For a block
// from memory, set dueling chooses between SRRIP's long prediction and BRRIP's distant one.
//
// Jaleel, Nuzman, Moga, Steely and Emer, "High Performing Cache Hierarchies for Server Workloads", HPCA 2015, as
// described by Wang et al. (PACT 2019), who give it 3-bit RRPVs.
import { definePolicy, SetDuel, z } from "champsim-ts";
import { servedRrip } from "./exclusive/served-rrip.js";

export default definePolicy({
  name: "drrip-ex",
  summary: "Exclusive LLC: drrip, with each hit remembered in a bit that travels with the block",
  paper: "Jaleel et al., HPCA 2015",
  usesPc: false,
  verification: "Protects a block that has hit; adapts in both directions",
  ownReading:
    "Built from the FILM paper's description, with DRRIP's 32 leader sets and throttle, and a duel for each core",
  params: { throttle: z.int().min(1).default(32).describe("BRRIP makes a long prediction once in this many fills") },
  needs: { exclusive: true },
  create(context) {
    const { params, cache, random } = context;
    const { rrpv, long, distant, hooks, sfl3 } = servedRrip(context, "private");
    const duel = new SetDuel(context, { duels: cache.cores });
    return {
      ...hooks,
      onHit: () => sfl3.set(1),
      onMiss: ({ set }) => duel.miss(set),
      onFill({ set, core }, way) {
        if (sfl3.get() === 1) rrpv.set(set, way, 0);
        else rrpv.set(set, way, duel.side(set, core) === 1 && random.below(params.throttle) !== 0 ? distant : long);
      },
    };
  },
});
