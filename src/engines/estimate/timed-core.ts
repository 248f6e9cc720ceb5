// The interval model of one core. Its stream says when each request would be sent if none were ever delayed, what its
// address waits for, and when the core needs its data. All that the replay keeps is the delay: how far the core has fallen
// behind that schedule. docs/estimate.md has the reasoning.
import { inclusionOf } from "../../inputs/machines/inclusion.js";
import { addedLatencies } from "../../inputs/machines/latencies.js";
import type { Machine } from "../../inputs/machines/machine.js";
import type { StreamFile } from "../../inputs/streams/format.js";
import * as Layout from "../../inputs/streams/record.js";
import { openRecords } from "../../inputs/streams/record-cursor.js";
import { AccessType } from "../../policy/access.js";
import type { Lengths } from "../lengths.js";
import type { Flow } from "../traffic.js";
import type { AddressSpace } from "./address-space.js";
import { Mshrs } from "./mshrs.js";
import { PrivateTraffic } from "./private-traffic.js";
import type { Uncore } from "./uncore.js";

/** `parent` and `reach` have eight bits. */
const WINDOW = 256;
/** Cycles that a store or prefetch may wait for an MSHR before the queues behind it fill and the core stops. */
const QUEUE_CYCLES = 400;
const MOST_STEPS = 1024;

export interface CoreSetup {
  core: number;
  stream: StreamFile;
  machine: Machine;
  lengths: Lengths;
  space: AddressSpace;
}

/** V8 keeps a field that starts as -0 as a double, so that it need not recompile the loop when the value grows. */
const DOUBLE_ZERO = -0;

/** Where a core stands: just before a record. */
export class Position {
  /** The record's instruction, its cycle on the undelayed schedule, and its real cycle. */
  instruction = DOUBLE_ZERO;
  scheduled = DOUBLE_ZERO;
  cycle = DOUBLE_ZERO;
  /** The records that have been replayed. */
  records = DOUBLE_ZERO;
  /** The record's place in the ring of recent ones. */
  slot = 0;
}

export interface TimedCore {
  readonly position: Position;
  /** Replays a batch, at most, of the records that come before `instruction`, up to `cycle`. */
  advance(instruction: number, cycle: number): void;
  /** The cycle at which the core reaches `instruction`, which must lie between its last record and its next. */
  cycleAt(instruction: number): number;
  /** Call when the run has ended. */
  flows(): { l1: Flow; l2: Flow };
  close(): void;
}

// Closures over constants, as in the policy's driver: V8 then compiles the loop for this one uncore and policy.
export function createTimedCore({ core, stream, machine, lengths, space }: CoreSetup, uncore: Uncore): TimedCore {
  const { Load, Writeback } = AccessType;
  const { STEP, SLACK, KIND_TICK, FIRST_NON_ACCESS_KIND, kindOf, parentOf, reachOf } = Layout;
  const { access, serve } = uncore;
  const records = openRecords(stream, space);
  const position = new Position();
  const traffic = new PrivateTraffic(lengths);
  const { l1d, l1i, l2 } = machine;
  /** For data, instructions and the L2's prefetches. */
  const pools = [Math.min(l1d.mshrs, l2.mshrs), l1i.mshrs, l2.mshrs].map((count) => new Mshrs(count));
  /** An L1's MSHR is taken before the L2 is looked up, so it is held for that much longer than the replay sees. */
  const lookUp = inclusionOf(machine).exclusiveLevels === 3 ? 0 : addedLatencies(machine).l2;
  const lastSlot = WINDOW - 1;
  /** When each recent request's data came back. */
  const answeredAt = new Float64Array(WINDOW);
  /** The least delay that the core has by each coming record. An old entry is harmless, since delay only grows. */
  const leastDelay = new Float64Array(WINDOW);

  /** Moves on to the next record, for a core that is at least `delay` behind. After the last comes the first. */
  const arrive = (delay: number): void => {
    while (!records.next()) records.rewind();
    position.instruction += records.instructions();
    position.scheduled += records.cycles();
    position.cycle = position.scheduled + Math.max(delay, leastDelay[position.slot]);
  };

  // One call for each record: were this the body of the loop, V8 would compile it twice, which a short run feels.
  const step = (): void => {
    const { slot, scheduled, cycle } = position;
    const flags = records.flags();
    const kind = kindOf(flags);
    let delay = cycle - scheduled;
    if (kind === KIND_TICK) {
      traffic.add(records, position.instruction);
    } else {
      records.load(access);
      const { prefetcher, isInstruction } = access;
      access.core = core;
      access.instruction = position.instruction;
      access.cycle = cycle;

      const asksForData = kind !== Writeback && kind < FIRST_NON_ACCESS_KIND;
      const slack = records.word(SLACK);
      const mshrs = pools[prefetcher === 2 ? 2 : isInstruction ? 1 : 0];
      let sent = cycle + (records.word(STEP) >>> 16);
      if (asksForData) {
        const parent = parentOf(flags);
        const addressKnown = answeredAt[(slot - parent) & lastSlot] + (slack & 0xffff);
        const ready = parent === 0 ? sent : Math.max(sent, addressKnown);
        sent = mshrs.acquire(ready);
        const overflow = Math.max(0, sent - ready - QUEUE_CYCLES);
        if (kind !== Load) delay += overflow;
      }
      const answered = serve(flags, sent, records.index());
      if (asksForData) {
        mshrs.holdUntil(answered + (prefetcher === 2 ? 0 : lookUp));
        answeredAt[slot] = answered;
        const reach = reachOf(flags);
        const needed = (slot + reach) & lastSlot;
        if (reach !== 0) leastDelay[needed] = Math.max(leastDelay[needed], answered - scheduled - (slack >> 16));
      }
    }
    position.records++;
    position.slot = (slot + 1) & lastSlot;
    arrive(delay);
  };

  arrive(0);
  return {
    position,
    advance(instruction, cycle) {
      for (let left = MOST_STEPS; left > 0 && position.instruction < instruction && position.cycle <= cycle; left--)
        step();
    },
    cycleAt(instruction) {
      const stride = records.instructions();
      const early = stride === 0 ? 0 : (position.instruction - instruction) / stride;
      return position.cycle - Math.round(early * records.cycles());
    },
    flows() {
      // The tick at the very end of a run is never replayed.
      if (kindOf(records.flags()) === KIND_TICK) traffic.add(records, position.instruction);
      return traffic.flows();
    },
    close: records.close,
  };
}
