// The one loop over a stream's records. Every replay and analysis moves a cursor.
import type { MutableAccess } from "../../policy/access.js";
import type { StreamFile } from "./format.js";
import {
  ADDRESS_HIGH,
  ADDRESS_LOW,
  CYCLES,
  FLAGS,
  INSTRUCTION_FETCH,
  MOST_STEP,
  PC_HIGH,
  PC_LOW,
  PREFETCHER_SHIFT,
  RECORD_WORDS,
  STEP,
} from "./record.js";
import { StreamReader } from "./stream-reader.js";

/** It starts before the first record. */
export interface RecordCursor {
  /** Moves to the next record, or returns false at the end. */
  next(): boolean;
  /** The record's place in the stream. */
  index(): number;
  /** One of its words, as record.ts numbers them. */
  word(which: number): number;
  flags(): number;
  /** Instructions and cycles since its core's last record. */
  instructions(): number;
  cycles(): number;
  /** Sets the PC, the address, `isInstruction` and `prefetcher`. */
  load(access: MutableAccess): void;
  rewind(): void;
  close(): void;
}

/** `space` is XORed into the addresses that `load` gives. */
export function openRecords(stream: StreamFile, { low, high } = { low: 0, high: 0 }): RecordCursor {
  const reader = new StreamReader(stream);
  const { words } = reader;
  const batch = { at: 0, end: 0, first: 0 };

  const refill = (): boolean => {
    batch.first = reader.position;
    // The first batches are short, so that V8 has seen a refill before it compiles the loop.
    batch.end = reader.read(reader.position + 8);
    batch.at = 0;
    return batch.end > 0;
  };

  // V8 cannot inline a call through a table, which leaves its allowance for inlining to the caller's own work.
  const outOfLine = [refill];

  return {
    next() {
      const place = batch;
      place.at += RECORD_WORDS;
      return place.at < place.end || outOfLine[0].call(undefined);
    },
    index: () => batch.first + batch.at / RECORD_WORDS,
    word: (which) => words[batch.at + which],
    flags: () => words[batch.at + FLAGS],
    instructions: () => words[batch.at + STEP] & MOST_STEP,
    cycles: () => words[batch.at + CYCLES],
    load(access) {
      // With no calls and few look-ups, it is short enough that V8 also inlines the cache's search into a replay.
      const { at } = batch;
      const { pc, address } = access;
      const from = words;
      pc.low = from[at + PC_LOW];
      pc.high = from[at + PC_HIGH];
      address.low = from[at + ADDRESS_LOW] ^ low;
      address.high = from[at + ADDRESS_HIGH] ^ high;
      const flags = from[at + FLAGS];
      access.isInstruction = (flags & INSTRUCTION_FETCH) !== 0;
      access.prefetcher = (flags >>> PREFETCHER_SHIFT) & 3;
    },
    rewind() {
      reader.position = 0;
      batch.end = 0;
    },
    close: () => reader.close(),
  };
}
