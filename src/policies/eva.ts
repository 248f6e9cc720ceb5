// Economic value added. Counters record the ages at which lines hit and are evicted. From them the policy works out,
// for each age, the hits that a line can still expect less the hits that its space would earn in other hands, and it
// evicts the line for which that is least. Lines that have been reused and those that have not are valued apart.
//
// Beckmann and Sanchez, "Maximizing Cache Performance Under Uncertainty", HPCA 2017.
//
// We did not have the paper's full text: the equations are those of its abstract, the RLR paper and a third-party
// implementation. The sizes are our own reading: 7-bit ages that step every 2 accesses to the set, so they reach as
// far as PDP's distances; new ranks every 256K accesses, after which the counters are halved; until the first, the
// largest age goes. A saturated age ranks last, or the cache could fill with such lines. Ties go to the lowest way.
import { type Access, bitsFor, definePolicy, type Grid, z } from "champsim-ts";
import { economicValues } from "./eva/value.js";
import { accessEpochs } from "./shared/epochs.js";

const CLASSES = [0, 1];

export default definePolicy({
  name: "eva",
  summary: "Evicts the line whose age promises the fewest hits for the space that it takes; no PC",
  paper: "Beckmann and Sanchez, HPCA 2017",
  usesPc: false,
  verification: "A worked example of the equations; learns to keep part of a thrashing set, and unlearns it",
  ownReading:
    "Built without the paper's full text: the age step, interval and decay are ours; writeback hits are ignored",
  params: {
    ageBits: z.int().min(2).max(12).default(7).describe("width of each age"),
    ageStep: z.int().min(1).max(65536).default(2).describe("accesses to a set for each step of its ages"),
    interval: z
      .int()
      .min(1)
      .max(2 ** 28)
      .default(256 * 1024)
      .describe("accesses between computations of the ranks"),
  },
  create(context) {
    const { params, state, cache, report } = context;
    const { ageBits, ageStep, interval } = params;
    const ages = 1 << ageBits;
    const age = state.perLine("age", { bits: ageBits });
    const reused = state.perLine("reused", { bits: 1 });
    const sinceStep = state.perSet("sinceStep", { bits: bitsFor(ageStep) });
    // Halved at each interval, a counter stays under two intervals' worth.
    const hits = state.grid("hits", CLASSES.length, ages, { bits: bitsFor(2 * interval) });
    const evictions = state.grid("evictions", CLASSES.length, ages, { bits: bitsFor(2 * interval) });
    const ranks = state.grid("ranks", CLASSES.length, ages, { bits: ageBits + 1 });
    for (const kind of CLASSES) for (let at = 0; at < ages; at++) ranks.set(kind, at, age.max - at);
    const epochEnds = accessEpochs(context, interval, "it evicted by age alone");
    for (const kind of CLASSES)
      report.series(kind ? "bestAgeReused" : "bestAgeFresh", () => ranks.firstLargest(kind) * ageStep);

    /** A class's counters, which are left halved. */
    const harvest = (counters: Grid, kind: number): number[] =>
      Array.from({ length: ages }, (_, at) => {
        const count = counters.get(kind, at);
        counters.set(kind, at, count >> 1);
        return count;
      });

    function updateRanks(): void {
      const [fresh, hit] = CLASSES.map((kind) => ({ hits: harvest(hits, kind), evictions: harvest(evictions, kind) }));
      const values = economicValues(fresh, hit, cache.ways / ageStep);
      for (const byAge of values) byAge[age.max] = -Number.MAX_VALUE;
      const order = values.flat().sort((a, b) => a - b);
      for (const kind of CLASSES)
        for (let at = 0; at < ages; at++) ranks.set(kind, at, order.indexOf(values[kind][at]));
    }

    function countAccess({ set }: Access): void {
      sinceStep.set(set, (sinceStep.get(set) + 1) % ageStep);
      if (sinceStep.get(set) === 0) age.addToSet(set, 1);
      if (epochEnds()) updateRanks();
    }

    function lowestRank(set: number, spared: number): number {
      let victim = 0;
      let lowest = ranks.max + 1;
      for (let way = 0; way < cache.ways; way++) {
        const rank = ranks.get(reused.get(set, way), age.get(set, way));
        if (rank < lowest && way !== spared) {
          lowest = rank;
          victim = way;
        }
      }
      return victim;
    }

    function beginLifetime(access: Access, way: number, kind: number): void {
      countAccess(access);
      age.set(access.set, way, 0);
      reused.set(access.set, way, kind);
    }

    return {
      victim: ({ set }) => lowestRank(set, -1),
      nextVictim: ({ set }, spared) => lowestRank(set, spared),
      onHit(access, way) {
        if (access.isWriteback) return;
        hits.increment(reused.get(access.set, way), age.get(access.set, way));
        beginLifetime(access, way, 1);
      },
      onEvict: ({ set }, way) => void evictions.increment(reused.get(set, way), age.get(set, way)),
      onFill: (access, way) => beginLifetime(access, way, 0),
      onBypass: countAccess,
    };
  },
});
