// "Less is more": Hawkeye's teacher with a smaller pupil. OPTgen on a few sets shows whether a PC's blocks were worth
// keeping, and two Bloom filters remember the PCs of either kind. Blocks of a streaming PC are bypassed; those of a
// friendly one are inserted first in a 3-bit RRIP.
//
// Wang, Zhang, Panda and John, "Less is More: Leveraging Belady's Algorithm with Demand-based Learning", second Cache
// Replacement Championship, 2017. This follows their code. There every prefetch is bypassed, every writeback takes way
// 0 and inherits its RRPV, and a PC's signature is its low 16 bits, where 18 were meant.
import { type Access, definePolicy, OptGen, rrip, SampledSets, z } from "champsim-ts";
import { Kind, pcClassifier, SIGNATURE_BITS } from "./lime/classifier.js";

/** The authors' samples, by the cache's sets and the sample's size. */
const PUBLISHED_SAMPLES: Record<string, number[]> = {
  "2048/20": [
    46, 102, 257, 406, 510, 630, 772, 880, 981, 1088, 1163, 1206, 1311, 1436, 1543, 1644, 1735, 1810, 1956, 2017,
  ],
  "8192/80": [
    187, 201, 286, 332, 449, 642, 675, 682, 744, 770, 883, 1013, 1085, 1227, 1237, 1298, 1310, 1333, 1358, 1671, 1728,
    1812, 1819, 1963, 2295, 2410, 2450, 2508, 2553, 2592, 2700, 2976, 3084, 3359, 3557, 3780, 3879, 4303, 4328, 4397,
    4428, 4514, 4561, 4852, 4897, 4943, 5000, 5187, 5314, 5361, 5532, 5535, 5635, 5646, 5718, 5853, 5898, 5917, 6056,
    6164, 6340, 6435, 6827, 6839, 6852, 6944, 7174, 7466, 7494, 7496, 7497, 7519, 7524, 7604, 7638, 7788, 7830, 8152,
    8158, 8173,
  ],
};
const HISTORY = 128;
/** A remembered tag is its low 29 bits and the address's top 8. */
const LOW_TAG_BITS = 29;
/** Where a hit leaves a line whose PC is not friendly. */
const INTERMEDIATE = 3;

export default definePolicy({
  name: "lime",
  summary: "Bypasses the PCs whose blocks OPT would not keep, as two Bloom filters remember them",
  paper: "Wang et al., CRC2 2017",
  usesPc: true,
  verification: "The same decisions as the authors' C++, on one core and four",
  ownReading: "The sampled sets of caches other than the championship's",
  params: { sampledSets: z.int().min(1).describe("sets that OPTgen watches (default: 20 a core)") },
  defaults: ({ cache }) => ({ sampledSets: 20 * cache.cores }),
  needs: { victimWhileFree: true },
  create(context) {
    const { state, cache, params } = context;
    const { rrpv, distant, long, hooks } = rrip(state, 3);
    const classifier = pcClassifier(context);
    const sampled = new SampledSets(
      cache,
      PUBLISHED_SAMPLES[`${cache.sets}/${params.sampledSets}`] ?? params.sampledSets,
    );
    const optgen = new OptGen(state, { sets: sampled.count, capacity: cache.ways - 1, history: HISTORY });
    const tags = state.grid("history tag", sampled.count, HISTORY, { bits: LOW_TAG_BITS + 8 });
    const signatures = state.grid("history pc", sampled.count, HISTORY, { bits: SIGNATURE_BITS });
    const kept = state.grid("history kept", sampled.count, HISTORY, { bits: 1 });
    const lengths = state.table("history length", sampled.count, { bits: 8, max: HISTORY });

    const trains = ({ isPrefetch, isWriteback }: Access): boolean => !isPrefetch && !isWriteback;
    const signatureOf = ({ pc }: Access): number => pc.bits(0, SIGNATURE_BITS);

    function train(access: Access): void {
      const slot = sampled.indexOf(access.set);
      if (slot < 0) return;
      const { address } = access;
      const tag =
        address.bits(56, 8) * 2 ** LOW_TAG_BITS + address.bits(cache.offsetBits + cache.setBits, LOW_TAG_BITS);
      const now = optgen.now(slot);
      const newest = now % HISTORY;
      if (lengths.get(slot) === HISTORY && kept.get(slot, newest) === 0) {
        classifier.learn(signatures.get(slot, newest), Kind.Streaming);
      }
      const length = lengths.increment(slot);
      for (let age = 1; age < length; age++) {
        const earlier = (newest + HISTORY - age) % HISTORY;
        if (tags.get(slot, earlier) !== tag) continue;
        const fits = optgen.reserve(slot, (now - age) & (2 ** optgen.timeBits - 1));
        if (fits) kept.set(slot, earlier, 1);
        classifier.learn(signatures.get(slot, earlier), fits ? Kind.Friendly : Kind.Streaming);
        break;
      }
      tags.set(slot, newest, tag);
      signatures.set(slot, newest, signatureOf(access));
      kept.set(slot, newest, 0);
      optgen.advance(slot);
    }

    return {
      victim: (access) => (access.isWriteback ? 0 : hooks.victim(access)),
      bypass: (access) =>
        access.mayBypass &&
        (access.isPrefetch || (trains(access) && classifier.peek(signatureOf(access)) === Kind.Streaming)),
      onBypass(access) {
        if (trains(access)) train(access);
      },
      onEvict(access, way) {
        if (!access.isWriteback) hooks.onEvict(access, way);
      },
      onInvalidate: ({ set }, way) => rrpv.set(set, way, distant),
      onHit(access, way) {
        if (!trains(access)) return;
        train(access);
        const kind = classifier.classify(signatureOf(access));
        if (kind === Kind.Friendly) hooks.onHit(access, way);
        else if (kind === Kind.Streaming || rrpv.get(access.set, way) > INTERMEDIATE)
          rrpv.set(access.set, way, INTERMEDIATE);
      },
      onFill(access, way) {
        if (!trains(access)) return;
        const { set } = access;
        // The look-up that decided not to bypass may have claimed an alias entry, which training then sets.
        classifier.classify(signatureOf(access));
        train(access);
        const isFriendly = classifier.classify(signatureOf(access)) === Kind.Friendly;
        if (isFriendly) {
          for (let other = 0; other < cache.ways; other++) if (rrpv.get(set, other) < long) rrpv.increment(set, other);
        }
        rrpv.set(set, way, isFriendly ? 0 : long);
      },
    };
  },
});
