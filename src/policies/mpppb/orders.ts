import { bitsFor, type Context } from "champsim-ts";

/** The eviction order in which MPPPB places lines. Position 0 is the safest, and `last` the next victim's. */
export interface Order {
  readonly last: number;
  victim(set: number): number;
  /** The event that follows each `victim`, even if the block then bypassed. */
  afterVictim(set: number): void;
  positionOf(set: number, way: number): number;
  /** Where a hit takes a line from `position`. */
  promoted(position: number): number;
  place(set: number, way: number, position: number): void;
}

export const fitsMdpp = (ways: number): boolean => ways >= 2 && ways <= 32 && (ways & (ways - 1)) === 0;

/**
 * Minimal disturbance placement and promotion (Teran et al., HPCA 2016), on the bits of tree-PLRU. A line's position
 * has a bit for each node above it, the lowest node first, which is set if the node points at the line.
 */
export function mdpp({ state, cache: { ways } }: Context): Order {
  // Node n has children 2n + 1, at which it points if its bit is set, and 2n + 2. The ways follow the last node.
  const trees = state.perSet("plru tree", { bits: ways - 1 });
  const last = ways - 1;
  const levels = bitsFor(ways);
  return {
    last,
    victim(set) {
      const tree = trees.get(set);
      let node = 0;
      while (node < last) node = 2 * node + 2 - ((tree >> node) & 1);
      return node - last;
    },
    afterVictim() {},
    positionOf(set, way) {
      const tree = trees.get(set);
      let position = 0;
      for (let node = last + way; node > 0; node = (node - 1) >> 1)
        position = (position << 1) | (~((tree >> ((node - 1) >> 1)) ^ node) & 1);
      return position;
    },
    /** Turns away only the nodes up to the first that already points elsewhere. */
    promoted: (position) => position & (last >> Math.clz32(~(position << (32 - levels)))),
    place(set, way, position) {
      let tree = trees.get(set);
      for (let node = last + way, level = levels - 1; node > 0; level--) {
        const bit = ~((position >> level) ^ node) & 1;
        node = (node - 1) >> 1;
        tree = (tree & ~(1 << node)) | (bit << node);
      }
      trees.set(set, tree);
    },
  };
}

/** Two-bit RRIP, choosing at random among the most distant lines. */
export function randomRrip({ state, cache: { ways }, random }: Context): Order {
  const rrpv = state.perLine("rrpv", { bits: 2, initial: 3 });
  const largest = (set: number): number => rrpv.get(set, rrpv.firstLargest(set));
  const candidates = new Int32Array(ways);
  return {
    last: rrpv.max,
    victim(set) {
      const distant = largest(set);
      let count = 0;
      for (let way = 0; way < ways; way++) if (rrpv.get(set, way) === distant) candidates[count++] = way;
      return candidates[random.peek() % count];
    },
    afterVictim(set) {
      rrpv.addToSet(set, rrpv.max - largest(set));
      random.next();
    },
    positionOf: (set, way) => rrpv.get(set, way),
    promoted: () => 0,
    place: (set, way, position) => rrpv.set(set, way, position),
  };
}
