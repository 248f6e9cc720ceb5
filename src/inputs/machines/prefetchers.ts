// How a machine names a prefetcher.
import * as z from "zod";
import { modulesIn } from "../../platform/package-root.js";
import { didYouMean } from "../../platform/suggest.js";

/** Our first machine files' only ones. They need no clock, and an older ChampSim has a stand-in for each. */
export const PREFETCHERS = ["none", "next-line", "ip-stride", "stream", "vldp"] as const;
export type PrefetcherName = (typeof PREFETCHERS)[number];

export const isEstimated = (spec: unknown): spec is PrefetcherName => PREFETCHERS.some((name) => name === spec);

/** Letter case does not count, and a hyphen is an underscore. */
const plain = (name: string): string => name.toLowerCase().replaceAll("-", "_");

/** A built-in prefetcher is a file in src/prefetchers/, named after it. */
export function builtInPrefetcher(typed: string): string | undefined {
  return modulesIn("prefetchers").find((name) => plain(name) === plain(typed));
}

const targetOf = (spec: string): string => spec.split(/:[\w.-]+=/)[0];

/** Whether it names a built-in prefetcher or a script. */
export const isOurPrefetcher = (spec: string): boolean =>
  /\.[cm]?[jt]s$/.test(targetOf(spec)) || builtInPrefetcher(targetOf(spec)) !== undefined;

export function unknownPrefetcher(spec: string): string {
  const names = modulesIn("prefetchers");
  return (
    `there is no such prefetcher.${didYouMean(targetOf(spec), names)} Give none, ${names.join(", ")}, or a file ` +
    "that ends in .ts or .js, with any parameters as name:degree=2"
  );
}

const text = z
  .string()
  .overwrite((spec) => PREFETCHERS.find((name) => plain(name) === plain(spec)) ?? (spec === "no" ? "none" : spec))
  .refine((spec) => isEstimated(spec) || isOurPrefetcher(spec), {
    error: ({ input }) => unknownPrefetcher(String(input)),
  });

export const prefetcherSchema = z.union(
  [text, z.strictObject({ prefetcher: text, params: z.record(z.string(), z.unknown()).optional() })],
  "expected a prefetcher, such as none, stream:degree=2 or ./mine.ts",
);
export type PrefetcherSpec = z.infer<typeof prefetcherSchema>;

export const prefetcherLabel = (spec: PrefetcherSpec): string => (typeof spec === "string" ? spec : spec.prefetcher);
