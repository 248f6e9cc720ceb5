import type { CacheShape } from "../setting.js";

/** A few sets that stand for the whole cache: one from each of `count` equal regions, each at a different offset. */
export class SampledSets {
  /** As many as were asked for, or every set of a smaller cache. */
  readonly count: number;
  /** Hardware decodes this from the set index, so it costs no storage. */
  private readonly indices: Int32Array;

  constructor({ sets }: CacheShape, count: number) {
    this.count = Math.min(count, sets);
    this.indices = new Int32Array(sets).fill(-1);
    const size = Math.floor(sets / this.count);
    for (let index = 0; index < this.count; index++) {
      this.indices[Math.floor((index * sets) / this.count) + (index % size)] = index;
    }
  }

  /** Which of the sampled sets this is, or -1. */
  indexOf(set: number): number {
    return this.indices[set];
  }
}
