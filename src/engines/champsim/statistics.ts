// Reads what a simulator prints at its end.
import * as z from "zod";
import { ACCESS_TYPE_NAMES } from "../../policy/access.js";

/** Both indexed by `AccessType`. */
export interface HitsAndMisses {
  hits: number[];
  misses: number[];
}

export interface CoreStatistics {
  instructions: number;
  cycles: number;
  llc: HitsAndMisses;
}

export interface Statistics {
  cores: CoreStatistics[];
  /** Every cache by its name, summed over the cores. The CRC2 kit prints only its LLC. */
  caches: Record<string, HitsAndMisses>;
}

const TYPE_NAMES = ["LOAD", "RFO", "PREFETCH", "WRITE", "TRANSLATION"] as const;

const none = (): HitsAndMisses => ({ hits: ACCESS_TYPE_NAMES.map(() => 0), misses: ACCESS_TYPE_NAMES.map(() => 0) });

function add(total: HitsAndMisses, type: number, hits: number, misses: number): void {
  total.hits[type] += hits;
  total.misses[type] += misses;
}

const perCore = z.object({ hit: z.array(z.number()), miss: z.array(z.number()) });
const cacheSchema = z.object(Object.fromEntries(TYPE_NAMES.map((name) => [name, perCore])));
const phasesSchema = z.array(z.object({ roi: z.looseObject({ LLC: cacheSchema }) })).min(1);

const CORE_LINE = /^CPU (\d+) cumm?ulative IPC: \S+ instructions: (\d+) cycles: (\d+)/;
const CACHE_LINE = /^(\S+) (LOAD|RFO|PREFETCH|WRITE|TRANSLATION)(?:BACK)? +ACCESS: +\d+ +HIT: +(\d+) +MISS: +(\d+)/;

type CountVisitor = (cache: string, core: number, type: number, hits: number, misses: number) => void;

function readJsonCounts(json: string, visit: CountVisitor): void {
  for (const [name, value] of Object.entries(phasesSchema.safeParse(JSON.parse(json)).data?.at(-1)?.roi ?? {})) {
    const cache = cacheSchema.safeParse(value).data;
    if (!cache) continue;
    for (const [type, typeName] of TYPE_NAMES.entries()) {
      const { hit, miss } = cache[typeName];
      for (const [core, hits] of hit.entries()) visit(name, core, type, hits, miss[core]);
    }
  }
}

/** In text, each core's line is followed by its counts. */
function readTextCounts(lines: string[], visit: CountVisitor): void {
  let core = 0;
  for (const line of lines) {
    core = Number(CORE_LINE.exec(line)?.[1] ?? core);
    const [, name, typeName, hits, misses] = CACHE_LINE.exec(line) ?? [];
    if (name) visit(name, core, (TYPE_NAMES as readonly string[]).indexOf(typeName), Number(hits), Number(misses));
  }
}

/** The figures of the measured region, or undefined if the output has none. */
export function readStatistics(output: string): Statistics | undefined {
  const start = output.lastIndexOf("Region of Interest Statistics");
  if (start < 0) return undefined;
  const lines = output.slice(start).split("\n");
  const statistics: Statistics = { cores: [], caches: {} };
  // Always from the text, which names each core: master's JSON lists them unnamed, and from the last to the first.
  for (const line of lines) {
    const [, core, instructions, cycles] = CORE_LINE.exec(line)?.map(Number) ?? [];
    if (core !== undefined) statistics.cores[core] = { instructions, cycles, llc: none() };
  }
  const visit: CountVisitor = (cache, core, type, hits, misses) => {
    statistics.caches[cache] ??= none();
    add(statistics.caches[cache], type, hits, misses);
    if (cache === "LLC" && core in statistics.cores) add(statistics.cores[core].llc, type, hits, misses);
  };
  const json = lines.findLast((line) => /^\[\{.*\}\]$/.test(line));
  if (json === undefined) readTextCounts(lines, visit);
  else readJsonCounts(json, visit);
  return statistics.caches.LLC ? statistics : undefined;
}
