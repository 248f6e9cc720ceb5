// What a machine is. The descriptions make the table in docs/machines.md.
import * as z from "zod";
import { energySchema } from "./energy.js";
import { isTlb, type Level } from "./levels.js";
import { type PrefetcherSpec, prefetcherSchema } from "./prefetchers.js";

export const LINE_BYTES = 64;
/** In a machine, and in the estimate or a stream. */
export const MOST_MACHINE_CORES = 64;
export const MOST_CORES = 16;
export const MOST_MSHRS = 1024;
export const MOST_WAYS = 64;
export const MOST_LLC_BYTES = 2 ** 30;
const MOST_PRIVATE_BYTES = 2 ** 24;

const within = (least: number, most: number): z.ZodInt => z.int().min(least).max(most);
const cycles = within(0, 2000);
const isPowerOfTwo = (value: number): boolean => Number.isInteger(Math.log2(value)) && value >= 1;
const powerOfTwo = (most: number): z.ZodInt => within(1, most).refine(isPowerOfTwo, "must be a power of two");

export const setsOf = ({ size, ways }: { size: number; ways: number }): number => size / ways / LINE_BYTES;

/** Why this size and these ways are no cache, or undefined. */
export function geometryProblem(size: number, ways: number): string | undefined {
  const sets = setsOf({ size, ways });
  if (isPowerOfTwo(sets)) return undefined;
  const nearest = Math.max(1, 2 ** Math.round(Math.log2(sets))) * ways * LINE_BYTES;
  return (
    `${size} bytes in ${ways} ways of ${LINE_BYTES}-byte lines make ${Number(sets.toFixed(2))} sets, and the sets ` +
    `must be a power of two. The nearest size that works is ${nearest / 1024}KB`
  );
}

function checkGeometry({ size, ways }: { size: number; ways: number }, context: z.RefinementCtx): void {
  const message = geometryProblem(size, ways);
  if (message) context.addIssue({ code: "custom", path: ["size"], message });
}

/** A policy as `--policy` or an experiment names it. Without one, the cache is LRU. */
const replacement = z
  .union(
    [z.string().min(1), z.strictObject({ policy: z.string(), params: z.record(z.string(), z.unknown()).optional() })],
    "expected a policy, such as srrip:bits=3 or ./mine.ts",
  )
  .optional();

/** `latency` is what the level adds, in core cycles. */
const cache = { ways: within(1, MOST_WAYS), latency: cycles, mshrs: within(1, MOST_MSHRS), replacement };
const privateCache = z
  .strictObject({ size: within(LINE_BYTES, MOST_PRIVATE_BYTES), ...cache, prefetcher: prefetcherSchema })
  .superRefine(checkGeometry);
const sharedCache = z
  .strictObject({
    size: within(LINE_BYTES, MOST_LLC_BYTES),
    ...cache,
    prefetcher: prefetcherSchema.optional(),
    perCore: z.boolean().describe("Whether `size` and `mshrs` are each core's share"),
  })
  .superRefine(checkGeometry);
const tlb = z.strictObject({
  sets: powerOfTwo(2 ** 14),
  ways: within(1, MOST_WAYS),
  latency: cycles,
  replacement,
  prefetcher: prefetcherSchema.optional(),
});

export const machineSchema = z.strictObject({
  name: z.string().min(1),
  cores: within(1, MOST_MACHINE_CORES).nullable().describe("1 to 64; `null` for one for each trace"),
  follows: z
    .literal("2026-04")
    .nullable()
    .describe("`2026-04` for an estimate by the rules of that ChampSim; `null` for the general model"),
  lineSize: z.literal(LINE_BYTES, `only ${LINE_BYTES}-byte lines are supported`),
  core: z.strictObject({
    megahertz: within(100, 20000),
    width: within(1, 16),
    retireWidth: within(1, 16),
    rob: within(8, 1024),
    issueWindow: within(8, 1024).nullable().describe("How many of the oldest instructions may execute; `null` for all"),
    windowWraps: z.boolean().describe("If false, that window empties at the ROB's last entry"),
    loadQueue: within(1, 1024),
    storeQueue: within(1, 1024),
    registers: within(64, 1024).nullable().describe("Physical registers; `null` for no limit"),
    frontEndDepth: cycles.describe("From fetch to dispatch"),
    scheduleLatency: within(1, 100).describe("How often the scheduler takes instructions"),
    executeLatency: within(1, 100).describe("From operands to result"),
    loadOverhead: cycles.describe("Beyond the L1D's latency"),
    storeOverhead: cycles.describe("Beyond `executeLatency`"),
    mispredictPenalty: cycles,
    branchPredictor: z.enum(["bimodal", "gshare", "perceptron", "perfect"]),
    targetMisses: z.boolean().describe("Whether targets are mispredicted too"),
    stackEngine: z.boolean().describe("Whether pushes and pops overlap"),
  }),
  l1i: privateCache,
  l1d: privateCache,
  l2: privateCache,
  llc: sharedCache,
  slowFills: z.boolean().describe("Whether a fill takes the latency again"),
  prefetchQueues: z
    .strictObject({ l1d: within(1, 256), l2: within(1, 256), llc: within(1, 256) })
    .nullable()
    .describe("Entries at `l1d`, `l2` and `llc`, or `null`"),
  inclusion: z.enum(["non-inclusive", "inclusive", "exclusive-llc", "exclusive"]),
  lruPromotesWritebacks: z.boolean().describe("Whether a writeback hit is a use"),
  lruPromotesStores: z.boolean().describe("Whether a store hit in the L1D is a use"),
  prefetchesCarryPc: z.boolean().describe("Whether a prefetch has its load's PC"),
  translation: z.strictObject({
    pages: z.enum(["random", "sequential", "identity", "crc2"]),
    walks: z.enum(["cached", "fixed", "none"]).describe("Through the caches, in `walkLatency`, or free"),
    walkLatency: cycles,
    faultLatency: cycles.describe("For the first use of a page"),
    itlb: tlb,
    dtlb: tlb,
    stlb: tlb,
  }),
  memory: z.strictObject({
    dataRate: within(100, 100000).describe("MT/s of 8 bytes"),
    channels: powerOfTwo(16),
    ranks: powerOfTwo(16).describe("In each channel"),
    banks: powerOfTwo(256).describe("In each rank"),
    tCAS: within(1, 1000).describe("In memory cycles, as are `tRCD` and `tRP`"),
    tRCD: within(0, 1000),
    tRP: within(0, 1000),
    refreshes: z.boolean(),
    controller: z.enum(["champsim", "crc2"]).describe("Whose address map and write queue"),
    fixedLatency: within(1, 5000).nullable().describe("For any read, in place of banks; or `null`"),
  }),
  energy: energySchema,
  champsimFields: z
    .record(z.string(), z.record(z.string(), z.unknown()))
    .optional()
    .describe(
      "Further fields of a ChampSim configuration, by section. With `perCore`, the LLC's queues are each core's share",
    ),
});

/** Plain data. */
export type Machine = z.infer<typeof machineSchema>;
export type PrivateCache = Machine["l2"];

/** The policy that a machine names for a level, unless that is LRU. */
export function replacementAt(machine: Machine, level: Level): PrivateCache["replacement"] {
  const { replacement } = isTlb(level) ? machine.translation[level] : machine[level];
  return replacement === "lru" ? undefined : replacement;
}

export function prefetcherAt(machine: Machine, level: Level): PrefetcherSpec | undefined {
  const { prefetcher } = isTlb(level) ? machine.translation[level] : machine[level];
  return prefetcher === "none" ? undefined : prefetcher;
}
