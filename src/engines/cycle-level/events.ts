// `Event` of champsim-patch/shim/protocol.h, as seen from TypeScript. A test compares the two.
import type { Level } from "../../inputs/machines/levels.js";
import { UsageError } from "../../platform/errors.js";
import type { AccessType, MutableAccess } from "../../policy/access.js";

/** Byte offsets. */
export const EventField = Object.freeze({
  address: 0,
  pc: 8,
  cycle: 16,
  instruction: 24,
  set: 32,
  way: 36,
  kind: 40,
  type: 41,
  core: 42,
  cache: 43,
  flags: 44,
  hint: 45,
  bytes: 48,
});
export const EventKind = Object.freeze({ hit: 0, miss: 1, fill: 2, bypass: 3, invalidate: 4, victimQuestion: 5 });
export const EventFlag = Object.freeze({
  measured: 1,
  forecast: 2,
  dirty: 4,
  isInstruction: 8,
  hadCopies: 16,
  fromL1: 32,
});
/** Above its way, an inclusive LLC's answer holds 1 + the way that is to lose its private copies. */
export const EARLY_VICTIM_SHIFT = 16;

/** Caches are numbered: the LLC, then each core's L2, and so on through `NUMBERED_LEVELS`. */
export const LLC = 0;
export const FIRST_L2 = 1;
const NUMBERED_LEVELS: Level[] = ["l2", "stlb", "l1d", "l1i", "dtlb", "itlb"];
const MOST_CACHES = 256;

export function cacheId(level: Level, core: number, cores: number): number {
  if (level === "llc") return LLC;
  const rank = NUMBERED_LEVELS.indexOf(level);
  const mostCores = Math.floor((MOST_CACHES - FIRST_L2) / (rank + 1));
  if (cores <= mostCores) return FIRST_L2 + rank * cores + core;
  throw new UsageError(
    `A policy can manage the ${level.toUpperCase()} on at most ${mostCores} cores; this run has ${cores}.`,
  );
}

/** A bit for each private level among `levels`, in the order of their numbers. */
export const levelMask = (levels: Level[]): number =>
  NUMBERED_LEVELS.reduce((mask, level, rank) => (levels.includes(level) ? mask | (1 << rank) : mask), 0);

export interface EventHandler {
  /** Takes one of its cache's events. For a victim question it returns the way, or the number of ways to bypass. */
  take(event: EventCursor): number;
  /** Called with each event again when the whole batch is taken, if the policy's victims can be told ahead. */
  forecast?(event: EventCursor): void;
}

/** Reads one event of the shared buffer at a time, in place. */
export class EventCursor {
  kind = 0;
  cache = 0;
  way = 0;
  core = 0;
  private flags = 0;
  private at = 0;
  private readonly view: DataView;

  constructor(buffer: ArrayBuffer) {
    this.view = new DataView(buffer);
  }

  moveTo(index: number): void {
    const { view } = this;
    const at = index * EventField.bytes;
    this.at = at;
    this.kind = view.getUint8(at + EventField.kind);
    this.cache = view.getUint8(at + EventField.cache);
    this.core = view.getUint8(at + EventField.core);
    this.flags = view.getUint8(at + EventField.flags);
    this.way = view.getInt32(at + EventField.way, true);
  }

  get cycle(): number {
    return this.view.getFloat64(this.at + EventField.cycle, true);
  }

  has(flag: number): boolean {
    return (this.flags & flag) !== 0;
  }

  /** Turns the consumed event into a forecast of its set's victim. */
  writeForecast(way: number): void {
    this.view.setInt32(this.at + EventField.way, way, true);
    this.view.setUint8(this.at + EventField.flags, EventFlag.forecast);
  }

  readAccess(access: MutableAccess): void {
    const { view, at } = this;
    access.set = view.getInt32(at + EventField.set, true);
    access.core = this.core;
    access.type = view.getUint8(at + EventField.type) as AccessType;
    access.pc.set(view.getInt32(at + EventField.pc, true), view.getInt32(at + EventField.pc + 4, true));
    access.address.set(view.getInt32(at + EventField.address, true), view.getInt32(at + EventField.address + 4, true));
    access.isInstruction = this.has(EventFlag.isInstruction);
    access.prefetchHint = access.isPrefetch ? view.getUint8(at + EventField.hint) : 0;
    access.cycle = view.getFloat64(at + EventField.cycle, true);
    access.instruction = view.getFloat64(at + EventField.instruction, true);
  }
}
