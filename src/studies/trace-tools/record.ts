import { existsSync } from "node:fs";
import { basename } from "node:path";
import * as z from "zod";
import { writeOutput } from "../../inputs/traces/output-file.js";
import { STANDARD_RECORD_BYTES } from "../../inputs/traces/records.js";
import { type Amount, checkOptions, countOption } from "../../platform/check-options.js";
import { Failure, UsageError } from "../../platform/errors.js";
import { formatCount } from "../../platform/units.js";
import type { WrittenTrace } from "./cut.js";
import { findProgram } from "./recorder/build-tool.js";
import { type Ending, type Request, runTool } from "./recorder/run-tool.js";
import { amount, inStage, name, type ToolOptions, toolSchema } from "./tool-options.js";

export interface RecordOptions extends ToolOptions {
  /** A Linux x86-64 program and its arguments. */
  command: string[];
  /** As for `cutTrace`. Default: `PROGRAM.champsimtrace.xz`, unless that exists. */
  out?: string;
  /** Instructions to run before recording starts. */
  skip?: Amount;
  /** The program is ended once so many are recorded. Default: all, until it ends by itself. */
  instructions?: Amount;
  /** The thread to record, from 1 in order of creation. Default 1. */
  thread?: Amount;
  /** Send the program's standard output to standard error. */
  divertOutput?: boolean;
}

const schema = toolSchema({
  command: z.array(z.string()).min(1),
  out: name.optional(),
  skip: amount,
  instructions: amount,
  thread: amount,
  divertOutput: z.boolean().optional(),
});
const NO_LIMIT = Number.MAX_SAFE_INTEGER;

/** Runs a program under Valgrind and writes its instructions as a standard ChampSim trace. */
export async function recordTrace(options: RecordOptions): Promise<WrittenTrace> {
  checkOptions(schema, options, "recordTrace");
  const { command, signal } = options;
  const [program] = command;
  const out = options.out ?? `${basename(program)}.champsimtrace.xz`;
  const request: Request = {
    command,
    skip: countOption(options.skip, "--skip") ?? 0,
    limit: countOption(options.instructions, "--instructions", 1) ?? NO_LIMIT,
    thread: countOption(options.thread, "--thread", 1) ?? 1,
    divertOutput: options.divertOutput || out === "-",
    signal,
  };
  if (options.out === undefined && existsSync(out)) {
    throw new UsageError(`${out} exists. Choose another name with --out, or give that one to replace it.`);
  }
  if (program.startsWith("-") || !findProgram(program)) {
    throw new Failure(`${program} cannot be run: it was not found, or is not executable. Check its path.`);
  }
  return recordRequest(request, out, { onProgress: inStage("Recording", options).onProgress });
}

interface Recording {
  onProgress?: (fraction: number) => void;
  /** Fail, and write nothing, if the program ends before the request's limit. */
  allOrNothing?: boolean;
}

export async function recordRequest(
  request: Request,
  out: string,
  { onProgress, allOrNothing }: Recording,
): Promise<WrittenTrace> {
  const [program] = request.command;
  let instructions = 0;
  let ending!: Ending;
  async function* all(): AsyncGenerator<Buffer> {
    ending = yield* runTool(request);
  }
  async function* wholeRecords(): AsyncGenerator<Buffer> {
    // A program that is killed may stop the tool in the middle of a record.
    let rest: Buffer = Buffer.alloc(0);
    for await (const chunk of all()) {
      const bytes = rest.length > 0 ? Buffer.concat([rest, chunk]) : chunk;
      const count = Math.floor(bytes.length / STANDARD_RECORD_BYTES);
      rest = bytes.subarray(count * STANDARD_RECORD_BYTES);
      instructions += count;
      if (request.limit !== NO_LIMIT) onProgress?.(instructions / request.limit);
      yield bytes.subarray(0, count * STANDARD_RECORD_BYTES);
    }
    if (instructions === 0) throw new Failure(whyNothing(request, ending));
    if (allOrNothing && instructions < request.limit)
      throw new Failure(
        `After ${formatCount(instructions)} instructions, ${describeEnd(program, ending)} Ask for fewer with --instructions.`,
      );
  }
  await writeOutput(out, wholeRecords(), allOrNothing ? request.limit * STANDARD_RECORD_BYTES : undefined);

  if (ending.killedBy)
    throw new Failure(`${describeEnd(program, ending)}\n${out} holds its ${instructions} instructions until then.`);
  return { version: 1, out, instructions, warnings: warningsOf(request, ending, instructions) };
}

function describeEnd(program: string, { status, killedBy, log }: Ending): string {
  const how = killedBy ? `was killed by ${killedBy}` : `ended with status ${status}`;
  const advice = /unhandled instruction/.test(log) ? " Valgrind runs no AVX-512: build with -mno-avx512f." : "";
  return `${program} ${how}.${advice}${log ? ` Valgrind says:\n${log.split("\n").slice(0, 8).join("\n")}` : ""}`;
}

const childrenAdvice = (forks: number): string =>
  `It started ${forks} other process${forks === 1 ? "" : "es"}, which the trace leaves out: record the one that does the work.`;

function whyNothing({ command: [program], skip, thread }: Request, ending: Ending): string {
  const { threads, skipLeft, forks, status, killedBy } = ending;
  const end = describeEnd(program, ending);
  if (threads === 0) return `Nothing was recorded. ${killedBy ? "" : "It must be an x86-64 program. "}${end}`;
  if (threads < thread) return `Nothing was recorded: ${program} had no thread ${thread}, only ${threads}.`;
  const tooShort = `Nothing was recorded: ${program} ran only ${skip - skipLeft} instructions, and --skip is ${skip}.`;
  return [tooShort, forks > 0 ? childrenAdvice(forks) : [], status === 0 ? [] : end].flat().join(" ");
}

function warningsOf({ command: [program], limit, thread }: Request, ending: Ending, instructions: number): string[] {
  const { status, threads, forks, execs } = ending;
  const isShort = limit !== NO_LIMIT && instructions < limit;
  return [
    status !== 0 && describeEnd(program, ending),
    isShort && `${program} ended after ${instructions} of the ${limit} instructions asked for.`,
    threads > 1 &&
      `${program} had ${threads} threads, and only thread ${thread} is in the trace. --thread picks another.`,
    forks > 0 && childrenAdvice(forks).replace("It", program),
    execs > 0 && `${program} called exec. The counts and the trace run on through it, into the program that it became.`,
  ].filter((warning) => warning !== false);
}
