import { closeSync, existsSync, mkdtempSync, openSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { Failure } from "../../../platform/errors.js";
import { GlibcRandom } from "../../../policy/random.js";
import { recordRequest } from "../record.js";
import { findProgram } from "../recorder/build-tool.js";
import type { Recipe } from "./recipes.js";

/** The user's locale and start-up files would change what runs, and the recorder follows one thread. */
const ENVIRONMENT = { LC_ALL: "C", HOME: ".", OMP_NUM_THREADS: "1", PERL_HASH_SEED: "1" };
const LINES_SHOWN = 5;

/** The recipe's program, if all that it needs is installed. */
export function installedProgram({ program, needs = [] }: Recipe): string | undefined {
  // Debian's games are not on every PATH.
  const path = findProgram(program) ?? findProgram(`/usr/games/${program}`);
  if (path === undefined) return undefined;
  const prefixes = [dirname(dirname(path)), "/usr"];
  return needs.every((file) => prefixes.some((prefix) => existsSync(join(prefix, file)))) ? path : undefined;
}

export function writeInputs({ inputs }: Recipe, folder: string): void {
  for (const [index, [name, input]] of Object.entries(inputs).entries()) {
    const pieces = typeof input === "string" ? [input] : [...input(new GlibcRandom(1 + index))];
    writeFileSync(join(folder, name), Buffer.concat(pieces.map((piece) => Buffer.from(piece))));
  }
}

interface Recording {
  /** Absolute, as is `out`. */
  path: string;
  out: string;
  instructions: number;
  signal?: AbortSignal;
  onProgress?: (fraction: number) => void;
}

/** `out` appears only if it has all the instructions. */
export async function recordProgram(
  recipe: Recipe,
  { path, out, instructions, signal, onProgress }: Recording,
): Promise<void> {
  const folder = mkdtempSync(join(dirname(out), `.${recipe.name}-`));
  const streams: (number | "ignore")[] = [];
  try {
    writeInputs(recipe, folder);
    const [partial, log] = [join(folder, basename(out)), join(folder, "stderr")];
    streams.push(
      "stdin" in recipe.inputs ? openSync(join(folder, "stdin"), "r") : "ignore",
      "ignore",
      openSync(log, "w"),
    );
    const { PATH, LD_LIBRARY_PATH } = process.env;
    const surroundings = { folder, streams, environment: { PATH, LD_LIBRARY_PATH, ...ENVIRONMENT } };
    const request = { command: recipe.command(path, folder), skip: recipe.skip, limit: instructions, thread: 1 };
    const withLog = (message: string): Failure =>
      new Failure([message, ...readFileSync(log, "utf8").split("\n").filter(Boolean).slice(-LINES_SHOWN)].join("\n  "));
    await recordRequest({ ...request, divertOutput: false, signal, surroundings }, partial, {
      onProgress,
      allOrNothing: true,
    }).catch((error: unknown) => Promise.reject(error instanceof Failure ? withLog(error.message) : error));
    renameSync(partial, out);
  } finally {
    for (const stream of streams) if (stream !== "ignore") closeSync(stream);
    rmSync(folder, { recursive: true, force: true });
  }
}
