// First in, first out: evict the line that has been in the set longest, whatever its hits.
//
// Ways fill in order, so one pointer a set is enough. Where lines are also invalidated, as in an exclusive cache, a
// refilled way keeps its old turn, and the policy is round-robin.
import { bitsFor, definePolicy } from "champsim-ts";

export default definePolicy({
  name: "fifo",
  summary: "Evicts the line that came in first",
  usesPc: false,
  verification: "Belady's anomaly: 9 misses with three ways, 10 with four",
  setLocalVictim: true,
  create({ cache: { ways }, state }) {
    const oldest = state.perSet("oldest", { bits: bitsFor(ways) });
    return {
      victim: ({ set }) => oldest.get(set),
      nextVictim: ({ set }, spared) => (spared === oldest.get(set) ? (spared + 1) % ways : oldest.get(set)),
      onFill({ set }, way) {
        if (way === oldest.get(set)) oldest.set(set, (way + 1) % ways);
      },
    };
  },
});
