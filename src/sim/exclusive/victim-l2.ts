import type { ExclusiveShape } from "../../policy/exclusive.js";
import { LineTable } from "../../policy/lines.js";
import { Grid } from "../../policy/state/containers.js";
import { systemOf } from "../../policy/system.js";

const RRPV_BITS = 3;

/**
 * One core's L2 between an exclusive L1 and an exclusive LLC. Its replacement is the machine's and not the policy's:
 * the RRIP of the FILM paper's section II, which inserts a block that the L2 has served before as near.
 */
export class VictimL2 {
  readonly lines: LineTable;
  readonly setMask: number;
  private readonly ways: number;
  private readonly slots: Int32Array;
  private readonly rrpv: Grid;

  constructor({ l2Sets: sets, l2Ways: ways }: ExclusiveShape, lineBytes: number) {
    this.lines = new LineTable(systemOf({ sets, ways, lineBytes }).cache);
    this.setMask = (sets - 1) | 0;
    this.ways = ways | 0;
    this.slots = new Int32Array(sets * ways);
    this.rrpv = new Grid("L2 rrpv", sets, ways, { bits: RRPV_BITS });
  }

  slotAt(set: number, way: number): number {
    return this.slots[set * this.ways + way];
  }

  /** The way that the next block will take. */
  victim(set: number): number {
    const free = this.lines.freeWay(set);
    return free >= 0 ? free : this.rrpv.firstLargest(set);
  }

  /** Ages a full set until a line is distant, and returns its way. */
  makeRoom(set: number): number {
    const way = this.rrpv.firstLargest(set);
    this.rrpv.addToSet(set, this.rrpv.max - this.rrpv.get(set, way));
    return way;
  }

  insert(set: number, way: number, slot: number, wasServed: boolean): void {
    this.slots[set * this.ways + way] = slot;
    this.rrpv.set(set, way, wasServed ? 0 : this.rrpv.max - 1);
  }
}
