// One record of a stream: eight little-endian 32-bit words. native/hierarchy/stream_record.h is the writer's side.

export const RECORD_WORDS = 8;
export const RECORD_BYTES = 4 * RECORD_WORDS;

/** The index of each word in a record. docs/estimate.md explains the timing fields. */
export const PC_LOW = 0;
export const PC_HIGH = 1;
export const ADDRESS_LOW = 2;
export const ADDRESS_HIGH = 3;
/** From bit 0: kind (3 bits), instruction fetch (1), prefetcher (2), dirty (1), uses (4), core (5), parent (8), reach (8). */
export const FLAGS = 4;
/** Instructions since the core's last record (16 bits), then wait (16). */
export const STEP = 5;
/** Cycles since the core's last record. */
export const CYCLES = 6;
/** Chain (16 bits), then deadline (16, signed). */
export const SLACK = 7;

export const MOST_STEP = 0xffff;
export const INSTRUCTION_FETCH = 8;
export const PREFETCHER_SHIFT = 4;

// Kinds 0 to 4 are the `AccessType`s. In an exclusive hierarchy a writeback is any victim, clean or dirty.
/** `exclusive-llc`: an L1 writeback put this block in the L2 without asking the LLC. */
export const KIND_L2_ALLOCATION = 5;
/** `exclusive`: the first demand for a block that an L1 prefetcher brought in. */
export const KIND_PREFETCH_USE = 6;
/**
 * Time passes. The PC and address words hold the L1 reads and writes and the L2 reads and writes since the last.
 * The chain is the cycles since the last in ChampSim 2026-04's warm-up, or 0.
 */
export const KIND_TICK = 7;
export const FIRST_NON_ACCESS_KIND = 5;

export const kindOf = (flags: number): number => flags & 7;
export const isInstructionOf = (flags: number): boolean => (flags & INSTRUCTION_FETCH) !== 0;
/** The level whose prefetcher sent the request, or 0. */
export const prefetcherOf = (flags: number): number => (flags >>> PREFETCHER_SHIFT) & 3;
export const isDirtyOf = (flags: number): boolean => (flags & 64) !== 0;
/** For a prefetch, the same bit says that it passes its own level by. */
export const isFillingBelow = isDirtyOf;
/** For a victim: the demand requests that it saw, the one that filled it included, up to 15. */
export const usesOf = (flags: number): number => (flags >>> 7) & 15;
/** Only a recorded stream has more than one core. */
export const coreOf = (flags: number): number => (flags >>> 11) & 31;
/** How many records back is the request that this one's address waits for; 0 for none. */
export const parentOf = (flags: number): number => (flags >>> 16) & 255;
/** How many records on the core first needs this one's data; 0 for never. */
export const reachOf = (flags: number): number => flags >>> 24;

export function accessFlags(type: number, core = 0, isInstruction = false, prefetcher = 0): number {
  return type | (isInstruction ? INSTRUCTION_FETCH : 0) | (prefetcher << PREFETCHER_SHIFT) | (core << 11);
}
