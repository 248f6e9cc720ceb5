// A feature for `champsim-ts learn --features paper,./examples/pc-reuse-feature.ts`: how often the lines brought in by
// this line's PC have been reused. It is the counter that SHiP keeps, handed to the agent to use as it sees fit.
import { defineFeature } from "champsim-ts";

const SIGNATURE_BITS = 12;

export default defineFeature({
  name: "line-pc-reuse",
  of: "line",
  encoding: "linear",
  max: 7,
  create({ state }) {
    const counters = state.table("counters", 2 ** SIGNATURE_BITS, { bits: 3, initial: 3 });
    const signature = state.perLine("signature", { bits: SIGNATURE_BITS });
    const reused = state.perLine("reused", { bits: 1 });
    return {
      read: ({ set }, way) => counters.get(signature.get(set, way)),
      onFill({ set, pc }, way) {
        signature.set(set, way, pc.hash(SIGNATURE_BITS));
        reused.set(set, way, 0);
      },
      onHit({ set }, way) {
        counters.increment(signature.get(set, way));
        reused.set(set, way, 1);
      },
      onEvict({ set }, way) {
        if (reused.get(set, way) === 0) counters.decrement(signature.get(set, way));
      },
    };
  },
});
