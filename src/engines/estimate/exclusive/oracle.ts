// The future of an exclusive LLC on the built-in engine.

import { KIND_TICK, kindOf } from "../../../inputs/streams/record.js";
import { openRecords } from "../../../inputs/streams/record-cursor.js";
import { BATCH_RECORDS } from "../../../inputs/streams/stream-reader.js";
import type { Prefetcher } from "../../../policy/define-prefetcher.js";
import { systemOf } from "../../../policy/system.js";
import { ReuseOracle } from "../../../sim/exclusive/oracle.js";
import { addressSpaceOf } from "../address-space.js";
import type { Plan } from "../plan.js";
import { RecordSteps } from "./record-steps.js";

/**
 * Exact for one core. The order of a mix depends on the policy, so there a next use is an estimate: its distance in the
 * core's own stream, stretched by the share of all records that the core has had so far.
 */
export class Oracle {
  private readonly dryRuns: { oracle: ReuseOracle; steps: RecordSteps }[];
  /** Each core's place in its stream, and the records of its earlier passes. */
  private readonly records: Float64Array;
  private readonly earlierPasses: Float64Array;
  private position = 0;

  /** `keepAlive` is called often while the dry run reads a stream, which can take longer than the watchdog allows. */
  constructor(
    private readonly plan: Plan,
    prefetcher: Prefetcher | undefined,
    private readonly keepAlive: () => void,
  ) {
    const system = systemOf({ sets: 1, ways: 1 }, plan.system.machine);
    this.dryRuns = plan.sources.map(() => {
      const oracle = new ReuseOracle(system);
      return { oracle, steps: new RecordSteps(oracle.dryRun, plan.machine, prefetcher) };
    });
    this.records = new Float64Array(plan.sources.length);
    this.earlierPasses = new Float64Array(plan.sources.length);
  }

  /** Call as a core starts its stream, each time that it does. */
  startPass(core: number): void {
    const { oracle, steps } = this.dryRuns[core];
    const space = addressSpaceOf(this.plan.sharesAddresses ? 0 : core);
    const records = openRecords(this.plan.sources[core].stream, space);
    this.earlierPasses[core] += this.records[core];
    this.records[core] = 0;
    oracle.dryRun.flush();
    try {
      for (oracle.position = 0; records.next(); oracle.position++) {
        if (oracle.position % BATCH_RECORDS === 0) this.keepAlive();
        if (kindOf(records.flags()) === KIND_TICK) continue;
        records.load(oracle.dryRun.access);
        steps.take(records.flags());
        for (let index = 0; index < steps.prefetches; index++) steps.prefetch(index);
      }
    } finally {
      records.close();
    }
    oracle.start();
  }

  /** Call before each record. */
  advance(core: number, record: number): void {
    this.position += record - this.records[core];
    this.records[core] = record;
  }

  /** The hierarchy's `nextUse`. */
  next(core: number): number {
    const packedUse = this.dryRuns[core].oracle.next();
    if (packedUse === Number.POSITIVE_INFINITY) return packedUse;
    const own = this.records[core];
    const stretch = (this.position + 1) / (this.earlierPasses[core] + own + 1);
    return 2 * (this.position + Math.round((Math.floor(packedUse / 2) - own) * stretch)) + (packedUse % 2);
  }
}
