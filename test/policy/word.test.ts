import fc from "fast-check";
import { expect, test } from "vitest";
import { MutableWord } from "../../src/policy/word.js";

const wordOf = (value: bigint) => {
  const word = new MutableWord();
  word.setBigInt(value);
  return word;
};
const any64 = fc.bigInt({ min: 0n, max: 2n ** 64n - 1n });

test("every bit field equals the same field taken with BigInt", () => {
  fc.assert(
    fc.property(any64, fc.nat(63), fc.nat(53), (value, from, count) => {
      expect(BigInt(wordOf(value).bits(from, count))).toBe(BigInt.asUintN(count, value >> BigInt(from)));
    }),
    { seed: 1, numRuns: 3000 },
  );
});

test("halves, remainders and text keep all 64 bits", () => {
  fc.assert(
    fc.property(any64, fc.integer({ min: 1, max: 2 ** 21 }), (value, divisor) => {
      const word = wordOf(value);
      expect((BigInt(word.hi) << 32n) + BigInt(word.lo)).toBe(value);
      expect(BigInt(word.mod(divisor))).toBe(value % BigInt(divisor));
      expect(`${word}`).toBe(`0x${value.toString(16)}`);
    }),
    { seed: 1 },
  );
});

test("a hash depends on each of the 64 bits", () => {
  const hashes = Array.from({ length: 64 }, (_, bit) => wordOf(0x400123n ^ (1n << BigInt(bit))).hash(32));
  expect(new Set([...hashes, wordOf(0x400123n).hash(32)]).size).toBe(65);
});

test("arithmetic on a whole word is refused, since it would drop the high bits", () => {
  expect(() => (wordOf(5n) as never) & 0xff).toThrow(/use \.lo, \.bits/);
});
