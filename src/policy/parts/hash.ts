/** A 32-bit value mixed down to `bits` bits (1 to 32), with the finaliser of MurmurHash3. */
export function hash(value: number, bits: number): number {
  const once = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return (twice ^ (twice >>> 16)) >>> (32 - bits);
}
