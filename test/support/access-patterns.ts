import type { Harness, TestAccess } from "champsim-ts";

type Traits = Pick<Exclude<TestAccess, number>, "pc" | "type" | "core">;
type Loop = Traits & { blocks: number; rounds?: number; sets?: number; from?: number };

/** Every set sees the same cyclic pattern: `blocks` blocks, with tags from `from` upwards, `rounds` times. */
export function loop({ blocks, rounds = 1, sets = 1, from = 0, ...traits }: Loop) {
  return Array.from({ length: blocks * sets * rounds }, (_, index) => ({
    block: from * sets + (index % (blocks * sets)),
    ...traits,
  }));
}

/** Every set sees `blocks` new blocks, each used again after `gap` others have come in: what LRU is best at. */
export function slidingWindow({ blocks, gap, sets = 1, from = 0, ...traits }: Loop & { gap: number }) {
  return Array.from({ length: blocks }, (_, index) => [
    ...loop({ blocks: 1, sets, from: from + gap + index, ...traits }),
    ...loop({ blocks: 1, sets, from: from + index, ...traits }),
  ]).flat();
}

/** One access from each in turn, for as long as the first lasts. */
export const interleave = (...patterns: TestAccess[][]) =>
  patterns[0].flatMap((_, index) => patterns.flatMap((pattern) => pattern[index] ?? []));

/** Hits over accesses. */
export const hitRate = (harness: Harness, accesses: TestAccess[]) => harness.run(accesses).hits / accesses.length;

export const outcomes = (harness: Harness, accesses: TestAccess[]) =>
  harness.run(accesses).steps.map(({ outcome }) => outcome);
