// The interval model of one core. Its stream says when each request would be sent if none were ever delayed, what its
// address waits for, and when the core needs its data. All that the replay keeps is `delay`: how far the core has fallen
// behind that schedule. docs/builtin-engine.md has the reasoning.
import type { Machine } from "../../machines/machine.js";
import type { StreamFile } from "../../streams/format.js";
import * as Layout from "../../streams/record.js";
import { RecordReader } from "../../streams/stream-reader.js";
import type { Lengths } from "../lengths.js";
import type { AddressSpace } from "./address-space.js";
import { MissRegisters } from "./miss-registers.js";
import { PrivateTraffic } from "./private-traffic.js";
import type { Uncore } from "./uncore.js";

/** `parent` and `reach` have eight bits. */
const WINDOW = 256;
/** Cycles that a store or prefetch may wait for an MSHR before the queues behind it fill and the core stops. */
const QUEUE_CYCLES = 400;

export interface CoreSetup {
  core: number;
  stream: StreamFile;
  machine: Machine;
  lengths: Lengths;
  space: AddressSpace;
}

/** Where a core stands. */
export class Position {
  /** Of the last record, on the undelayed schedule. */
  instruction = 0;
  scheduled = 0;
  delay = 0;
  /** Of the next record. `nextCycle` includes the delay. */
  nextInstruction = 0;
  nextCycle = 0;
  /** The records that have been replayed, and the next one's place in the buffer. */
  records = 0;
  at = 0;
  end = 0;
}

export interface TimedCore {
  readonly position: Position;
  readonly traffic: PrivateTraffic;
  /** Replays the buffered records that come before `instruction`, up to `cycle`. */
  advance(instruction: number, cycle: number): void;
  /** The cycle at which the core reaches `instruction`, which must lie between its last record and its next. */
  cycleAt(instruction: number): number;
  close(): void;
}

// Closures over constants, as in the policy's driver: V8 then compiles the loop for this one uncore and policy.
export function createTimedCore({ core, stream, machine, lengths, space }: CoreSetup, uncore: Uncore): TimedCore {
  const { PC_LOW, PC_HIGH, ADDRESS_LOW, ADDRESS_HIGH, FLAGS, STEP, CYCLES, SLACK, RECORD_WORDS, MOST_STEP } = Layout;
  const { KIND_TICK, kindOf, parentOf, reachOf, prefetcherOf, isInstructionOf } = Layout;
  const { access, serve } = uncore;
  const { pc, address } = access;
  const { low: spaceLow, high: spaceHigh } = space;
  const reader = new RecordReader(stream);
  const { words } = reader;
  const position = new Position();
  const traffic = new PrivateTraffic(lengths);
  const dataRegisters = new MissRegisters(Math.min(machine.l1d.mshrs, machine.l2.mshrs));
  const l2Registers = new MissRegisters(machine.l2.mshrs);
  const fetchRegisters = new MissRegisters(machine.l1i.mshrs);
  /** When each recent request's data came back. */
  const answeredAt = new Float64Array(WINDOW);
  /** The least delay that the core has by each coming record. An old entry is harmless, since delay only grows. */
  const leastDelay = new Float64Array(WINDOW);
  const requestKinds = 0b10111;

  const refill = (): void => {
    if (reader.position === stream.records) reader.position = 0;
    position.end = reader.read();
    position.at = 0;
  };

  const lookAhead = (): void => {
    if (position.at === position.end) refill();
    position.delay = Math.max(position.delay, leastDelay[position.records % WINDOW]);
    position.nextInstruction = position.instruction + (words[position.at + STEP] & MOST_STEP);
    position.nextCycle = position.scheduled + words[position.at + CYCLES] + position.delay;
    // The tick at the very end of the run is never replayed.
    if (kindOf(words[position.at + FLAGS]) === KIND_TICK) traffic.add(words, position.at, position.nextInstruction);
  };

  const replay = (instructionLimit: number, cycleLimit: number): void => {
    let { instruction, scheduled, delay } = position;
    const first = position.at | 0;
    const end = position.end | 0;
    const firstRecord = reader.position - end / RECORD_WORDS;
    let slot = (position.records % WINDOW) | 0;
    let at = first;
    access.core = core;
    for (; at < end; at += RECORD_WORDS, slot = (slot + 1) & (WINDOW - 1)) {
      const step = words[at + STEP];
      if (leastDelay[slot] > delay) delay = leastDelay[slot];
      const cycle = scheduled + words[at + CYCLES] + delay;
      if (instruction + (step & MOST_STEP) >= instructionLimit || cycle > cycleLimit) break;
      instruction += step & MOST_STEP;
      scheduled += words[at + CYCLES];

      const flags = words[at + FLAGS];
      const kind = kindOf(flags);
      if (kind === KIND_TICK) {
        traffic.add(words, at, instruction);
        continue;
      }
      pc.set(words[at + PC_LOW], words[at + PC_HIGH]);
      address.set(words[at + ADDRESS_LOW] ^ spaceLow, words[at + ADDRESS_HIGH] ^ spaceHigh);
      access.isInstruction = isInstructionOf(flags);
      access.prefetcher = prefetcherOf(flags);
      access.instruction = instruction;
      access.cycle = cycle;

      const asksForData = ((requestKinds >> kind) & 1) === 1;
      const slack = words[at + SLACK];
      const registers =
        prefetcherOf(flags) === 2 ? l2Registers : isInstructionOf(flags) ? fetchRegisters : dataRegisters;
      let sent = cycle + (step >>> 16);
      if (asksForData) {
        const parent = parentOf(flags);
        if (parent !== 0) {
          const addressKnown = answeredAt[(slot - parent) & (WINDOW - 1)] + (slack & 0xffff);
          if (addressKnown > sent) sent = addressKnown;
        }
        const ready = sent;
        sent = registers.acquire(ready);
        if (sent - ready > QUEUE_CYCLES && kind !== 0) delay += sent - ready - QUEUE_CYCLES;
      }
      const answered = serve(flags, sent, firstRecord + (at >> 3));
      if (!asksForData) continue;
      registers.holdUntil(answered);
      answeredAt[slot] = answered;
      const reach = reachOf(flags);
      if (reach === 0) continue;
      const needed = (slot + reach) & (WINDOW - 1);
      const lateness = answered - scheduled - (slack >> 16);
      if (lateness > leastDelay[needed]) leastDelay[needed] = lateness;
    }
    position.instruction = instruction;
    position.scheduled = scheduled;
    position.delay = delay;
    position.records += (at - first) / RECORD_WORDS;
    position.at = at;
  };

  lookAhead();
  return {
    position,
    traffic,
    advance(instruction, cycle) {
      replay(instruction, cycle);
      lookAhead();
    },
    cycleAt(instruction) {
      const step = position.nextInstruction - position.instruction;
      const early = step === 0 ? 0 : (position.nextInstruction - instruction) / step;
      return position.nextCycle - Math.round(early * words[position.at + CYCLES]);
    },
    close: () => reader.close(),
  };
}
