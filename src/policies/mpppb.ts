// Multiperspective placement, promotion and bypass. Sixteen features of an access each pick a weight, and their sum is
// the confidence that the block is dead. It decides whether a block bypasses, how near eviction it is placed, and
// whether a hit promotes it. Set dueling chooses between a bold and a cautious bypass threshold.
//
// Jiménez and Teran, "Multiperspective Reuse Prediction", MICRO 2017. This follows their entry in the second Cache
// Replacement Championship, which has its own features and thresholds for each of four configurations. As there, a
// block that bypasses trains nothing and is no miss in the duel, and a writeback stays in its victim's position.
// Its bypass prediction for a prefetch uses another PC than its training does. Bit ranges wider than 31 wrap, as shifts
// do on x86. Its trees and sampler start from unwritten memory, here zero.
// With one core at 8 MB the entry reads zeros past the end of its table of sampled sets, and so does this: four sets
// then share each sampler set.
// Other geometries are ours: the sampler scales with sets and ways, and RRIP stands in where ways form no tree.
import { type Access, definePolicy, z } from "champsim-ts";
import { fitsMdpp, mdpp, randomRrip } from "./mpppb/orders.js";
import { createPredictor } from "./mpppb/predictor.js";
import { createTrainer } from "./mpppb/trainer.js";
import { TUNINGS } from "./mpppb/tunings.js";

const TUNED_SETS = 2048;
const LEADERS = 34;
const PSEL_LIMIT = 1023;
// Prefetches and writebacks get PCs of their own.
const PREFETCH_SALT = 0xdeadbeef;
const WRITEBACK_SALT = 0x7e57ab1e;

export default definePolicy({
  name: "mpppb",
  summary: "Sums the weights of sixteen features to steer bypass, placement and promotion",
  paper: "Jiménez and Teran, MICRO 2017; their CRC2 entry",
  usesPc: true,
  verification: "The same decisions as the authors' C++, in all six CRC2 configurations",
  ownReading: "The scaling to geometries outside the championship's",
  params: {
    tuning: z
      .literal([1, 2, 3, 4])
      .describe("whose features and thresholds to use (default: the nearest CRC2 machine's)"),
    samplerSets: z.int().min(1).describe("sets that the sampler follows (default: 80, or about one in 25 for a mix)"),
  },
  defaults({ machine: { crc2Config }, cache }) {
    const tuning = (crc2Config > 4 ? crc2Config - 4 : crc2Config) as keyof typeof TUNINGS;
    const scale = cache.cores > 1 ? Math.max(1, cache.sets / TUNED_SETS) : 1;
    return { tuning, samplerSets: Math.round(TUNINGS[tuning].samplerSets * scale) };
  },
  needs: { victimWhileFree: true },
  create(context) {
    const { params, state, cache, report } = context;
    const tuning = TUNINGS[params.tuning];
    const { promoteUpTo, bypassFrom } = tuning;
    const isTree = tuning.base === "mdpp" && fitsMdpp(cache.ways);
    const order = isTree ? mdpp(context) : randomRrip(context);
    const predictor = createPredictor(context, tuning.features);
    const { predict, record } = predictor;
    const train = createTrainer(context, tuning, predictor, params.samplerSets);
    const steps = tuning.placement.map(([from, depth]) => ({ from, position: Math.round(depth * order.last) }));
    // The first sets lead for the bold threshold, and as many after them for the cautious one.
    const leaders = Math.min(LEADERS, Math.ceil((LEADERS * cache.sets) / TUNED_SETS), cache.sets >> 2);
    const psel = state.register("psel", { bits: 11, signed: true, min: -PSEL_LIMIT });
    report.series("psel", () => psel.get());

    function placementFor(confidence: number): number {
      let step = steps.length - 1;
      while (confidence < steps[step].from) step--;
      return steps[step].position;
    }

    function move(access: Access, way: number, pc: number, hit: boolean): void {
      const { set } = access;
      train(access, pc);
      const position = order.positionOf(set, way);
      const promoted = hit ? order.promoted(position) : 0;
      // A burst is an access to a line that a promotion would not move.
      const confidence = predict(access, pc, promoted === position, !hit);
      const target = hit ? promoted : placementFor(confidence);
      if (confidence <= promoteUpTo) order.place(set, way, target);
      report.prediction(confidence > promoteUpTo || (!hit && target === order.last));
    }

    return {
      victim: ({ set }) => order.victim(set),
      bypass(access) {
        if (!access.mayBypass) return false;
        const cautious = access.set < 2 * leaders ? access.set >= leaders : psel.get() >= 0;
        // The entry leaves a prefetch's PC unsalted here, though it trains with the salted one.
        return predict(access, access.pc.lo | 0, false, true) >= bypassFrom[cautious ? 1 : 0];
      },
      onBypass({ set }) {
        order.afterVictim(set);
        report.prediction(true);
      },
      onHit(access, way) {
        if (access.isWriteback) return;
        const pc = access.pc.lo ^ (access.isPrefetch ? PREFETCH_SALT + 1 : 0);
        if (!access.isPrefetch) move(access, way, pc, true);
        record(access, pc, true);
      },
      onFill(access, way) {
        const { set, isWriteback } = access;
        const pc = access.pc.lo ^ (isWriteback ? WRITEBACK_SALT : access.isPrefetch ? PREFETCH_SALT : 0);
        order.afterVictim(set);
        if (!isWriteback) {
          if (set < 2 * leaders) psel.add(set < leaders ? 1 : -1);
          move(access, way, pc, false);
        }
        record(access, pc, false);
      },
      onInvalidate: ({ set }, way) => order.place(set, way, order.last),
    };
  },
});
