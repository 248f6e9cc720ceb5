import { existsSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { writeFileAtomically } from "../../src/platform/storage/atomic-write.js";
import type { Result } from "../../src/run/result.js";

/** Without the sample, in the order of their names. */
export const tracesIn = (folder: string): string[] =>
  readdirSync(folder)
    .filter((file) => file.includes(".champsimtrace") && !file.startsWith("sample."))
    .sort()
    .map((file) => join(folder, file));

/** Reads the results from `file` if it exists, and otherwise makes and keeps them there. */
export async function keptResults(file: string, make: () => Promise<Result[]>): Promise<Result[]> {
  if (existsSync(file)) return JSON.parse(readFileSync(file, "utf8")) as Result[];
  const results = await make();
  mkdirSync(dirname(file), { recursive: true });
  writeFileAtomically(file, JSON.stringify(results));
  return results;
}

export function printTable(rows: (string | null)[][]): void {
  const line = (cells: (string | null)[]): string => `| ${cells.map((cell) => cell ?? "-").join(" | ")} |`;
  console.log([line(rows[0]), `${"|---".repeat(rows[0].length)}|`, ...rows.slice(1).map(line), ""].join("\n"));
}

export const signed = (ratio: number): string => `${ratio >= 1 ? "+" : ""}${(100 * (ratio - 1)).toFixed(1)}%`;
