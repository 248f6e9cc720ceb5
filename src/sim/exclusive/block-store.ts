import type { Block, ExclusiveShape, Travelling, TravellingField } from "../../policy/exclusive.js";
import { checkTable } from "../../policy/state/checked.js";
import { Table } from "../../policy/state/containers.js";
import type { Guard } from "../../policy/state/guard.js";
import type { State } from "../../policy/state/ledger.js";
import type { CacheShape } from "../../policy/system.js";
import { Census } from "./census.js";

export const BlockFlag = Object.freeze({
  Dirty: 1,
  Instruction: 2,
  /** A second copy in the LLC, which the census leaves out. */
  Copy: 4,
  /** It hit in the L2 and has not been evicted from it since: the SFL2 bit of the L2's RRIP. */
  ServedByL2: 8,
  /** A prefetch brought it up, and has not been used. The estimate marks only the L2's prefetches. */
  AwaitsUse: 16,
} as const);

export const USE_BITS = 4;
export const MOST_USES = 2 ** USE_BITS - 1;
/** Room for each core's blocks that are between two levels, as they are in a real simulator. */
const IN_FLIGHT = 4096;

interface Column {
  table: Table;
  initial: number;
  isPrivate: boolean;
}

/**
 * The host's side of `Block`. Each block in the hierarchy has a slot, which holds its travelling state; a line holds
 * the slot's number, so moving a block copies nothing.
 */
export class BlockStore {
  /** The slot that the hooks are about. */
  current = 0;
  readonly capacity: number;
  /** The slot in each line of the LLC. */
  readonly inLlc: Int32Array;
  readonly flags: Uint8Array;
  readonly uses: Uint8Array;
  readonly trips: Uint8Array;
  readonly census = new Census();
  private readonly columns: Column[] = [];
  private readonly privateLines: number;
  private readonly spare: Int32Array;
  private spareCount = 0;
  private everUsed = 0;
  private ownColumns: number | undefined;

  constructor(
    private readonly cache: CacheShape,
    { levels, l1Lines, l2Sets, l2Ways }: ExclusiveShape,
    private readonly guard: Guard | undefined,
  ) {
    this.privateLines = cache.cores * (l2Sets * l2Ways + (levels === 3 ? l1Lines : 0));
    this.inLlc = new Int32Array(cache.sets * cache.ways);
    this.capacity = this.inLlc.length + this.privateLines + cache.cores * IN_FLIGHT;
    this.flags = new Uint8Array(this.capacity);
    this.uses = new Uint8Array(this.capacity);
    this.trips = new Uint8Array(this.capacity);
    this.spare = new Int32Array(this.capacity);
  }

  /** A slot for a block from memory. */
  create(): number {
    const slot = this.spareCount > 0 ? this.spare[--this.spareCount] : this.everUsed++;
    if (slot >= this.capacity) throw new Error("The host has fetched more blocks than its caches can hold.");
    this.flags[slot] = 0;
    this.uses[slot] = 0;
    this.trips[slot] = 0;
    for (const { table, initial } of this.columns) table.set(slot, initial);
    return slot;
  }

  /** A clean twin of the block in `original`. */
  copy(original: number): number {
    const slot = this.create();
    this.flags[slot] = this.flags[original] & BlockFlag.Instruction;
    this.trips[slot] = this.trips[original];
    for (const { table } of this.columns) table.set(slot, table.get(original));
    return slot;
  }

  release(slot: number): void {
    this.spare[this.spareCount++] = slot;
  }

  isDirty(slot: number): boolean {
    return (this.flags[slot] & BlockFlag.Dirty) !== 0;
  }

  /** The LLC's lines have no room for these, and a policy has not paid for any. */
  forgetPrivateState(slot: number): void {
    for (const { table, initial, isPrivate } of this.columns) if (isPrivate) table.set(slot, initial);
  }

  /** A block's travelling state by name, for tests. */
  stateOf(slot: number): Record<string, number> {
    return Object.fromEntries(this.columns.map(({ table }) => [table.name, table.get(slot)]));
  }

  /** Builds a twin of the policy in place of any earlier one, and gives it a copy of the travelling state. */
  withTwin<Twin>(build: () => Twin): Twin {
    const { columns } = this;
    this.ownColumns ??= columns.length;
    columns.length = this.ownColumns;
    const twin = build();
    for (const [index, { table }] of columns.slice(this.ownColumns).entries()) {
      Table.contentsOf(table).restore(Table.contentsOf(columns[index].table).save(0), 0);
    }
    return twin;
  }

  /** The policy's side. `state` and `prefix` are those of the same part of it. */
  scope(state: State, prefix: string): Block {
    const store = this;
    return {
      carry: (name, field) => this.carry(state, prefix, name, field),
      useCount: (name, bits) => {
        if (!Number.isInteger(bits) || bits < 1 || bits > USE_BITS) {
          throw new RangeError(`use count "${name}" needs a width from 1 to ${USE_BITS} bits; got ${bits}`);
        }
        state.modelled(name, { entries: this.privateLines, bits });
        const most = (1 << bits) - 1;
        return { get: () => Math.min(most, this.uses[this.current]) };
      },
      get isDirty() {
        return store.isDirty(store.current);
      },
    };
  }

  private carry(state: State, prefix: string, name: string, field: TravellingField): Travelling {
    const { keptIn = "all", initial = 0, bits } = field;
    if (keptIn !== "all" && keptIn !== "private") {
      throw new RangeError(`state "${name}" is kept in "all" or "private" lines; got "${keptIn}"`);
    }
    const { inLlc } = this;
    const { ways } = this.cache;
    const isPrivate = keptIn === "private";
    const table = new Table(prefix + name, this.capacity, field);
    if (this.guard) checkTable(table, this.guard);
    const at = (set: number, way: number): number => table.get(inLlc[set * ways + way]);
    state.modelled(name, {
      entries: this.privateLines + (isPrivate ? 0 : inLlc.length),
      bits,
      ofSet: isPrivate ? undefined : (set) => Array.from({ length: ways }, (_, way) => at(set, way)),
    });
    this.columns.push({ table, initial, isPrivate });
    return { get: () => table.get(this.current), set: (value) => table.set(this.current, value), at };
  }
}

function undeclared(): never {
  throw new Error("only an exclusive hierarchy has travelling state: declare needs: { exclusive: true }");
}

/** What `block` is to a policy that has not asked for an exclusive hierarchy. */
export const NO_BLOCK: Block = { carry: undeclared, useCount: undeclared, isDirty: false };
