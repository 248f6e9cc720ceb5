import { hash } from "./parts/hash.js";

/** An exact 64-bit PC or address, read without BigInt. The host reuses the object: keep numbers, not the word. */
export interface Word {
  /** Bits 0 to 31, unsigned. */
  readonly lo: number;
  /** Bits 32 to 63, unsigned. */
  readonly hi: number;
  /** `count` bits (up to 53) starting at bit `from`. `address.bits(12, 52)` is the page number. */
  bits(from: number, count: number): number;
  /** All 64 bits mixed down to `bits` bits (1 to 32). */
  hash(bits: number): number;
  /** The remainder on division by `divisor` (up to 2 ** 21). */
  mod(divisor: number): number;
  equals(other: Word): boolean;
  /** Allocates: for tests and messages. */
  toBigInt(): bigint;
  /** Hexadecimal, with `0x`. */
  toString(): string;
}

export class MutableWord implements Word {
  // The halves are kept signed, which V8 stores without boxing.
  low = 0;
  high = 0;

  get lo(): number {
    return this.low >>> 0;
  }

  get hi(): number {
    return this.high >>> 0;
  }

  set(low: number, high: number): void {
    this.low = low | 0;
    this.high = high | 0;
  }

  setBigInt(value: bigint): void {
    this.set(Number(BigInt.asIntN(32, value)), Number(BigInt.asIntN(32, value >> 32n)));
  }

  bits(from: number, count: number): number {
    if (count <= 32) return this.narrow(from, count);
    return this.narrow(from, 32) + this.narrow(from + 32, count - 32) * 2 ** 32;
  }

  private narrow(from: number, count: number): number {
    if (count === 0 || from > 63) return 0;
    // Shifting in two steps keeps `from === 0` right: JavaScript takes shift counts modulo 32.
    const shifted = from < 32 ? (this.low >>> from) | ((this.high << 1) << (31 - from)) : this.high >>> (from - 32);
    return (shifted & (-1 >>> (32 - count))) >>> 0;
  }

  hash(bits: number): number {
    return hash(this.low ^ hash(this.high, 32), bits);
  }

  mod(divisor: number): number {
    return ((this.hi % divisor) * 2 ** 32 + this.lo) % divisor;
  }

  equals(other: Word): boolean {
    return this.lo === other.lo && this.hi === other.hi;
  }

  toBigInt(): bigint {
    return (BigInt(this.hi) << 32n) | BigInt(this.lo);
  }

  toString(): string {
    return `0x${this.toBigInt().toString(16)}`;
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }

  /** `pc & 0xff` and `pc % n` would silently lose the high bits, and nothing type-checks a policy before it runs. */
  [Symbol.toPrimitive](hint: string): string {
    if (hint === "string") return this.toString();
    throw new TypeError("a PC or address has 64 bits and is not a number: use .lo, .bits(from, count) or .hash(bits)");
  }
}
