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
const coresSchema = z.array(z.object({ instructions: z.number(), cycles: z.number() }));
const phasesSchema = z.array(z.object({ roi: z.looseObject({ cores: coresSchema, LLC: cacheSchema }) })).min(1);

function fromJson(output: string): Statistics | undefined {
  const json = /^\[\{.*\}\]/m.exec(output.slice(output.lastIndexOf("ChampSim completed")))?.[0];
  const roi = json === undefined ? undefined : phasesSchema.safeParse(JSON.parse(json)).data?.at(-1)?.roi;
  if (!roi) return undefined;
  const statistics: Statistics = { cores: roi.cores.map((core) => ({ ...core, llc: none() })), caches: {} };
  for (const [name, value] of Object.entries(roi)) {
    const cache = cacheSchema.safeParse(value).data;
    if (!cache) continue;
    statistics.caches[name] = none();
    TYPE_NAMES.forEach((typeName, type) => {
      const { hit, miss } = cache[typeName];
      statistics.cores.forEach(({ llc }, core) => {
        add(statistics.caches[name], type, hit[core], miss[core]);
        if (name === "LLC") add(llc, type, hit[core], miss[core]);
      });
    });
  }
  return statistics;
}

const CORE_LINE = /^CPU \d+ cumm?ulative IPC: \S+ instructions: (\d+) cycles: (\d+)/;
const CACHE_LINE = /^(\S+) (LOAD|RFO|PREFETCH|WRITE|TRANSLATION)(?:BACK)? +ACCESS: +\d+ +HIT: +(\d+) +MISS: +(\d+)/;

function fromText(output: string): Statistics | undefined {
  const start = output.lastIndexOf("Region of Interest Statistics");
  if (start < 0) return undefined;
  const statistics: Statistics = { cores: [], caches: {} };
  for (const line of output.slice(start).split("\n")) {
    const [, instructions, cycles] = CORE_LINE.exec(line) ?? [];
    if (instructions)
      statistics.cores.push({ instructions: Number(instructions), cycles: Number(cycles), llc: none() });
    const [, name, typeName, hits, misses] = CACHE_LINE.exec(line) ?? [];
    const core = statistics.cores.at(-1);
    if (!name || !core) continue;
    const type = (TYPE_NAMES as readonly string[]).indexOf(typeName);
    statistics.caches[name] ??= none();
    add(statistics.caches[name], type, Number(hits), Number(misses));
    if (name === "LLC") add(core.llc, type, Number(hits), Number(misses));
  }
  return statistics.caches.LLC ? statistics : undefined;
}

/** The figures of the measured region, or undefined if the output has none. */
export function readStatistics(output: string): Statistics | undefined {
  return fromJson(output) ?? fromText(output);
}
