import type { CacheShape } from "./setting.js";
import { MutableWord, type Word } from "./word.js";

/** A line on its way out. The host reuses the object. */
export interface Line {
  /** The address of its first byte. */
  readonly address: Word;
  readonly dirty: boolean;
  /** The core that brought it in. */
  readonly core: number;
}

/** What the cache holds. This is the tag store, so reading it adds nothing to a policy's storage. */
export interface Lines {
  isValid(set: number, way: number): boolean;
  isDirty(set: number, way: number): boolean;
  /** The address of the line's first byte. The next call overwrites the word. */
  address(set: number, way: number): Word;
  /** The core that brought the line in. Hardware would store this, so a policy that relies on it declares the bits. */
  core(set: number, way: number): number;
  /** The first invalid way, or -1 if the set is full. */
  freeWay(set: number): number;
}

export class MutableLine implements Line {
  readonly address = new MutableWord();
  dirty = false;
  core = 0;
}

/** No line starts at an odd address, so a lookup needs no separate valid bit. */
const INVALID = 1;

function printOf(low: number): number {
  return Math.imul(low, 0x9e3779b1) >>> 24;
}

/** The host's side of `Lines`. */
export class LineTable implements Lines {
  private readonly ways: number;
  private readonly alignment: number;
  private readonly low: Int32Array;
  private readonly high: Int32Array;
  /** The core, times two, plus the dirty bit. */
  private readonly flags: Uint8Array;
  /** A byte of each line's tag, and the same as words, so that a lookup rules out four ways at a time. */
  private readonly prints: Uint8Array;
  private readonly printWords: Int32Array;
  private readonly wordsPerSet: number;
  private readonly freeWays: Int32Array;
  private readonly word = new MutableWord();

  constructor({ sets, ways, lineBytes }: CacheShape) {
    this.ways = ways;
    this.alignment = -lineBytes;
    this.low = new Int32Array(sets * ways).fill(INVALID);
    this.high = new Int32Array(sets * ways);
    this.flags = new Uint8Array(sets * ways);
    this.wordsPerSet = (ways + 3) >> 2;
    this.printWords = new Int32Array(sets * this.wordsPerSet);
    this.prints = new Uint8Array(this.printWords.buffer);
    this.freeWays = new Int32Array(sets).fill(ways);
  }

  isValid(set: number, way: number): boolean {
    return this.low[set * this.ways + way] !== INVALID;
  }

  isDirty(set: number, way: number): boolean {
    return (this.flags[set * this.ways + way] & 1) === 1;
  }

  address(set: number, way: number): Word {
    const index = set * this.ways + way;
    this.word.set(this.low[index], this.high[index]);
    return this.word;
  }

  core(set: number, way: number): number {
    return this.flags[set * this.ways + way] >> 1;
  }

  freeWay(set: number): number {
    return this.freeWays[set] === 0 ? -1 : this.low.indexOf(INVALID, set * this.ways) - set * this.ways;
  }

  /** The way that holds `address`, or -1. */
  find(set: number, address: MutableWord): number {
    const low = address.low & this.alignment;
    const print = Math.imul(printOf(low), 0x01010101);
    // Bit 8 * byte + word is set where that byte of that word equals the print, and at times for a byte above it.
    // Gathering them first leaves one branch that the processor cannot predict, not one for each way.
    let alike = 0;
    for (let word = 0; word < this.wordsPerSet; word++) {
      const differences = this.printWords[set * this.wordsPerSet + word] ^ print;
      alike |= ((((differences - 0x01010101) & ~differences) >> 7) & 0x01010101) << (word & 7);
    }
    while (alike !== 0) {
      const bit = 31 - Math.clz32(alike);
      alike ^= 1 << bit;
      for (let way = 4 * (bit & 7) + (bit >> 3); way < this.ways; way += 32) {
        const index = set * this.ways + way;
        if (this.low[index] === low && this.high[index] === address.high) return way;
      }
    }
    return -1;
  }

  /** Copies a line out. */
  read(set: number, way: number, into: MutableLine): void {
    const index = set * this.ways + way;
    const flags = this.flags[index];
    into.address.low = this.low[index];
    into.address.high = this.high[index];
    into.dirty = (flags & 1) === 1;
    into.core = flags >> 1;
  }

  store(set: number, way: number, address: MutableWord, core: number, dirty: boolean): void {
    const index = set * this.ways + way;
    if (this.low[index] === INVALID) this.freeWays[set]--;
    this.low[index] = address.low & this.alignment;
    this.high[index] = address.high;
    this.prints[4 * set * this.wordsPerSet + way] = printOf(address.low & this.alignment);
    this.flags[index] = (core << 1) | (dirty ? 1 : 0);
  }

  markDirty(set: number, way: number): void {
    this.flags[set * this.ways + way] |= 1;
  }

  invalidate(set: number, way: number): void {
    const index = set * this.ways + way;
    if (this.low[index] !== INVALID) this.freeWays[set]++;
    this.low[index] = INVALID;
    this.flags[index] = 0;
  }
}
