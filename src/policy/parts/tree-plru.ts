import type { Grid } from "../state/containers.js";
import type { State } from "../state/ledger.js";

/**
 * Tree pseudo-LRU: each set's ways are the leaves of a binary tree, whose `ways - 1` bits each point to the half that
 * was used less recently. Where the ways do not halve evenly, the upper half has one more. Way 0 is the first victim.
 */
export class TreePlru {
  private readonly ways: number;
  /** Bit `n` belongs to the node that separates way `n` from way `n + 1`, and is 1 if it points to the upper half. */
  private readonly bits: Grid;

  constructor(state: State, { sets, ways }: { readonly sets: number; readonly ways: number }, name = "plru") {
    this.ways = ways | 0;
    this.bits = state.grid(name, sets, ways - 1, { bits: 1 });
  }

  /** The way that the bits lead to, passing over `except`. */
  leastRecent(set: number, except = -1): number {
    let first = 0;
    let end = this.ways;
    while (end - first > 1) {
      const middle = (first + end) >> 1;
      let upper = this.bits.get(set, middle - 1) === 1;
      if (except === first && middle - first === 1) upper = true;
      else if (except === middle && end - middle === 1) upper = false;
      if (upper) first = middle;
      else end = middle;
    }
    return first;
  }

  /** Points every bit above `way` away from it. */
  promote(set: number, way: number): void {
    this.point(set, way, 1);
  }

  /** Points every bit above `way` at it, which makes it the next victim. */
  demote(set: number, way: number): void {
    this.point(set, way, 0);
  }

  private point(set: number, way: number, away: number): void {
    let first = 0;
    let end = this.ways;
    while (end - first > 1) {
      const middle = (first + end) >> 1;
      const half = way >= middle ? 1 : 0;
      this.bits.set(set, middle - 1, half ^ away);
      if (half === 1) first = middle;
      else end = middle;
    }
  }
}
