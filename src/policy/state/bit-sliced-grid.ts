import { Grid } from "./containers.js";
import type { Field } from "./field.js";

/** The lowest way in a mask, or -1. */
const firstOf = (ways: number): number => 31 - Math.clz32(ways & -ways);

/** A grid of 2-bit values. A set is two words, of its low bits and of its high bits, so no search loops over the ways. */
export class BitSlicedGrid extends Grid {
  private readonly all: number;

  static canHold(ways: number, { bits, signed, min, max }: Field): boolean {
    return ways <= 31 && bits === 2 && !signed && min === undefined && max === undefined;
  }

  constructor(name: string, sets: number, ways: number, field: Field) {
    super(name, sets, ways, field, 2 * sets);
    this.all = (2 ** ways - 1) | 0;
    this.fill(field.initial ?? 0);
  }

  override get(set: number, way: number): number {
    const { cells } = this;
    return ((cells[set * 2] >> way) & 1) | (((cells[set * 2 + 1] >> way) & 1) << 1);
  }

  override set(set: number, way: number, value: number): void {
    const { cells } = this;
    const at = set * 2;
    const bit = 1 << way;
    cells[at] ^= (cells[at] ^ (value << way)) & bit;
    cells[at + 1] ^= (cells[at + 1] ^ ((value >> 1) << way)) & bit;
  }

  override add(set: number, way: number, amount: number): number {
    const value = Math.min(3, Math.max(0, this.get(set, way) + amount));
    this.set(set, way, value);
    return value;
  }

  override addToSet(set: number, amount: number): void {
    if (amount === 0) return;
    const { cells } = this;
    // To subtract is to add to the complement.
    const flip = amount >> 31;
    const at = set * 2;
    let low = cells[at] ^ flip;
    let high = cells[at + 1] ^ flip;
    for (let left = Math.min(3, Math.abs(amount)); left > 0; left--) {
      const carry = low;
      low = ~low | high;
      high |= carry;
    }
    cells[at] = low ^ flip;
    cells[at + 1] = high ^ flip;
  }

  override fillSet(set: number, value: number): void {
    this.cells[set * 2] = -(value & 1);
    this.cells[set * 2 + 1] = -((value >> 1) & 1);
  }

  override fill(value: number): void {
    for (let set = 0; set < this.sets; set++) this.fillSet(set, value);
  }

  override find(set: number, value: number): number {
    if ((value & 3) !== value) return -1;
    return firstOf(~((this.cells[set * 2] ^ -(value & 1)) | (this.cells[set * 2 + 1] ^ -(value >> 1))) & this.all);
  }

  override firstLargest(set: number, except = -1): number {
    const { cells } = this;
    return this.firstTop(cells[set * 2], cells[set * 2 + 1], except);
  }

  override firstSmallest(set: number, except = -1): number {
    return this.firstTop(~this.cells[set * 2], ~this.cells[set * 2 + 1], except);
  }

  protected override isInRange(): boolean {
    return true;
  }

  private firstTop(low: number, high: number, except: number): number {
    // Every operand is worked out each time, since V8 discards compiled code at one that has never run.
    const { all } = this;
    const among = all & ~(1 << except) || all;
    const upper = high & among || among;
    return firstOf(low & upper || upper);
  }
}
