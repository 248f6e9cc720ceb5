// Utility-based cache partitioning. For each core, LRU tags over a few sets count the hits that every further way would
// bring it. Every five million cycles the ways are shared out to maximise the sum. A core under its share of a set
// evicts another's least recent line, and any other evicts its own.
//
// Qureshi and Patt, "Utility-Based Cache Partitioning: A Low-Overhead, High-Performance, Runtime Mechanism to Partition
// Shared Caches", MICRO 2006, with the lookahead algorithm and 32 sampled sets, as in the PDP paper's comparison.
//
// We did not have the original's full text. Our own reading: the ways start evenly split; a line is taken only from a
// core that is over its share; writebacks are not monitored. With one core it is LRU.
import { type Access, bitsFor, definePolicy, RecencyStack } from "champsim-ts";
import { utilityMonitor, utilityParams } from "./shared/utility-monitor.js";
import { machineWritebacks, writebacksAsMachine } from "./shared/writebacks.js";

export default definePolicy({
  name: "ucp",
  summary: "Shares out the ways among the cores by the hits that each would gain, with LRU inside each share",
  paper: "Qureshi and Patt, MICRO 2006",
  usesPc: false,
  verification: "A worked example of lookahead; shields a core from a stream, and follows when they swap",
  ownReading:
    "Built without the paper's full text. Ways start evenly split; on a host with no clock an access is 50 cycles",
  params: { ...utilityParams, ...writebacksAsMachine },
  defaults: machineWritebacks,
  create(context) {
    const { params, state, cache, lines } = context;
    const recency = new RecencyStack(state, cache);
    const monitor = utilityMonitor(context);
    state.modelled("owner", { entries: cache.sets * cache.ways, bits: bitsFor(cache.cores) });
    /** Scratch space for one question. */
    const held = new Int32Array(cache.cores);

    function choose({ set, core }: Access, spared: number): number {
      for (let other = 0; other < cache.cores; other++) held[other] = 0;
      for (let way = 0; way < cache.ways; way++) held[lines.core(set, way)]++;
      const isUnderShare = held[core] < monitor.waysOf(core);
      for (let way = recency.leastRecent(set); way >= 0; way = recency.above(set, way)) {
        const owner = lines.core(set, way);
        if (way !== spared && (isUnderShare ? held[owner] > monitor.waysOf(owner) : owner === core)) return way;
      }
      return recency.leastRecent(set, spared);
    }

    return {
      victim: (access) => choose(access, -1),
      nextVictim: choose,
      onHit(access, way) {
        if (params.promoteWritebacks || !access.isWriteback) recency.promote(access.set, way);
        monitor.observe(access);
      },
      onFill(access, way) {
        recency.promote(access.set, way);
        monitor.observe(access);
      },
      onBypass: monitor.observe,
    };
  },
});
