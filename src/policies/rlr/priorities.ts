// RLR's replacement algorithm (section IV-A), which `rlr` and `rlr-unopt` run on counters of different precision.
import { type Access, bitsFor, type Context, type Grid, type Hooks, z } from "champsim-ts";
import { corePriority } from "./core-priority.js";

export const priorityParams = {
  bypass: z.boolean().default(false).describe("bypass a miss when no line in the set is older than RD"),
  hitPriority: z.boolean().default(true).describe("favour lines that have been hit"),
  typePriority: z.boolean().default(true).describe("evict first the lines whose last access was a prefetch"),
  corePriority: z.boolean().default(true).describe("in a shared cache, favour the cores with more demand hits"),
};
type Switches = Record<keyof typeof priorityParams, boolean>;

export interface Precision {
  readonly age: Grid;
  readonly hitBits: number;
  /** Called for each access, before the accessed line's age is read or cleared. */
  advanceAges(set: number, isMiss: boolean): void;
  /** Called when a line is hit or filled. */
  touch?(set: number, way: number): void;
  /** Breaks a tie of priorities: whether `way` was used more recently than `other`. */
  isNewer(set: number, way: number, other: number): boolean;
}

const AGE_WEIGHT = 8;
/** RD is twice the mean age of this many demand hits. */
const HITS_PER_UPDATE = 32;

export function rlrHooks(context: Context<Switches>, precision: Precision): Hooks {
  const { params, state, cache, report } = context;
  const { age, advanceAges, touch, isNewer } = precision;
  const { ways } = cache;
  // A priority that is switched off has a register of no bits, which stays at zero.
  const hit = state.perLine("hit", { bits: params.hitPriority ? precision.hitBits : 0 });
  const type = state.perLine("type", { bits: params.typePriority ? 1 : 0 });
  const rd = state.register("rd", { bits: bitsFor(2 * age.max + 1) });
  const accumulator = state.register("accumulator", { bits: bitsFor(HITS_PER_UPDATE * age.max + 1) });
  const demandHits = state.register("demandHits", { bits: bitsFor(HITS_PER_UPDATE) });
  const cores = params.corePriority && cache.cores > 1 ? corePriority(context) : undefined;
  report.series("rd", () => rd.get());

  function lowestPriority(set: number, spared: number): number {
    const reuseDistance = rd.get();
    let victim = 0;
    let lowest = 2 * AGE_WEIGHT;
    for (let way = 0; way < ways; way++) {
      if (way === spared) continue;
      let priority = (age.get(set, way) > reuseDistance ? 0 : AGE_WEIGHT) + type.get(set, way) + hit.get(set, way);
      if (cores) priority += cores.of(set, way);
      if (priority < lowest || (priority === lowest && isNewer(set, way, victim))) {
        lowest = priority;
        victim = way;
      }
    }
    return victim;
  }

  function learnPreuseDistance(distance: number): void {
    accumulator.add(distance);
    demandHits.set((demandHits.get() + 1) % HITS_PER_UPDATE);
    if (demandHits.get() !== 0) return;
    rd.set(Math.floor((2 * accumulator.get()) / HITS_PER_UPDATE));
    accumulator.set(0);
  }

  function countAccess(set: number, isMiss: boolean): void {
    advanceAges(set, isMiss);
    cores?.onAccess();
  }

  function noteUse({ set, isPrefetch }: Access, way: number): void {
    age.set(set, way, 0);
    type.set(set, way, isPrefetch ? 0 : type.max);
    touch?.(set, way);
  }

  return {
    victim: ({ set }) => lowestPriority(set, -1),
    nextVictim: ({ set }, spared) => lowestPriority(set, spared),
    bypass: params.bypass
      ? ({ set, mayBypass, hasFreeWay }) => mayBypass && !hasFreeWay && age.get(set, age.firstLargest(set)) <= rd.get()
      : undefined,
    onHit(access, way) {
      const { set } = access;
      countAccess(set, false);
      if (access.isDemand) {
        learnPreuseDistance(age.get(set, way));
        cores?.onDemandHit(set, way);
      }
      hit.increment(set, way);
      noteUse(access, way);
    },
    onFill(access, way) {
      countAccess(access.set, true);
      hit.set(access.set, way, 0);
      noteUse(access, way);
    },
    onBypass: ({ set }) => countAccess(set, true),
  };
}
