// The prefetcher of an L2 that is replayed. It sees each load, and all that it asks for within the page is sent at once.
import { inclusionOf } from "../../../inputs/machines/inclusion.js";
import { type Machine, setsOf } from "../../../inputs/machines/machine.js";
import { prefetcherLabel } from "../../../inputs/machines/prefetchers.js";
import type { Access } from "../../../policy/access.js";
import type { Prefetcher } from "../../../policy/define-prefetcher.js";
import { systemOf } from "../../../policy/system.js";
import { instantiatePrefetcher } from "../../../sim/prefetch/instance.js";
import { MOST_PREFETCHES, MutableTrigger, Paging, Port, PREFETCH_WORDS } from "../../../sim/prefetch/port.js";

const [LINE_BITS, PAGE_BITS] = [6, 12];

export interface L2Prefetcher {
  /** The low words of the addresses to fetch. Their high word is the load's. */
  readonly candidates: Int32Array;
  /** Returns how many `candidates` it has. */
  observe(load: Access, isHit: boolean, usesPrefetch: boolean): number;
}

/** With two exclusive levels the L2 lies above the cut, and its prefetches are in the stream. */
export async function loadL2Prefetcher(machine: Machine): Promise<Prefetcher | undefined> {
  const { prefetcher } = machine.l2;
  if (inclusionOf(machine).exclusiveLevels < 3 || prefetcher === "none") return undefined;
  const loader = await import("../../../loader/prefetcher.js");
  return loader.loadPrefetcher(await loader.preparePrefetcher(prefetcherLabel(prefetcher)));
}

export function createL2Prefetcher(prefetcher: Prefetcher, { l2 }: Machine): L2Prefetcher {
  const paging = new Paging(LINE_BITS, PAGE_BITS);
  const port = new Port(paging, () => 0);
  const { cache } = systemOf({ name: "L2", sets: setsOf(l2), ways: l2.ways, cores: 1 });
  const served = { ...cache, mshrs: l2.mshrs, isVirtual: false, pageLines: paging.pageLines };
  const { hooks } = instantiatePrefetcher(prefetcher, served, port, {});
  const trigger = new MutableTrigger();
  const candidates = new Int32Array(MOST_PREFETCHES);
  return {
    candidates,
    observe({ address, pc }, isHit, usesPrefetch) {
      trigger.address.set(address.lo & -(1 << LINE_BITS), address.hi);
      trigger.pc.set(pc.lo, pc.hi);
      trigger.page = paging.pageOf(address.lo, address.hi);
      trigger.offset = paging.offsetOf(address.lo);
      trigger.isHit = isHit;
      trigger.usesPrefetch = usesPrefetch;
      port.open(0, MOST_PREFETCHES);
      hooks.onAccess(trigger);
      while (port.wantsCycle && port.queueRoom > 0) {
        port.wantsCycle = false;
        hooks.onCycle?.(0);
      }
      let count = 0;
      for (let at = 0; at < port.count * PREFETCH_WORDS; at += PREFETCH_WORDS) {
        if (paging.pageOf(port.words[at], port.words[at + 1]) === trigger.page) candidates[count++] = port.words[at];
      }
      return count;
    },
  };
}
