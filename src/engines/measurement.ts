import * as z from "zod";
import { byLevel, LEVELS, PRIVATE_LEVELS } from "../inputs/machines/levels.js";
import { ACCESS_TYPE_NAMES, type AccessTypeName } from "../policy/access.js";
import { energyResultSchema, trafficSchema } from "./traffic.js";

const count = z.number().nonnegative();
const typeCounts = z.object({ hits: count, misses: count });

export const cacheCountsSchema = z.object({
  accesses: count,
  hits: count,
  misses: count,
  /** Loads and RFOs. */
  demandMisses: count,
  bypasses: count,
  evictions: count,
  /** Demand misses per 1000 instructions; null for an input with no instructions. */
  mpki: count.nullable(),
  byType: z.record(z.enum(ACCESS_TYPE_NAMES), typeCounts),
});
export type CacheCounts = z.infer<typeof cacheCountsSchema>;

export const coreSchema = z.object({
  trace: z.string(),
  instructions: count.nullable(),
  cycles: count.nullable(),
  ipc: count.nullable(),
  llc: cacheCountsSchema,
});
export type CoreMeasurement = z.infer<typeof coreSchema>;

const prefetcherResultSchema = z.object({
  prefetcher: z.string(),
  params: z.record(z.string(), z.unknown()),
  storageBits: count,
  storage: z.array(z.object({ name: z.string(), entries: count, bitsEach: count, bits: count })),
  counters: z.record(z.string(), z.number()),
  series: z.array(z.object({ name: z.string(), points: z.array(z.tuple([z.number(), z.number()])) })),
});

/** Only the exact engine gives these, but for `backInvalidations` and the two on prefetching, which ChampSim gives too. */
const exactFigures = {
  /** The release whose results these are, such as `ChampSim 2026-04`; null for a machine that none can simulate. */
  equals: z.string().nullable().optional(),
  /** On an inclusive machine: the LLC's victims whose private copies had to be removed. */
  backInvalidations: count.optional(),
  /** The mean, in cycles of each level's clock, from a miss that is no prefetch to its fill; null with no such miss. */
  missLatency: z.record(z.enum(LEVELS), count.nullable()).optional(),
  /** `late` are the useful ones that a demand met on their way. */
  prefetches: z
    .record(
      z.enum(LEVELS),
      z.object({ requested: count, issued: count, useful: count, late: count.optional(), useless: count }),
    )
    .optional(),
  /** Those that ran in TypeScript. A private level's is that of one core. */
  prefetchers: z.partialRecord(z.enum(LEVELS), prefetcherResultSchema).optional(),
  branches: z.object({ count, mispredictions: count, mpki: count }).optional(),
  dram: z.object({ readRowHits: count, readRowMisses: count, writeRowHits: count, writeRowMisses: count }).optional(),
};

/** What an engine measured after warm-up. A figure that does not apply is null. */
export const measurementSchema = z.object({
  /** The input's name; for a mix, the names joined by `+`. */
  trace: z.string(),
  /** Which real simulator ran; null on our own engines. */
  host: z.string().nullable(),
  /** The lengths used, for each core. */
  warmupInstructions: count.nullable(),
  simulationInstructions: count.nullable(),
  /** For a mix: the sum over the cores. */
  instructions: count.nullable(),
  /** For a mix: those of the slowest core. */
  cycles: count.nullable(),
  /** For a mix: the sum over the cores. */
  ipc: count.nullable(),
  ipcIsEstimate: z.boolean(),
  /** With an estimated IPC: the mean error of a speed-up on this kind of machine, as a share. */
  speedupError: z.number().optional(),
  llc: cacheCountsSchema,
  /** Each summed over the cores. The exact engine gives them all, and the bridge those that a policy manages. */
  ...byLevel(PRIVATE_LEVELS, () => cacheCountsSchema.optional()),
  ...exactFigures,
  cores: z.array(coreSchema),
  traffic: trafficSchema,
  energy: energyResultSchema,
  warnings: z.array(z.string()),
});

/** What a real simulator printed, and what it was. It is kept beside a result, not in it. */
export interface Transcript {
  output: string;
  simulator: Record<string, unknown>;
}

export type Measurement = z.infer<typeof measurementSchema> & { transcript?: Transcript };

export interface RawCounts {
  /** Both indexed by `AccessType`. */
  hits: ArrayLike<number>;
  misses: ArrayLike<number>;
  bypasses: number;
  evictions: number;
}

/** The one definition of the totals and of MPKI, for every engine. */
export function cacheCounts(
  { hits, misses, bypasses, evictions }: RawCounts,
  instructions: number | null,
): CacheCounts {
  const byType = Object.fromEntries(
    ACCESS_TYPE_NAMES.map((name, type) => [name, { hits: hits[type] ?? 0, misses: misses[type] ?? 0 }]),
  ) as Record<AccessTypeName, { hits: number; misses: number }>;
  const total = (key: "hits" | "misses"): number => Object.values(byType).reduce((sum, each) => sum + each[key], 0);
  const demandMisses = byType.load.misses + byType.rfo.misses;
  return {
    accesses: total("hits") + total("misses"),
    hits: total("hits"),
    misses: total("misses"),
    demandMisses,
    bypasses,
    evictions,
    mpki: instructions ? (1000 * demandMisses) / instructions : null,
    byType,
  };
}
