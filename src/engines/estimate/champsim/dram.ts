// ChampSim 2026-04's memory controller: its address map, and the reads that a queued write answers.
import type { ChampsimMemory } from "../../../inputs/machines/champsim/resolve.js";
import { LINE_BYTES } from "../../../inputs/machines/machine.js";
import { DramChannel, READS, WRITES } from "./dram-channel.js";
import type { DramTimes } from "./timings.js";

/** ChampSim has no limit. A write beyond it takes no time. */
const MOST_WRITES = 4096;
const NONE = -1;

/** A line is named by the low 32 bits of its number. All acts at the time `now[0]`. */
export interface Dram {
  /** When `finish` must next be called. */
  readonly due: Float64Array;
  /** False if it has the answer at once. */
  read(request: number, line: number): boolean;
  write(line: number): void;
  /** Returns the read that is done, or a negative number after a write. */
  finish(): number;
}

/** Reads are numbered below `reads`. */
export function createDram(memory: ChampsimMemory, times: DramTimes, reads: number, now: Float64Array): Dram {
  const accesses = { rows: new Int32Array(reads + MOST_WRITES), next: new Int32Array(reads + MOST_WRITES) };
  const channels = Array.from({ length: memory.channels }, () => new DramChannel(memory, times, accesses, now));
  const [channelBits, groupBits, bankBits, rankBits] = [
    memory.channels,
    memory.bankGroups,
    memory.banks,
    memory.ranks,
  ].map(Math.log2);
  const hashedBits = Math.max(1, groupBits + bankBits);
  const rankShift = channelBits + groupBits + bankBits + Math.log2((memory.columns * memory.channelBytes) / LINE_BYTES);
  const [lastChannel, lastGroup, lastBank, lastRank, lastRow] = [
    memory.channels,
    memory.bankGroups,
    memory.banks,
    memory.ranks,
    memory.rows,
  ].map((count) => count - 1);
  const due = new Float64Array(1).fill(Number.POSITIVE_INFINITY);
  const freeWrites = Int32Array.from({ length: MOST_WRITES }, (_, index) => reads + index);
  const state = { freeWrites: MOST_WRITES, soonest: 0 };
  const linesOfWrites = new Int32Array(MOST_WRITES);
  /** The lines that wait to be written, by their low bits. */
  const queued = new Int32Array(MOST_WRITES).fill(NONE);
  const [lastPlace, reading, writing] = [MOST_WRITES - 1, READS, WRITES];

  const findSoonest = (): void => {
    let soonest = 0;
    for (let channel = 1; channel <= lastChannel; channel++)
      if (channels[channel].due < channels[soonest].due) soonest = channel;
    state.soonest = soonest;
    due[0] = channels[soonest].due;
  };

  const add = (access: number, line: number, mode: number): void => {
    const row = (line >>> (rankShift + rankBits)) & lastRow;
    let hashed = line >>> channelBits;
    for (let piece = row; piece !== 0; piece >>>= hashedBits) hashed ^= piece;
    let channel = line;
    if (lastChannel !== 0) for (let piece = row; piece !== 0; piece &= piece - 1) channel ^= 1;
    const group = (((line >>> rankShift) & lastRank) << groupBits) | (hashed & lastGroup);
    accesses.rows[access] = row;
    channels[channel & lastChannel].add(access, (group << bankBits) | ((hashed >>> groupBits) & lastBank), mode);
    findSoonest();
  };

  return {
    due,
    read(request, line) {
      if (queued[line & lastPlace] === line) return false;
      add(request, line, reading);
      return true;
    },
    write(line) {
      if (queued[line & lastPlace] === line || state.freeWrites === 0) return;
      const access = freeWrites[--state.freeWrites];
      queued[line & lastPlace] = line;
      linesOfWrites[access - reads] = line;
      add(access, line, writing);
    },
    finish() {
      const access = channels[state.soonest].finish();
      findSoonest();
      if (access < reads) return access;
      freeWrites[state.freeWrites++] = access;
      queued[linesOfWrites[access - reads] & lastPlace] = -1;
      return -1;
    },
  };
}
