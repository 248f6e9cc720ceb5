import type { CacheShape } from "./system.js";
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
  /** Whether any core's L1 or L2 holds the line too. Only an inclusive LLC can tell, in `victim`, of its set. */
  isInPrivateCache(set: number, way: number): boolean;
}

export class MutableLine implements Line {
  readonly address = new MutableWord();
  dirty = false;
  core = 0;
}

/** V8 takes no notes on a function's first dozen calls. */
const REHEARSALS = 32;

/** The host's side of `Lines`. Its hot methods use literal numbers, since V8 loads a module's constants each time. */
export class LineTable implements Lines {
  private readonly ways: number;
  private readonly alignment: number;
  private readonly tagShift: number;
  /** The low and the high word of each line's address. */
  private readonly tags: Int32Array;
  /** From bit 0: valid, dirty, and the core. Zero for an invalid line. */
  private readonly flags: Uint8Array;
  /**
   * An index of the tags, so that a lookup need not search the ways. For each value of a tag's last hexadecimal
   * digit, and then of the one before it, a group of 16 ways has a mask of the ways whose tag has that digit.
   */
  private readonly masks: Uint16Array;
  private readonly masksPerSet: number;
  private readonly freeWays: Int32Array;
  private readonly word = new MutableWord();
  /** Set by an inclusive host while it waits for a victim: at other times it has run ahead of the policy. */
  isHeldAbove: Lines["isInPrivateCache"] | undefined = undefined;

  constructor({ sets, ways, lineBytes }: CacheShape) {
    this.ways = ways | 0;
    this.alignment = -lineBytes | 0;
    this.tagShift = Math.min(24, Math.log2(sets * lineBytes)) | 0;
    this.tags = new Int32Array(2 * sets * ways);
    this.flags = new Uint8Array(sets * ways);
    this.masksPerSet = 32 * ((ways + 15) >> 4);
    this.masks = new Uint16Array(sets * this.masksPerSet);
    this.freeWays = new Int32Array(sets).fill(ways);
    this.rehearse();
  }

  /** V8 discards a compiled replay loop on reaching code that has never run, as a cold cache would at its first hit. */
  private rehearse(): void {
    for (let round = 0; round < REHEARSALS; round++) {
      this.store(0, 0, this.word, 0, false);
      this.find(0, this.word);
      this.invalidate(0, 0);
    }
  }

  isInPrivateCache(set: number, way: number): boolean {
    if (this.isHeldAbove) return this.isValid(set, way) && this.isHeldAbove(set, way);
    throw new Error(
      "lines.isInPrivateCache() answers only in victim(), without setLocalVictim, in the LLC of a machine with " +
        '"inclusion: inclusive".',
    );
  }

  isValid(set: number, way: number): boolean {
    return (this.flags[set * this.ways + way] & 1) === 1;
  }

  isDirty(set: number, way: number): boolean {
    return (this.flags[set * this.ways + way] & 2) === 2;
  }

  address(set: number, way: number): Word {
    const at = 2 * (set * this.ways + way);
    this.word.set(this.tags[at], this.tags[at + 1]);
    return this.word;
  }

  core(set: number, way: number): number {
    return this.flags[set * this.ways + way] >> 2;
  }

  freeWay(set: number): number {
    return this.freeWays[set] === 0 ? -1 : this.flags.indexOf(0, set * this.ways) - set * this.ways;
  }

  isFull(set: number): boolean {
    return this.freeWays[set] === 0;
  }

  /** The way that holds `address`, or -1. */
  find(set: number, { low, high }: MutableWord): number {
    const { ways, masks, tags } = this;
    const tag = low >> this.tagShift;
    for (let first = 0; first < ways; first += 16) {
      const group = set * this.masksPerSet + 2 * first;
      let alike = masks[group | (tag & 15)] & masks[group | 16 | ((tag >> 4) & 15)];
      while (alike !== 0) {
        const bit = 31 - Math.clz32(alike);
        alike ^= 1 << bit;
        const way = first | bit;
        const at = (set * ways + way) << 1;
        if ((((tags[at] ^ low) & this.alignment) | (tags[at | 1] ^ high)) === 0) return way;
      }
    }
    return -1;
  }

  /** Copies a line out. */
  read(set: number, way: number, into: MutableLine): void {
    const index = set * this.ways + way;
    const flags = this.flags[index];
    const { address } = into;
    address.low = this.tags[index << 1];
    address.high = this.tags[(index << 1) | 1];
    into.dirty = (flags & 2) === 2;
    into.core = flags >> 2;
  }

  /** An arrow, so that the table's arrays are constants to V8 even where it has no room to inline this. */
  readonly store = (set: number, way: number, { low, high }: MutableWord, core: number, dirty: boolean): void => {
    const { tags, flags, masks, tagShift } = this;
    const index = set * this.ways + way;
    const group = set * this.masksPerSet + ((way >> 4) << 5);
    const bit = 1 << (way & 15);
    const before = tags[index << 1] >> tagShift;
    const after = low >> tagShift;
    masks[group | (before & 15)] &= ~bit;
    masks[group | 16 | ((before >> 4) & 15)] &= ~bit;
    masks[group | (after & 15)] |= bit;
    masks[group | 16 | ((after >> 4) & 15)] |= bit;
    tags[index << 1] = low & this.alignment;
    tags[(index << 1) | 1] = high;
    this.freeWays[set] -= ~flags[index] & 1;
    flags[index] = (core << 2) | (dirty ? 3 : 1);
  };

  markDirty(set: number, way: number): void {
    const index = set * this.ways + way;
    this.flags[index] |= (this.flags[index] & 1) << 1;
  }

  invalidate(set: number, way: number): void {
    const index = set * this.ways + way;
    const group = set * this.masksPerSet + ((way >> 4) << 5);
    // One digit keeps it from being found, and `store` clears the other.
    this.masks[group | ((this.tags[index << 1] >> this.tagShift) & 15)] &= ~(1 << (way & 15));
    this.freeWays[set] += this.flags[index] & 1;
    this.flags[index] = 0;
  }
}
