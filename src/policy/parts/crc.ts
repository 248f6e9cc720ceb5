import type { Word } from "../word.js";

const POLYNOMIAL = 0xedb88320;

/** Shifts `value` right through a CRC-32 register, `steps` times. */
export function crcSteps(value: number, steps: number): number {
  let register = value;
  for (let step = 0; step < steps; step++) register = (register >>> 1) ^ (POLYNOMIAL & -(register & 1));
  return register;
}

// The register is linear, so 32 steps of a word are the XOR of 32 steps of each of its bytes.
const OF_BYTE = Int32Array.from({ length: 4 * 256 }, (_, entry) => crcSteps((entry & 255) << (8 * (entry >> 8)), 32));

/** The hash of the Hawkeye family: `word >> from`, after 32 steps of a CRC-32 register, cut to `bits` bits (1 to 31). */
export function crcHash(word: Word, bits: number, from = 0): number {
  const low = word.bits(from, 32) | 0;
  const mixed =
    OF_BYTE[low & 255] ^
    OF_BYTE[256 + ((low >>> 8) & 255)] ^
    OF_BYTE[512 + ((low >>> 16) & 255)] ^
    OF_BYTE[768 + (low >>> 24)];
  return (mixed ^ (word.hi >>> from)) & (-1 >>> (32 - bits));
}
