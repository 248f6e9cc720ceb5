// The uncore of a non-inclusive machine: one LLC under the policy, and memory behind it.

import { addedLatencies } from "../../inputs/machines/latencies.js";
import type { Machine } from "../../inputs/machines/machine.js";
import { controllerOf } from "../../inputs/machines/memory-controllers.js";
import { kindOf } from "../../inputs/streams/record.js";
import { sum } from "../../platform/sum.js";
import { ACCESS_TYPE_NAMES, AccessType } from "../../policy/access.js";
import type { PolicyInstance } from "../../sim/instance.js";
import { createSimulatedCache, Outcome, type SimulatedCache } from "../../sim/simulated-cache.js";
import type { RawCounts } from "../measurement.js";
import { nonInclusiveFlow } from "../traffic.js";
import { createMainMemory } from "./main-memory.js";
import { totalCounts } from "./measure.js";
import { Mshrs } from "./mshrs.js";
import type { NextUseReader } from "./next-use-reader.js";
import type { Uncore } from "./uncore.js";

// Each core's counters: one for each type and outcome, then its writes to memory.
const OUTCOMES = 4;
const MEMORY_WRITES = ACCESS_TYPE_NAMES.length * OUTCOMES;
const COUNTERS = MEMORY_WRITES + 1;

function rawCounts(counters: Float64Array): RawCounts {
  const byType = (outcome: Outcome): number[] =>
    ACCESS_TYPE_NAMES.map((_, type) => counters[type * OUTCOMES + outcome]);
  const [fills, replacements, bypasses] = [Outcome.Fill, Outcome.Replace, Outcome.Bypass].map(byType);
  return {
    hits: byType(Outcome.Hit),
    misses: fills.map((count, type) => count + replacements[type] + bypasses[type]),
    bypasses: sum(bypasses),
    evictions: sum(replacements),
  };
}

export interface SharedLlc extends Uncore {
  /** Takes `access` as it stands, and only counts. */
  serveUntimed(): void;
  /** The same for an access of this type, with its next use. A victim is left in `evicted`. */
  lookUp(type: number): Outcome;
  readonly evicted: SimulatedCache["evicted"];
}

/** `readNextUse` gives each access its next use, for an oracle. */
export function createSharedLlc(instance: PolicyInstance, machine: Machine, readNextUse?: NextUseReader): SharedLlc {
  const { access, evicted, request } = createSimulatedCache(instance);
  const { read, write } = createMainMemory(machine);
  const mshrs = new Mshrs(machine.llc.mshrs);
  const latency = addedLatencies(machine).llc;
  const { Hit, Replace } = Outcome;
  const { Writeback } = AccessType;
  const counters = new Float64Array(instance.cache.cores * COUNTERS);
  const measured = Array.from({ length: instance.cache.cores }, () => new Float64Array(COUNTERS));

  // V8 folds a closure's constants into the code, where it would load the bundle's variables each time.
  const [perCore, perType, writes] = [COUNTERS, OUTCOMES, MEMORY_WRITES];
  const lookUp = (): Outcome => {
    const outcome = request();
    const first = access.core * perCore;
    counters[first + access.type * perType + outcome]++;
    const { dirty } = evicted;
    counters[first + writes] += outcome === Replace && dirty === true ? 1 : 0;
    return outcome;
  };

  // The first dirty victim comes late. V8 cannot inline a call through this table, so it then keeps the compiled loop.
  const afterFill = [(): void => {}, (time: number): void => write(evicted.address.low, evicted.address.high, time)];

  // A victim leaves at the fill. But a queue that drains when idle must be given it in step with the reads, or it takes
  // the time until then for idle.
  const writesAtFill = !controllerOf(machine).drainsWhenIdle;

  const miss = (outcome: Outcome, time: number): number => {
    let done = time;
    if (access.type !== Writeback) {
      done = read(access.address.low, access.address.high, mshrs.acquire(time));
      mshrs.holdUntil(done);
    }
    const { dirty } = evicted;
    afterFill[outcome === Replace && dirty === true ? 1 : 0].call(undefined, writesAtFill ? done : time);
    return done;
  };

  const lookUpAs = (type: number): Outcome => {
    access.type = type as AccessType;
    if (readNextUse !== undefined) readNextUse(access);
    return lookUp();
  };

  return {
    access,
    evicted,
    lookUp: lookUpAs,
    serve(flags, time) {
      const outcome = lookUpAs(kindOf(flags));
      const lookedUp = time + latency;
      return outcome === Hit ? lookedUp : miss(outcome, lookedUp);
    },
    serveUntimed: lookUp,
    startMeasuring: () => void counters.fill(0),
    stopMeasuring: (core) => measured[core].set(counters.subarray(core * COUNTERS, (core + 1) * COUNTERS)),
    counts() {
      const llc = measured.map(rawCounts);
      const total = totalCounts(llc);
      const misses = sum(Array.from(total.misses));
      const writes = sum(measured.map((each) => each[MEMORY_WRITES]));
      const dram = { reads: misses - total.misses[Writeback], writes };
      return { llc, activity: { llc: nonInclusiveFlow(total), dram, offered: misses, bypassed: total.bypasses } };
    },
  };
}
