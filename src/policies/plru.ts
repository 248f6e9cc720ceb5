// Tree pseudo-LRU: a binary tree over the ways, whose bits point away from the latest use. Following them finds a
// line that has not been used for a while. It approximates `lru`, and treats writeback hits as that does.
import { definePolicy, TreePlru } from "champsim-ts";
import { machineWritebacks, writebacksAsMachine } from "./shared/writebacks.js";

export default definePolicy({
  name: "plru",
  summary: "Approximates LRU with a binary tree of bits over the ways",
  usesPc: false,
  verification: "Equals lru with two ways; worked examples with four and three",
  setLocalVictim: true,
  params: writebacksAsMachine,
  defaults: machineWritebacks,
  create({ params: { promoteWritebacks }, state, cache }) {
    const tree = new TreePlru(state, cache);
    return {
      victim: ({ set }) => tree.leastRecent(set),
      nextVictim: ({ set }, spared) => tree.leastRecent(set, spared),
      onFill: ({ set }, way) => tree.promote(set, way),
      onHit(access, way) {
        if (promoteWritebacks || !access.isWriteback) tree.promote(access.set, way);
      },
    };
  },
});
