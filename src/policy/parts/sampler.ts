import type { Grid } from "../state/containers.js";
import type { State } from "../state/ledger.js";
import { RecencyStack } from "./recency-stack.js";

export interface SamplerShape {
  readonly sets: number;
  readonly ways: number;
  /** Up to 30. */
  readonly tagBits: number;
}

/** A small LRU cache of partial tags, apart from the real one. Its user keeps what an entry means in grids of its shape. */
export class Sampler {
  readonly sets: number;
  readonly ways: number;
  private readonly valid: number;
  private readonly tags: Grid;
  private readonly recency: RecencyStack;

  constructor(state: State, { sets, ways, tagBits }: SamplerShape, name = "sampler") {
    this.sets = sets;
    this.ways = ways;
    this.valid = 1 << tagBits;
    this.tags = state.grid(`${name} tag and valid bit`, sets, ways, { bits: tagBits + 1 });
    this.recency = new RecencyStack(state, { sets, ways }, `${name} recency`);
  }

  /** The way that holds `tag`, or -1. */
  find(set: number, tag: number): number {
    return this.tags.find(set, tag | this.valid);
  }

  isValid(set: number, way: number): boolean {
    return this.tags.get(set, way) !== 0;
  }

  /** The way's place in the LRU order: 0 for the most recent. */
  positionOf(set: number, way: number): number {
    return this.recency.positionOf(set, way);
  }

  /** The way that a new tag should take: a free one, else the least recent. */
  victim(set: number): number {
    return this.recency.leastRecent(set);
  }

  /** Puts `tag` in `way`, as the most recent. */
  touch(set: number, way: number, tag: number): void {
    this.tags.set(set, way, tag | this.valid);
    this.recency.promote(set, way);
  }
}
