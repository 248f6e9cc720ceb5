// MAIP's memory access map table (section 2.1.1, figure 1): for each core, which lines of 192 zones have been touched.
import { type Access, type Context, RecencyStack } from "champsim-ts";

export interface AccessMaps {
  /** The entry of the access's zone, or -1. The three methods that take an entry read -1 as a fresh map. */
  find(access: Access): number;
  /** A "MAM hit". */
  hasSeen(entry: number, access: Access): boolean;
  reuseCount(entry: number): number;
  accessCount(entry: number): number;
  record(entry: number, access: Access): void;
}

const ROWS = 16;
const WAYS = 12;
const LINE_BITS = 8;
const ROW_BITS = 4;
const TAG_BITS = 30;
/** A zone's 256 states are kept in words that are small integers. */
const WORD_BITS = 16;
const WORDS = 2 ** LINE_BITS / WORD_BITS;

export function accessMaps({ state, cache }: Context): AccessMaps {
  const rows = ROWS * cache.cores;
  const { offsetBits } = cache;
  // Figure 1 has no valid bit: an unused entry is a map of zone 0 that has seen nothing.
  const tags = state.grid("map.tag", rows, WAYS, { bits: TAG_BITS });
  const recency = new RecencyStack(state, { sets: rows, ways: WAYS }, "map.recency");
  const states = state.grid("map.states", rows * WAYS, WORDS, { bits: WORD_BITS });
  const reuses = state.table("map.reuseCounter", rows * WAYS, { bits: 8 });
  const accesses = state.table("map.accessCounter", rows * WAYS, { bits: 8 });

  const lineOf = ({ address }: Access): number => address.bits(offsetBits, LINE_BITS);
  const rowOf = ({ address, core }: Access): number => core * ROWS + address.bits(offsetBits + LINE_BITS, ROW_BITS);
  const tagOf = ({ address }: Access): number => address.bits(offsetBits + LINE_BITS + ROW_BITS, TAG_BITS);

  function hasSeen(entry: number, access: Access): boolean {
    const line = lineOf(access);
    return entry >= 0 && ((states.get(entry, line >> 4) >> (line % WORD_BITS)) & 1) === 1;
  }

  function allocate(row: number, tag: number): number {
    const way = recency.leastRecent(row);
    const entry = row * WAYS + way;
    tags.set(row, way, tag);
    states.fillSet(entry, 0);
    reuses.set(entry, 0);
    accesses.set(entry, 0);
    return entry;
  }

  return {
    find(access) {
      const row = rowOf(access);
      const way = tags.find(row, tagOf(access));
      return way < 0 ? -1 : row * WAYS + way;
    },
    hasSeen,
    reuseCount: (entry) => (entry < 0 ? 0 : reuses.get(entry)),
    accessCount: (entry) => (entry < 0 ? 0 : accesses.get(entry)),
    record(found, access) {
      const row = rowOf(access);
      const entry = found < 0 ? allocate(row, tagOf(access)) : found;
      recency.promote(row, entry - row * WAYS);
      if (hasSeen(entry, access)) {
        reuses.increment(entry);
        return;
      }
      const line = lineOf(access);
      accesses.increment(entry);
      states.add(entry, line >> 4, 1 << (line % WORD_BITS));
    },
  };
}
