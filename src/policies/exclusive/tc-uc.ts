// What the learning policies of Gaur et al. (ISCA 2011) share: observer sets, which run TC-AGE and count the dead and
// live blocks of each TC-UC bin, and the bypass rule, which duels against them (sections 3.1, 3.2 and 3.5).
import { type Access, bitsFor, type CacheShape, type Context, type Hooks, SampledSets, SetDuel, z } from "champsim-ts";
import { ages, OLDEST, samplesPerThread, tripCount } from "./ages.js";
import { BINS, TcUcBins, USE_COUNTS } from "./tc-uc-bins.js";

export const PAPER = "Gaur et al., ISCA 2011";
export const OWN_READING =
  "N counts allocations to observers; D-L is signed and saturates; " +
  "a 10-bit selector counts every look-up that misses; instruction blocks train nothing";

export const threadAware = z.boolean().default(true).describe("sample sets, counters and a duel for each core");
export const observerParams = {
  threadAware,
  counterBits: z.int().min(2).max(24).describe("width of the D-L and L counters (default: 8, or 9 when shared)"),
};
export const observerDefaults = ({ cache }: { cache: CacheShape }): { counterBits: number } => ({
  counterBits: cache.cores > 1 ? 9 : 8,
});
export const tcUcParams = {
  x: z.int().min(1).default(8).describe("a bin with over x dead blocks to each live one gets age 0"),
  bypass: z.boolean().default(true).describe("leave out the bins that are mostly dead"),
  ...observerParams,
};

type Params = { bypass: boolean; threadAware: boolean; counterBits: number };

/** The age of a data block with TC = 0, outside the observers. Its bin is its use count. */
export type FirstTripAge = (bins: TcUcBins, group: number, uses: number) => number;

const OBSERVES = 0;
const BYPASSES = 1;

/** The observers in order, and the thread of each. With a duel they are its leaders that never bypass. */
function placeObservers(cache: CacheShape, threads: number, duel: SetDuel | undefined): [number, number][] {
  const spread = new SampledSets(cache, samplesPerThread(cache.sets, threads) * threads);
  const allThreads = Array.from({ length: threads }, (_, thread) => thread);
  const spreadThread = (index: number): number => (index < 0 ? index : index % threads);
  const threadOf = (set: number): number =>
    duel
      ? allThreads.findIndex((thread) => duel.leaderSide(set, thread) === OBSERVES)
      : spreadThread(spread.indexOf(set));
  return Array.from({ length: cache.sets }, (_, set): [number, number] => [set, threadOf(set)]).filter(
    ([, thread]) => thread >= 0,
  );
}

export function createTcUc(context: Context<Params>, firstTripAge: FirstTripAge): Hooks {
  const { params, state, cache, block, require } = context;
  const threads = params.threadAware ? cache.cores : 1;
  require(cache.sets >= 4 * threads, `its observers need at least ${4 * threads} sets`);
  const { age, hooks } = ages(state);
  const tc = tripCount(block);
  const uc = block.useCount("uc", 2);
  const leaders = samplesPerThread(cache.sets, threads);
  const duel = params.bypass ? new SetDuel(context, { leaders, duels: threads }) : undefined;

  const placed = placeObservers(cache, threads, duel);
  const observers = new SampledSets(
    cache,
    placed.map(([set]) => set),
  );
  const binOfLine = state.grid("bin", observers.count, cache.ways, { bits: bitsFor(BINS) });
  // The paper's banks have 1024 sets on one core, and 2048 on four.
  const bankBits = Math.min(cache.setBits, cache.cores > 1 ? 11 : 10);
  const banks = cache.sets >> bankBits;
  const period = Math.ceil((observers.count * cache.ways) / banks);
  const bins = new TcUcBins(state, { banks, threads, counterBits: params.counterBits, period });

  const threadOf = ({ core }: Access): number => (threads > 1 ? core : 0);
  const groupOf = (access: Access): number => (access.set >> bankBits) * threads + threadOf(access);
  const binOfBlock = (): number => USE_COUNTS * tc.get() + uc.get();

  /** Which observer this is, if it watches this thread's data; else -1. */
  function observerOf(access: Access): number {
    const observer = observers.indexOf(access.set);
    return observer >= 0 && placed[observer][1] === threadOf(access) && !access.isInstruction ? observer : -1;
  }

  const isUnwanted = (access: Access): boolean =>
    duel !== undefined &&
    !access.isInstruction &&
    duel.side(access.set, threadOf(access)) === BYPASSES &&
    bins.suggestsBypass(groupOf(access), binOfBlock());

  function insertionAge(access: Access, isObserved: boolean): number {
    if (isUnwanted(access)) return 0;
    if (access.isInstruction || tc.get() === 1) return OLDEST;
    return isObserved ? 1 : firstTripAge(bins, groupOf(access), uc.get());
  }

  return {
    ...hooks,
    bypass: duel && ((access) => !access.hasFreeWay && isUnwanted(access)),
    onMiss: duel && (({ set }) => duel.miss(set)),
    onHit(access, way) {
      if (access.isWriteback) return;
      tc.set(1);
      const observer = observerOf(access);
      if (observer >= 0) bins.recall(groupOf(access), binOfLine.get(observer, way));
    },
    onFill(access, way) {
      const observer = observerOf(access);
      age.set(access.set, way, insertionAge(access, observer >= 0));
      if (observer < 0) return;
      binOfLine.set(observer, way, binOfBlock());
      bins.allocate(groupOf(access), binOfBlock());
    },
  };
}
