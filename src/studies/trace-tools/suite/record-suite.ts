import { existsSync, mkdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { openTraceInput } from "../../../inputs/traces/input.js";
import { instructionCount } from "../../../inputs/traces/records.js";
import { supportsCompression } from "../../../platform/addon/traces.js";
import { type Amount, countOption } from "../../../platform/check-options.js";
import { Failure, messageOf, UsageError } from "../../../platform/errors.js";
import { writeFileAtomically } from "../../../platform/storage/atomic-write.js";
import { didYouMean } from "../../../platform/suggest.js";
import { findValgrind } from "../recorder/build-tool.js";
import { inStage, type ToolOptions } from "../tool-options.js";
import { RECIPES, type Recipe } from "./recipes.js";
import { installedProgram, recordProgram } from "./record-program.js";

const DEFAULT_FOLDER = "open-suite";
const DEFAULT_LENGTH = 200e6;
const STEM = ".champsimtrace";

export interface SuiteEntry {
  name: string;
  /** `kept` is a trace from an earlier call; `missing`, a program that is not installed. */
  status: "recorded" | "kept" | "missing" | "failed";
  packages: string[];
  trace: string | null;
  reason: string | null;
}

export interface SuiteOptions extends ToolOptions {
  /** Default: all. */
  programs?: string[];
  out?: string;
  instructions?: Amount;
  onEntry?: (entry: SuiteEntry) => void;
}

/** What `trace suite --json` prints. */
export interface RecordedSuite {
  version: 1;
  instructions: number;
  /** Null if the folder has no trace. */
  experiment: string | null;
  entries: SuiteEntry[];
}

function recipeNamed(name: string, recipes: Recipe[]): Recipe {
  const recipe = recipes.find((each) => each.name === name.toLowerCase());
  if (recipe) return recipe;
  const names = recipes.map((each) => each.name);
  throw new UsageError(`The suite has no "${name}".${didYouMean(name, names)} It has ${names.join(", ")}.`);
}

/** One experiment gives all its traces the same lengths. */
async function refuseOtherLengths(traces: string[], wanted: number, signal?: AbortSignal): Promise<void> {
  for (const trace of traces) {
    const length = await instructionCount(await openTraceInput(trace, "trace suite"), { signal });
    if (length === wanted) continue;
    throw new UsageError(
      `${trace} has ${length} instructions, not ${wanted}. Resume with --instructions ${length}, or choose another --out.`,
    );
  }
}

function experimentFor(instructions: number): string {
  const warmup = Math.floor(instructions / 4);
  return `version: 1
name: open-suite
traces: "*${STEM}.*"
warmup: ${warmup}
instructions: ${instructions - warmup}
policies: [lru, drrip, ship, hawkeye]
`;
}

/** Records each program that is installed and has no trace yet. One that fails does not stop the others. */
export async function recordSuite(options: SuiteOptions, recipes = RECIPES): Promise<RecordedSuite> {
  const { programs = [], out = DEFAULT_FOLDER, signal, onEntry } = options;
  const instructions = countOption(options.instructions, "--instructions", 1) ?? DEFAULT_LENGTH;
  const chosen = programs.length > 0 ? [...new Set(programs.map((name) => recipeNamed(name, recipes)))] : recipes;
  // Compressing with xz takes many times as long as recording does.
  const suffix = supportsCompression("zstd") ? "zst" : "xz";
  const traceOf = ({ name }: Recipe): string => {
    const fileOf = (ending: string): string => resolve(out, `${name}${STEM}.${ending}`);
    return ["zst", "xz"].map(fileOf).find(existsSync) ?? fileOf(suffix);
  };
  const recorded = (): string[] => recipes.map(traceOf).filter((trace) => existsSync(trace));
  await refuseOtherLengths(recorded(), instructions, signal);
  findValgrind();
  try {
    mkdirSync(out, { recursive: true });
  } catch (error) {
    throw new Failure(`Cannot make the folder ${out}: ${messageOf(error).split(",")[0]}.`);
  }

  async function attempt(recipe: Recipe, stage: string): Promise<Pick<SuiteEntry, "status" | "trace" | "reason">> {
    const trace = traceOf(recipe);
    if (existsSync(trace)) return { status: "kept", trace, reason: null };
    const path = installedProgram(recipe);
    if (path === undefined)
      return { status: "missing", trace: null, reason: `install ${recipe.packages.join(" and ")}.` };
    try {
      await recordProgram(recipe, { path: resolve(path), out: trace, instructions, ...inStage(stage, options) });
      return { status: "recorded", trace, reason: null };
    } catch (error) {
      signal?.throwIfAborted();
      return { status: "failed", trace: null, reason: messageOf(error) };
    }
  }

  const experiment = join(out, "experiment.yaml");
  const entries: SuiteEntry[] = [];
  for (const [index, recipe] of chosen.entries()) {
    const { name, packages } = recipe;
    const entry = { name, packages, ...(await attempt(recipe, `${name} (${index + 1} of ${chosen.length})`)) };
    // It is written with the first trace, and never again, since the user adds policies to it.
    if (recorded().length > 0 && !existsSync(experiment)) writeFileAtomically(experiment, experimentFor(instructions));
    entries.push(entry);
    onEntry?.(entry);
  }
  return { version: 1, instructions, experiment: recorded().length > 0 ? experiment : null, entries };
}
