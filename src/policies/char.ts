// CHAR, cache hierarchy-aware replacement, sorts the L2's victims into classes by what the L2 saw of them. A few sets
// measure how often each class is recalled from the LLC, and a class that seldom is bypasses it. In CHAR-C4 a hit also
// leaves a copy behind, first in line to go, so a clean block that comes back need not be written again.
//
// Chaudhuri, Gaur, Bashyam, Subramoney and Nuzman, "Introducing Hierarchy-awareness in Replacement and Bypass
// Algorithms for Last-level Caches", PACT 2012. We had its abstract, and the FILM paper's account: classes by reuse in
// the L2, bypass, the use of empty ways, and no de-allocation on a hit. The classes, counters and threshold are our
// reconstruction, not checked against the paper's text.
import { type Access, definePolicy, SampledSets, z } from "champsim-ts";
import { servedRrip } from "./exclusive/served-rrip.js";

const BlockClass = { UnusedPrefetch: 0, UsedOnce: 1, UsedOnceAndWritten: 2, Reused: 3, Recalled: 4 } as const;
/** A recalled block is always kept, so its class has no counters. */
const LEARNT_CLASSES = BlockClass.Recalled;
const COUNTER_BITS = 11;

export default definePolicy({
  name: "char",
  summary: "Exclusive LLC: bypasses the classes of L2 victims that seldom return, and keeps a copy on a hit",
  paper: "Chaudhuri et al., PACT 2012",
  usesPc: false,
  verification: "Bypasses a dead class and returns to it when it revives; a kept copy saves the write",
  ownReading:
    "Built from the abstract and the FILM paper's account: the five classes, counters and threshold are reconstructed",
  params: {
    threshold: z.int().min(1).default(8).describe("a class is dead if fewer than one in this many is recalled"),
    keepCopies: z.boolean().default(true).describe("leave a copy behind on a hit, as CHAR-C4 does"),
  },
  needs: { copies: true },
  create(context) {
    const { params, state, cache, block } = context;
    const { rrpv, long, distant, hooks, sfl3 } = servedRrip(context, "private");
    const uses = block.useCount("uses", 2);
    const sampled = new SampledSets(cache, Math.max(1, cache.sets / 64));
    const classOfLine = state.grid("class", sampled.count, cache.ways, { bits: 3 });
    const evictions = state.grid("evictions", cache.cores, LEARNT_CLASSES, { bits: COUNTER_BITS });
    const recalls = state.grid("recalls", cache.cores, LEARNT_CLASSES, { bits: COUNTER_BITS });

    function classOfBlock(): number {
      if (sfl3.get() === 1) return BlockClass.Recalled;
      if (uses.get() === 0) return BlockClass.UnusedPrefetch;
      if (uses.get() > 1) return BlockClass.Reused;
      return block.isDirty ? BlockClass.UsedOnceAndWritten : BlockClass.UsedOnce;
    }

    function isDead({ set, core }: Access): boolean {
      const kind = classOfBlock();
      if (kind === BlockClass.Recalled || sampled.indexOf(set) >= 0) return false;
      return recalls.get(core, kind) * params.threshold < evictions.get(core, kind);
    }

    function countEviction(core: number, kind: number): void {
      if (evictions.increment(core, kind) < evictions.max) return;
      for (let each = 0; each < LEARNT_CLASSES; each++) {
        evictions.set(core, each, evictions.get(core, each) >> 1);
        recalls.set(core, each, recalls.get(core, each) >> 1);
      }
    }

    return {
      ...hooks,
      keepOnHit: () => params.keepCopies,
      bypass: (access) => !access.hasFreeWay && isDead(access),
      onHit({ set, core, isWriteback }, way) {
        rrpv.set(set, way, isWriteback ? 0 : distant);
        if (isWriteback) return;
        sfl3.set(1);
        const slot = sampled.indexOf(set);
        if (slot < 0 || classOfLine.get(slot, way) === BlockClass.Recalled) return;
        recalls.increment(core, classOfLine.get(slot, way));
        classOfLine.set(slot, way, BlockClass.Recalled);
      },
      onFill(access, way) {
        const kind = classOfBlock();
        rrpv.set(access.set, way, kind === BlockClass.Recalled ? 0 : isDead(access) ? distant : long);
        const slot = sampled.indexOf(access.set);
        if (slot < 0) return;
        classOfLine.set(slot, way, kind);
        if (kind !== BlockClass.Recalled) countEviction(access.core, kind);
      },
    };
  },
});
