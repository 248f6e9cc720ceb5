// What one core's records mean to an exclusive hierarchy, timing apart.
import type { Machine } from "../../../inputs/machines/machine.js";
import { isDirtyOf, KIND_L2_ALLOCATION, KIND_PREFETCH_USE, kindOf, usesOf } from "../../../inputs/streams/record.js";
import { AccessType } from "../../../policy/access.js";
import type { Prefetcher } from "../../../policy/define-prefetcher.js";
import { MutableWord } from "../../../policy/word.js";
import { type SimulatedHierarchy, Source } from "../../../sim/exclusive/simulated-hierarchy.js";
import { createL2Prefetcher, type L2Prefetcher } from "./l2-prefetcher.js";

/** What `take` returns for a record that asks for no data. */
export const NO_REQUEST = -1;

export class RecordSteps {
  /** How many blocks the L2's prefetcher wants after the last record. Call `prefetch` for each. */
  prefetches = 0;
  private readonly prefetcher: L2Prefetcher | undefined;
  private readonly carriesPc: boolean;
  private readonly triggerPc = new MutableWord();
  private triggerHigh = 0;

  constructor(
    private readonly hierarchy: SimulatedHierarchy,
    machine: Machine,
    prefetcher: Prefetcher | undefined,
  ) {
    this.prefetcher = prefetcher && createL2Prefetcher(prefetcher, machine);
    this.carriesPc = machine.prefetchesCarryPc;
  }

  /** Takes any record but a tick, once `access` has its core, PC, address, `isInstruction` and `prefetcher`. */
  take(flags: number): Source | typeof NO_REQUEST {
    const { hierarchy, prefetcher } = this;
    const { access } = hierarchy;
    const kind = kindOf(flags);
    this.prefetches = 0;
    if (kind === AccessType.Writeback) {
      hierarchy.release(isDirtyOf(flags), usesOf(flags));
      return NO_REQUEST;
    }
    if (kind === KIND_L2_ALLOCATION) {
      access.type = AccessType.Writeback;
      hierarchy.claim();
      return NO_REQUEST;
    }
    if (kind === KIND_PREFETCH_USE) {
      access.type = AccessType.Load;
      access.prefetcher = 0;
      hierarchy.usePrefetch();
      return NO_REQUEST;
    }
    access.type = kind as AccessType;
    const source = hierarchy.fetch();
    if (prefetcher !== undefined && kind === AccessType.Load) {
      this.prefetches = prefetcher.observe(access, source <= Source.L2, hierarchy.usedPrefetch);
      this.triggerHigh = access.address.high;
      if (this.carriesPc) this.triggerPc.set(access.pc.low, access.pc.high);
    }
    return source;
  }

  addressLow(prefetch: number): number {
    return (this.prefetcher as L2Prefetcher).candidates[prefetch];
  }

  prefetch(index: number): Source {
    const { access } = this.hierarchy;
    access.address.set(this.addressLow(index), this.triggerHigh);
    access.pc.set(this.triggerPc.low, this.triggerPc.high);
    access.type = AccessType.Prefetch;
    access.prefetcher = 2;
    access.isInstruction = false;
    return this.hierarchy.prefetch();
  }
}
