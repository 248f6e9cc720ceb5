// Concurrency-aware cache management. A miss that overlaps with other accesses costs little, so CARE adds to SHiP++'s
// reuse confidence (RC) a second counter for each PC: the degree of its misses' pure miss contribution (PD). Blocks of
// uncertain reuse are then kept if their misses are costly, and let go if they are cheap.
//
// Lu, Wang and Sun, "CARE: A Concurrency-Aware Enhanced Lightweight Cache Management Framework", HPCA 2023. This follows
// the paper. Its authors' code differs in several ways: it has 3-bit priorities, takes the first victim, and trains an
// evicted block's PD with the cost of the miss that evicts it. From the code come the counters' first values and an SHT
// for each core. It needs an engine on which a miss takes time.
//
// Our reading:
// - A hit is judged by its own PC. After its first demand, a prefetched block is like any other.
// - A prefetch's hit on a prefetched block trains nothing.
// - The thresholds stop at zero, and writebacks do not count towards their period.
import { type Access, bitsFor, definePolicy, rrip, SampledSets, z } from "champsim-ts";

/** The pure miss contribution states (PMCS). */
const CHEAP = 0;
const ORDINARY = 1;
const COSTLY = 3;
/** The two thresholds start at five times these, and move by them together. */
const LOW_STEP = 10;
const HIGH_STEP = 70;
/** The share of costly misses that the thresholds aim between. */
const FEWEST_COSTLY = 0.005;
const MOST_COSTLY = 0.05;
/** For each core. The paper pays for a sum in each, and for a table of the shares that a cycle can be split into. */
const MSHRS = 64;

export default definePolicy({
  name: "care",
  summary: "SHiP++ that keeps the blocks whose misses overlap least with other accesses; not on the estimate",
  paper: "Lu et al., HPCA 2023",
  usesPc: true,
  verification: "The paper's tables II and IV and its storage; costs against its algorithm 1, run cycle by cycle",
  ownReading:
    "A hit is judged by its own PC; a prefetch's hit on a prefetched block trains nothing; thresholds stop at 0",
  params: {
    signatureBits: z.int().min(2).max(20).default(14).describe("log2 of each core's SHT entries"),
    sampledSets: z.int().min(1).default(64).describe("sets that train the SHT"),
  },
  create({ params, state, cache, random, report, signal }) {
    const { ways } = cache;
    const { rrpv: epv, distant, long, hooks } = rrip(state, 2);
    const prefetched = state.perLine("prefetched", { bits: 1 });
    const entries = cache.cores << params.signatureBits;
    const rc = state.table("sht rc", entries, { bits: 3, initial: 1 });
    const pd = state.table("sht pd", entries, { bits: 3, initial: 4 });
    const sampled = new SampledSets(cache, params.sampledSets);
    const signatures = state.grid("signature", sampled.count, ways, { bits: bitsFor(entries) });
    const reused = state.grid("reused", sampled.count, ways, { bits: 1 });
    const pmcs = state.grid("pmcs", sampled.count, ways, { bits: 2 });

    const pmc = signal("pureMissCost");
    state.modelled("mshr pmc", { entries: MSHRS * cache.cores, bits: 32 });
    state.modelled("reciprocals", { entries: MSHRS, bits: 32 });
    const steps = state.register("threshold steps", { bits: 16, initial: 5 });
    const period = Math.ceil((cache.sets * ways) / 2);
    const misses = state.register("misses", { bits: bitsFor(period + 1) });
    const costlyMisses = state.register("costly misses", { bits: bitsFor(period + 1) });
    report.series("pmc high", () => HIGH_STEP * steps.get());

    const signatureOf = ({ core, pc, isPrefetch }: Access): number =>
      (core << params.signatureBits) | (pc.hash(params.signatureBits - 1) << 1) | (isPrefetch ? 1 : 0);

    /** The dynamic threshold reconfiguration mechanism (DTRM). */
    function quantize(cost: number): number {
      const level = cost > HIGH_STEP * steps.get() ? COSTLY : cost < LOW_STEP * steps.get() ? CHEAP : ORDINARY;
      if (level === COSTLY) costlyMisses.increment();
      if (misses.increment() === period) {
        const share = costlyMisses.get() / period;
        steps.add(share < FEWEST_COSTLY ? -1 : share > MOST_COSTLY ? 1 : 0);
        misses.set(0);
        costlyMisses.set(0);
      }
      return level;
    }

    function insertionFor(signature: number): number {
      if (rc.get(signature) === rc.max) return 0;
      if (rc.get(signature) === 0 || pd.get(signature) === 0) return distant;
      return pd.get(signature) === pd.max ? 0 : long;
    }

    return {
      /** One of the blocks of the highest priority, at random. */
      victim({ set }) {
        const first = epv.firstLargest(set);
        const isCandidate = (way: number): boolean => epv.get(set, way) === epv.get(set, first);
        let candidates = 0;
        for (let way = first; way < ways; way++) if (isCandidate(way)) candidates++;
        let way = first;
        for (let skipped = random.peek() % candidates; skipped > 0; ) if (isCandidate(++way)) skipped--;
        return way;
      },
      onHit(access, way) {
        const { set } = access;
        const wasPrefetched = prefetched.get(set, way) === 1;
        if (access.isWriteback || (wasPrefetched && access.isPrefetch)) return;
        if (wasPrefetched) epv.set(set, way, distant);
        else if (rc.get(signatureOf(access)) === 0) epv.decrement(set, way);
        else hooks.onHit(access, way);
        prefetched.set(set, way, 0);
        const slot = sampled.indexOf(set);
        if (slot < 0 || reused.get(slot, way) === 1) return;
        reused.set(slot, way, 1);
        rc.increment(signatures.get(slot, way));
      },
      onEvict(access, way) {
        random.next();
        hooks.onEvict(access, way);
        const slot = sampled.indexOf(access.set);
        if (slot < 0) return;
        const signature = signatures.get(slot, way);
        if (reused.get(slot, way) === 0) rc.decrement(signature);
        if (pmcs.get(slot, way) !== ORDINARY) pd.add(signature, pmcs.get(slot, way) === COSTLY ? 1 : -1);
      },
      onFill(access, way) {
        const { set, isWriteback } = access;
        const level = isWriteback ? CHEAP : quantize(pmc(access));
        epv.set(set, way, isWriteback ? distant : insertionFor(signatureOf(access)));
        prefetched.set(set, way, access.isPrefetch ? 1 : 0);
        const slot = sampled.indexOf(set);
        if (slot < 0) return;
        signatures.set(slot, way, signatureOf(access));
        reused.set(slot, way, 0);
        pmcs.set(slot, way, level);
      },
    };
  },
});
