// Each line gets a lease, in ticks of accesses to its set, and the line with the least left is the victim. A sampler
// measures, for each PC, the chance of a load in each later tick. The lease is the length that earns the most hits less a
// rent for each tick. The rent rises while leased lines must be evicted, and falls while expired ones are at hand.
//
// Model-written: the best candidate of the search that docs/search.md reports. A store or a prefetch earns nothing,
// since the core seldom waits for it.
import { type Access, AccessType, bitsFor, definePolicy, type Grid, SampledSets, SetDuel, z } from "champsim-ts";

/** Later ticks share their counts. */
const BUCKET_OF_AGE = [0, 1, 2, 2, 3, 3, 3, 4, 4, 4, 5, 5, 5, 5];
const BUCKETS = 6;
const AGES = BUCKET_OF_AGE.length;
const [DEAD, EXPIRED] = [0, 1];
/** The kinds of access, which are a signature's low two bits. */
const [MISS, HIT, PREFETCH, WRITEBACK] = [0, 1, 2, 3];
const SIGNATURE_BITS = 8;

/** For each row and bucket: the ticks that sampled blocks waited, and how many ended in a load. */
type Counts = Record<"hits" | "waits", Grid>;

function count({ hits, waits }: Counts, row: number, bucket: number, earned: number): void {
  hits.add(row, bucket, earned);
  if (waits.increment(row, bucket) < waits.max) return;
  waits.set(row, bucket, waits.max >> 1);
  hits.set(row, bucket, hits.get(row, bucket) >> 1);
}

const stalls = ({ type }: Access): boolean => type === AccessType.Load || type === AccessType.Translation;

function signatureOf({ pc, isWriteback, isPrefetch }: Access, hit: boolean): number {
  if (isWriteback) return WRITEBACK;
  const slot = pc.hash(SIGNATURE_BITS - 2);
  return isPrefetch ? ((slot ^ Number(hit)) << 2) | PREFETCH : (slot << 2) | (hit ? HIT : MISS);
}

export default definePolicy({
  name: "lease",
  params: {
    tick: z.int().min(4).max(32).default(12).describe("accesses to a set in one tick"),
    samplerSets: z.int().min(1).describe("sets that the sampler watches (default: 352, or 88 above 2 MB)"),
    prior: z.int().min(1).max(64).default(8).describe("ticks of its kind's record that a signature starts with"),
    leastRent: z.number().min(0).max(1).default(0.01).describe("in hits for each tick"),
    eager: z.number().min(0).max(1).default(0.08).describe("the profit that may evict a leased line"),
    wary: z.number().min(0).max(1).default(0.45).describe("the same, on the other side of a set duel"),
  },
  defaults: ({ cache }) => ({ samplerSets: cache.bytes > 2 ** 21 ? 88 : 352 }),
  create(context) {
    const { params, state, cache } = context;
    const { tick, prior, leastRent, eager, wary } = params;
    const duel = new SetDuel(context, { leaders: 64, bits: 9 });
    const lease = state.perLine("lease", { bits: 4 });
    const clock = state.perSet("clock", { bits: bitsFor(tick) });
    const rent = state.register("rent", { bits: 20, initial: 2 ** 15 });
    const sampled = new SampledSets(cache, params.samplerSets);
    // One block enters a sampled set's FIFO at each tick, so its place is its age. Tag 0 is no block.
    const tags = state.grid("sampler tag", sampled.count, AGES, { bits: 11 });
    const owners = state.grid("sampler signature", sampled.count, AGES, { bits: SIGNATURE_BITS });
    const bySignature: Counts = {
      hits: state.grid("hits", 1 << SIGNATURE_BITS, BUCKETS, { bits: 8 }),
      waits: state.grid("waits", 1 << SIGNATURE_BITS, BUCKETS, { bits: 8 }),
    };
    const byKind: Counts = {
      hits: state.grid("hits by kind", 4, BUCKETS, { bits: 11, initial: 2 }),
      waits: state.grid("waits by kind", 4, BUCKETS, { bits: 11, initial: 16 }),
    };

    function learn(row: number, age: number, earned: number): void {
      const signature = owners.get(row, age);
      count(bySignature, signature, BUCKET_OF_AGE[age], earned);
      count(byKind, signature & 3, BUCKET_OF_AGE[age], earned);
    }

    function hitChance(signature: number, bucket: number): number {
      const assumed = (prior * byKind.hits.get(signature & 3, bucket)) / byKind.waits.get(signature & 3, bucket);
      return (bySignature.hits.get(signature, bucket) + assumed) / (bySignature.waits.get(signature, bucket) + prior);
    }

    function bestLease(signature: number): { ticks: number; profit: number } {
      const price = leastRent + rent.get() / 2 ** 20;
      const best = { ticks: 0, profit: 0 };
      for (let age = 0, waiting = 1, profit = 0; age < AGES; age++) {
        const chance = hitChance(signature, BUCKET_OF_AGE[age]);
        profit += waiting * (chance - price);
        waiting *= 1 - chance;
        if (profit <= best.profit) continue;
        best.ticks = age + 1;
        best.profit = profit;
      }
      return best;
    }

    /** Learns from an access, and lets time pass in its set. */
    function observe(access: Access, signature: number): void {
      const { set } = access;
      const row = sampled.indexOf(set);
      const tag = row < 0 ? 0 : (access.address.bits(cache.offsetBits + cache.setBits, 26) % tags.max) + 1;
      for (let age = 0; row >= 0 && !access.isWriteback && age < AGES; age++) {
        if (tags.get(row, age) !== tag) continue;
        learn(row, age, Number(stalls(access)));
        tags.set(row, age, 0);
      }
      clock.set(set, (clock.get(set) + 1) % tick);
      if (clock.get(set) !== 0) return;
      for (let way = 0; way < cache.ways; way++) if (lease.get(set, way) > EXPIRED) lease.decrement(set, way);
      for (let age = AGES - 1; row >= 0 && age >= 0; age--) {
        if (tags.get(row, age) !== 0) learn(row, age, 0);
        tags.set(row, age, age > 0 ? tags.get(row, age - 1) : tag);
        owners.set(row, age, age > 0 ? owners.get(row, age - 1) : signature);
      }
    }

    function grant(access: Access, way: number, hit: boolean): void {
      const signature = signatureOf(access, hit);
      const { ticks } = bestLease(signature);
      observe(access, signature);
      lease.set(access.set, way, ticks === 0 ? DEAD : Math.min(lease.max, EXPIRED + ticks + 1));
    }

    const leastLease = (set: number): number => lease.get(set, lease.firstSmallest(set));

    return {
      victim: ({ set }) => lease.firstSmallest(set),
      bypass(access) {
        const least = leastLease(access.set);
        if (!access.mayBypass || access.hasFreeWay || least === DEAD) return false;
        const needed = least === EXPIRED ? 0 : duel.side(access.set) === 0 ? eager : wary;
        return bestLease(signatureOf(access, false)).profit <= needed;
      },
      onHit(access, way) {
        if (!access.isWriteback) grant(access, way, true);
      },
      onEvict({ set, isWriteback }, way) {
        if (!isWriteback) rent.add(lease.get(set, way) > EXPIRED ? 8 : -2);
      },
      onFill(access, way) {
        if (stalls(access)) duel.miss(access.set);
        grant(access, way, false);
      },
      onBypass(access) {
        if (stalls(access)) duel.miss(access.set);
        if (leastLease(access.set) <= EXPIRED) rent.add(-2);
        observe(access, signatureOf(access, false));
      },
    };
  },
});
