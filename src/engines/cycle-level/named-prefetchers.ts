// The prefetchers that a machine names and that run in TypeScript.
import { dirname } from "node:path";
import * as z from "zod";
import { cacheAt } from "../../inputs/machines/champsim/resolve.js";
import { CHAMPSIM_KEYS, LEVELS, type Level } from "../../inputs/machines/levels.js";
import { LINE_BYTES, prefetcherAt } from "../../inputs/machines/machine.js";
import { isOurPrefetcher } from "../../inputs/machines/prefetchers.js";
import type { Resolution } from "../../inputs/machines/resolve-machine.js";
import { contentHash } from "../../inputs/traces/content-hash.js";
import type { PolicySpec } from "../../loader/policy-spec.js";
import { type PreparedPrefetcher, prefetcherDigest, preparePrefetcher } from "../../loader/prefetcher.js";
import { isFile } from "../../loader/prepare-policy.js";
import { Failure, UsageError } from "../../platform/errors.js";
import { type MemoryRate, memoryRate } from "./memory-load.js";
import { located, specSchema } from "./other-policies.js";

/** Both simulators have these in C++, which they run unless a parameter is given. */
export const NATIVE_PREFETCHERS = ["next_line", "ip_stride"];
/** Several ChampSims have modules of these names, and they differ. */
const FROM_DPC4 = ["berti", "ipcp", "pythia"];

/** Plain data, with absolute paths. */
export const namedPrefetchersSchema = z.object({
  /** The machine's file or name, for messages. */
  source: z.string(),
  isConfig: z.boolean(),
  specs: z.partialRecord(z.enum(LEVELS), specSchema),
  memory: z.object({ cyclesPerLine: z.number(), window: z.number() }),
});
export type NamedPrefetchers = z.infer<typeof namedPrefetchersSchema>;

/** Ready to hand to a task. */
export interface Prefetchers {
  byLevel: Partial<Record<Level, PreparedPrefetcher>>;
  memory: MemoryRate;
}

function specAt({ machine, resolvedConfig }: Resolution, level: Level): PolicySpec | undefined {
  if (resolvedConfig) {
    const [name, another] = cacheAt(resolvedConfig.machine, level, 0).prefetchers;
    return name && !another && !NATIVE_PREFETCHERS.includes(name) && isOurPrefetcher(name) ? name : undefined;
  }
  const spec = prefetcherAt(machine, level);
  if (typeof spec === "object") return { policy: spec.prefetcher, params: spec.params };
  return spec === undefined || NATIVE_PREFETCHERS.includes(spec.replace("-", "_")) ? undefined : spec;
}

/** Undefined if the machine names none. */
export function namedPrefetchers(resolution: Resolution): NamedPrefetchers | undefined {
  const { machine, file, champsimConfig } = resolution;
  const specs = LEVELS.flatMap((level) => {
    const spec = specAt(resolution, level);
    return spec ? [[level, located(spec, dirname(file ?? "."))]] : [];
  });
  if (specs.length === 0) return undefined;
  return {
    source: file ?? machine.name,
    isConfig: champsimConfig !== undefined,
    specs: Object.fromEntries(specs),
    memory: memoryRate(machine.core.megahertz, machine.memory, LINE_BYTES),
  };
}

interface Prepared {
  prefetchers: Prefetchers | undefined;
  /** The user's, absolute. */
  files: string[];
  /** Of the code and the parameters, by content, wherever their files lie. */
  digests: string[];
  warnings: string[];
}

export async function preparePrefetchers(named: NamedPrefetchers | undefined): Promise<Prepared> {
  const prepared: Prepared = { prefetchers: undefined, files: [], digests: [], warnings: [] };
  if (!named) return prepared;
  prepared.prefetchers = { byLevel: {}, memory: named.memory };
  for (const level of LEVELS) {
    const spec = named.specs[level];
    if (spec === undefined) continue;
    const field = `${named.source}: ${named.isConfig ? CHAMPSIM_KEYS[level] : level}.prefetcher`;
    const prefetcher = await preparePrefetcher(spec).catch((error: unknown) => {
      throw error instanceof Failure ? new UsageError(`${field}: ${error.message}`) : error;
    });
    const { source, params } = prefetcher;
    const data = Object.values(params).filter((value) => typeof value === "string" && isFile(value)) as string[];
    const values = Object.values(params).map((value) =>
      data.includes(value as string) ? contentHash({ path: value as string }) : value,
    );
    const content = [Object.keys(params), await Promise.all(values), await prefetcherDigest(prefetcher)];
    prepared.prefetchers.byLevel[level] = prefetcher;
    prepared.files.push(...data, ...(typeof source === "string" ? [] : source.inputs));
    prepared.digests.push(`${level} prefetcher ${JSON.stringify(content)}`);
    if (named.isConfig && typeof source === "string" && FROM_DPC4.includes(source)) {
      prepared.warnings.push(`${field} runs a port of DPC4's "${source}". Other modules of that name differ from it.`);
    }
  }
  return prepared;
}
