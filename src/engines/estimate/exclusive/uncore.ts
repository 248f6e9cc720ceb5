// The uncore of an exclusive machine: the LLC, with three levels each core's L2 and its prefetcher too, and memory.
import { inclusionOf } from "../../../inputs/machines/inclusion.js";
import { addedLatencies } from "../../../inputs/machines/latencies.js";
import type { Prefetcher } from "../../../policy/define-prefetcher.js";
import { HierarchyCounts } from "../../../sim/exclusive/counts.js";
import { createSimulatedHierarchy, Source } from "../../../sim/exclusive/simulated-hierarchy.js";
import type { PolicyInstance } from "../../../sim/instance.js";
import { createMainMemory } from "../main-memory.js";
import { Mshrs } from "../mshrs.js";
import type { Plan } from "../plan.js";
import type { Uncore, UncoreCounts } from "../uncore.js";
import { Oracle } from "./oracle.js";
import { NO_REQUEST, RecordSteps } from "./record-steps.js";

function summarise(cores: HierarchyCounts[], hasL2: boolean): UncoreCounts {
  const total = (read: (core: HierarchyCounts) => number): number => cores.reduce((sum, core) => sum + read(core), 0);
  const ofAllTypes = (key: "hits" | "misses"): number => total((core) => core[key].reduce((sum, each) => sum + each));
  const l2Offered = total((core) => core.l2Offered);
  const l2Bypassed = total((core) => core.l2Bypasses);
  const l2 = { reads: total((core) => core.l2Reads), writes: l2Offered - l2Bypassed };
  return {
    llc: cores,
    activity: {
      ...(hasL2 && { l2, l2Offered, l2Bypassed }),
      llc: { reads: ofAllTypes("hits") + ofAllTypes("misses"), writes: total((core) => core.llcWrites) },
      dram: { reads: ofAllTypes("misses"), writes: total((core) => core.memoryWrites) },
      offered: total((core) => core.offered),
      bypassed: total((core) => core.bypasses),
    },
  };
}

export function createExclusiveUncore(
  instance: PolicyInstance,
  plan: Plan,
  l2Prefetcher: Prefetcher | undefined,
  keepAlive: () => void,
): Uncore {
  const { machine } = plan;
  const hasL2 = inclusionOf(machine).exclusiveLevels === 3;
  const eachCore = <Item>(make: () => Item): Item[] => Array.from({ length: instance.cache.cores }, make);
  const { read, write } = createMainMemory(machine);
  const oracle = instance.needs.future ? new Oracle(plan, l2Prefetcher, keepAlive) : undefined;
  const counts = eachCore(() => new HierarchyCounts());
  const measured = eachCore(() => new HierarchyCounts());
  /** The cycle at which the current record reaches the LLC. An array holds it without boxing. */
  const now = new Float64Array(1);
  const hierarchy = createSimulatedHierarchy(instance, {
    counts,
    writeToMemory: ({ low, high }) => write(low, high, now[0]),
    nextUse: oracle && ((): number => oracle.next(access.core)),
  });
  const { access } = hierarchy;
  const steps = eachCore(() => new RecordSteps(hierarchy, machine, l2Prefetcher));
  const l2Mshrs = eachCore(() => new Mshrs(machine.l2.mshrs));
  const llcMshrs = new Mshrs(machine.llc.mshrs);
  const l2Latency = hasL2 ? addedLatencies(machine).l2 : 0;
  const llcLatency = addedLatencies(machine).llc;
  /** When each block's data arrives. A late prefetch is in its cache before then, and a hit on it must wait. */
  const readyAt = new Float64Array(instance.blocks?.capacity ?? 0);
  const lastRecord = new Float64Array(instance.cache.cores).fill(Number.POSITIVE_INFINITY);

  /** When the block of the last fetch or prefetch arrives, if it missed the levels above the LLC at `time`. */
  function fromBelow(source: Source, low: number, high: number, time: number): number {
    const mshrs = l2Mshrs[access.core];
    // With two levels the replay has applied the L2's MSHRs already.
    const lookedUp = (hasL2 ? mshrs.acquire(time) : time) + llcLatency;
    let done = Math.max(lookedUp, readyAt[hierarchy.slot]);
    if (source === Source.Memory) {
      done = read(low, high, llcMshrs.acquire(lookedUp));
      llcMshrs.holdUntil(done);
    }
    if (hasL2) mshrs.holdUntil(done);
    readyAt[hierarchy.slot] = done;
    return done;
  }

  /** A stream starts with empty private caches, also when a core of a mix goes through it again. */
  function startPass(): void {
    const { pc, address, isInstruction, prefetcher } = access;
    const words = [pc.low, pc.high, address.low, address.high];
    hierarchy.flush();
    oracle?.startPass(access.core);
    pc.set(words[0], words[1]);
    address.set(words[2], words[3]);
    Object.assign(access, { isInstruction, prefetcher });
  }

  return {
    access,
    serve(flags, time, record) {
      const { core } = access;
      const { low, high } = access.address;
      const missedL2 = time + l2Latency;
      now[0] = missedL2 + llcLatency;
      if (record <= lastRecord[core]) startPass();
      lastRecord[core] = record;
      if (oracle !== undefined) oracle.advance(core, record);

      const step = steps[core];
      const source = step.take(flags);
      if (source === NO_REQUEST) return time;
      const done =
        source <= Source.L2 ? Math.max(missedL2, readyAt[hierarchy.slot]) : fromBelow(source, low, high, missedL2);
      for (let index = 0; index < step.prefetches; index++) {
        const prefetchedFrom = step.prefetch(index);
        if (prefetchedFrom > Source.L2) fromBelow(prefetchedFrom, step.addressLow(index), high, missedL2);
      }
      return done;
    },
    startMeasuring() {
      for (let core = 0; core < counts.length; core++) counts[core] = new HierarchyCounts();
    },
    stopMeasuring(core) {
      measured[core] = counts[core];
      counts[core] = new HierarchyCounts();
    },
    counts: () => summarise(measured, hasL2),
  };
}
