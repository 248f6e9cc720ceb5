// Leeway predicts dead blocks by their live distance: the greatest age at which a block is still hit. Sampled sets
// learn it for each PC. A block that grows older is evicted first, and one that is never hit is bypassed. Live distances
// vary, so two ways of updating them duel: one quick to lengthen a distance (reuse-oriented), one quick to shorten it
// (bypass-oriented).
//
// Faldu and Grot, "Leeway: Addressing Variability in Dead-Block Prediction for Last-Level Caches", PACT 2017. This
// follows their code for the CRC2 kit, whose fixed seed makes `--seed` irrelevant. Here a distance counts the ages at
// which a block is live, so it is one more than theirs, and 0 means bypass. All prefetches share one signature,
// as do all writebacks, and both are always bypass-oriented. With several cores, the core's number is ORed over the
// top bits of the PC's signature, so cores can share entries.
import { type Access, bitsFor, definePolicy, z } from "champsim-ts";
import { Orientation, orientationDuel, SEED } from "./leeway/duel.js";
import { liveDistanceTable } from "./leeway/live-distances.js";
import { Minstd } from "./shared/minstd.js";

// The signatures that belong to no PC.
const UNSAMPLED = 0;
const PREFETCHES = 1;
const WRITEBACKS = 2;
const RESERVED = 3;
/** The percentage of bypasses that a leader set lets in all the same, to go on learning. By orientation. */
const TRIAL_PERCENT = [1, 3];

export default definePolicy({
  name: "leeway",
  summary: "Evicts or bypasses blocks that have outlived the live distance learnt for their PC",
  paper: "Faldu and Grot, PACT 2017",
  usesPc: true,
  verification:
    "The same decisions as the authors' C++, over NRU and LRU, on one core and four; storage as they count it",
  params: {
    ages: z.enum(["nru", "lru"]).default("nru").describe("what a block's age is: an NRU value, or its LRU position"),
    nruBits: z.int().min(1).max(8).default(2).describe("width of an NRU value"),
    signatureBits: z.int().min(3).max(20).default(14).describe("log2 of the predictor's entries for each core"),
    leaders: z.int().min(1).describe("sampled sets of each core and orientation (default: a 32nd of a core's share)"),
  },
  defaults: ({ cache }) => ({ leaders: Math.ceil(cache.sets / (32 * cache.cores)) }),
  create(context) {
    const { state, cache, params } = context;
    const { ways } = cache;
    const isLru = params.ages === "lru";
    const oldest = isLru ? ways - 1 : 2 ** params.nruBits - 1;
    const field = { bits: bitsFor(oldest + 1), max: oldest };
    const signatureBits = params.signatureBits + bitsFor(cache.cores);

    const age = state.perLine("age", { ...field, initial: oldest });
    if (isLru) for (let set = 0; set < cache.sets; set++) for (let way = 0; way < ways; way++) age.set(set, way, way);
    const predicted = state.perLine("predicted distance", field);
    const table = liveDistanceTable(state, signatureBits, field);
    const duel = orientationDuel(context);
    const { sampled } = duel;
    const signatures = state.grid("sampled signature", sampled.count, ways, { bits: signatureBits });
    const orientations = state.grid("sampled orientation", sampled.count, ways, { bits: 1 });
    const observed = state.grid("sampled distance", sampled.count, ways, field);
    const generators = state.grid("trial generator", cache.cores, 2, { bits: 31, initial: SEED });
    const generator = new Minstd(SEED);

    function signatureOf({ pc, core, isPrefetch, isWriteback }: Access): number {
      if (isPrefetch || isWriteback) return isPrefetch ? PREFETCHES : WRITEBACKS;
      const signature = (core << params.signatureBits) | pc.bits(0, signatureBits);
      return signature < RESERVED ? signature + RESERVED : signature;
    }

    const orientationOf = (access: Access): Orientation =>
      access.isPrefetch || access.isWriteback ? Orientation.Bypass : duel.orientationOf(access);
    const isUnwanted = (access: Access): boolean =>
      !access.isWriteback && table.isSurelyDead(signatureOf(access), orientationOf(access));

    /** Draws on a copy, which `keepDraw` stores. */
    function winsTrial(access: Access): boolean {
      generator.state = generators.get(access.core, orientationOf(access));
      return generator.below(100) < TRIAL_PERCENT[orientationOf(access)];
    }

    function keepDraw(access: Access): void {
      if (!duel.leads(access) || !isUnwanted(access)) return;
      winsTrial(access);
      generators.set(access.core, orientationOf(access), generator.state);
    }

    /** How much an NRU set must age before one of its blocks is dead or as old as can be. */
    function ageingOf(set: number): number {
      let least = oldest;
      for (let way = 0; way < ways; way++) least = Math.min(least, predicted.get(set, way) - age.get(set, way));
      return Math.max(0, least);
    }

    function promote(set: number, way: number): void {
      if (isLru) {
        const position = age.get(set, way);
        for (let other = 0; other < ways; other++) if (age.get(set, other) < position) age.increment(set, other);
      }
      age.set(set, way, 0);
    }

    return {
      bypass: (access) =>
        access.mayBypass && !access.hasFreeWay && isUnwanted(access) && !(duel.leads(access) && winsTrial(access)),
      /** The first dead block of the shortest distance, or else the last of the oldest. */
      victim({ set }) {
        const ageing = ageingOf(set);
        let victim = 0;
        let shortest = oldest;
        for (let way = 0; way < ways; way++) {
          const distance = predicted.get(set, way);
          if (age.get(set, way) + ageing < distance) continue;
          if (distance >= shortest && shortest < oldest) continue;
          victim = way;
          shortest = distance;
        }
        return victim;
      },
      onBypass(access) {
        keepDraw(access);
        duel.count(access, true);
        duel.review(access);
      },
      onEvict(access, way) {
        keepDraw(access);
        age.addToSet(access.set, ageingOf(access.set));
        const slot = sampled.indexOf(access.set);
        if (!duel.leads(access) || signatures.get(slot, way) === UNSAMPLED) return;
        table.train(signatures.get(slot, way), orientations.get(slot, way) as Orientation, observed.get(slot, way));
      },
      onHit(access, way) {
        duel.review(access);
        duel.count(access, false);
        if (access.isWriteback) return;
        const { set } = access;
        const distance = Math.min(age.get(set, way) + 1, oldest);
        const slot = sampled.indexOf(set);
        if (duel.leads(access) && distance > observed.get(slot, way)) observed.set(slot, way, distance);
        if (distance > predicted.get(set, way)) predicted.set(set, way, distance);
        promote(set, way);
      },
      onFill(access, way) {
        duel.review(access);
        duel.count(access, true);
        const { set } = access;
        const slot = sampled.indexOf(set);
        if (slot >= 0) {
          signatures.set(slot, way, duel.leads(access) ? signatureOf(access) : UNSAMPLED);
          orientations.set(slot, way, orientationOf(access));
          observed.set(slot, way, 0);
        }
        predicted.set(set, way, table.distanceOf(signatureOf(access), orientationOf(access)));
        promote(set, way);
      },
    };
  },
});
