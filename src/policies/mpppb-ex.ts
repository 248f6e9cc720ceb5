// MPPPB for an exclusive LLC. Its features describe an access, so the predictor is asked, and trained, at each
// look-up; the RRPV that it chooses travels with the block until that comes down. A block that `mpppb` would bypass
// is installed as the next victim.
//
// The baseline MPPPB_EX of Wang, Ramrakhyani, Elsasser and John, "Reducing Data Movement and Energy in Multilevel
// Cache Hierarchies without Losing Performance", PACT 2019, which says only that it stores the PC with each block,
// adapts its RRIP to exclusion after Jaleel et al., and does not bypass. Here the travelling RRPV stands for their SFL3
// bit, and a prefetch that hits trains, since it takes the line away.
import { type Access, definePolicy } from "champsim-ts";
import mpppb from "champsim-ts/policies/mpppb";
import { randomRrip } from "./mpppb/orders.js";
import { createPredictor } from "./mpppb/predictor.js";
import { createTrainer } from "./mpppb/trainer.js";
import { TUNINGS } from "./mpppb/tunings.js";

const PREFETCH_SALT = 0xdeadbeef;

export default definePolicy({
  name: "mpppb-ex",
  summary: "Exclusive LLC: mpppb, with the placement chosen at a look-up travelling with each block",
  paper: "Wang et al., PACT 2019, after Jiménez and Teran, MICRO 2017",
  usesPc: true,
  verification: "Tells a PC whose blocks return from one whose blocks do not",
  ownReading: "It predicts at the look-up and carries the 2-bit answer, where the FILM paper carries a PC signature",
  params: mpppb.definition.params,
  defaults: mpppb.definition.defaults,
  needs: { exclusive: true },
  create(context) {
    const params = context.params as { tuning: keyof typeof TUNINGS; samplerSets: number };
    const tuning = TUNINGS[params.tuning];
    const order = randomRrip(context);
    const placement = context.block.carry("placement", { bits: 2, initial: order.last - 1, keptIn: "private" });
    const predictor = createPredictor(context, tuning.features);
    const train = createTrainer(context, tuning, predictor, params.samplerSets);

    function depthFor(confidence: number, hit: boolean): number {
      if (hit && confidence <= tuning.promoteUpTo) return 0;
      if (confidence >= tuning.bypassFrom[0]) return 1;
      let depth = 0;
      for (const step of tuning.placement) if (confidence >= step[0]) depth = step[1];
      return depth;
    }

    function lookUp(access: Access, hit: boolean): void {
      if (access.isWriteback) return;
      const pc = access.pc.lo ^ (access.isPrefetch ? PREFETCH_SALT : 0);
      train(access, pc);
      placement.set(Math.round(order.last * depthFor(predictor.predict(access, pc, false, !hit), hit)));
      predictor.record(access, pc, hit);
    }

    return {
      victim: ({ set }) => order.victim(set),
      onHit: (access) => lookUp(access, true),
      onMiss: (access) => lookUp(access, false),
      onEvict: ({ set }) => order.afterVictim(set),
      onFill: ({ set }, way) => order.place(set, way, placement.get()),
    };
  },
});
