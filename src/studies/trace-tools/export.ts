import { setImmediate as nextTurn } from "node:timers/promises";
import * as z from "zod";
import { type AccessBatch, planAccesses, readAccesses } from "../../engines/estimate/accesses.js";
import { coreOf } from "../../inputs/streams/record.js";
import { openInput, openTraceInput } from "../../inputs/traces/input.js";
import { refuseToOverwrite, writeOutput } from "../../inputs/traces/output-file.js";
import { type Amount, checkOptions, countOption } from "../../platform/check-options.js";
import { ACCESS_TYPE_NAMES } from "../../policy/access.js";
import { amount, inStage, name, type ToolOptions, toolSchema } from "./tool-options.js";

export interface ExportOptions extends ToolOptions {
  input: string;
  /** As for `cutTrace`. */
  out: string;
  /** Its private caches and page mapping decide what reaches the LLC. */
  machine?: string;
  /** With a prefetcher, the LLC's size does too. */
  llc?: string;
  /** Of an instruction trace: leave out the accesses of so many first instructions, which warm the private caches. */
  skip?: Amount;
  instructions?: Amount;
  /** Add the columns `instruction` and `core`. */
  details?: boolean;
}

export interface ExportedStream {
  version: 1;
  out: string;
  accesses: number;
  warnings: string[];
}

const schema = toolSchema({
  input: name,
  out: name,
  machine: name.optional(),
  llc: name.optional(),
  skip: amount,
  instructions: amount,
  details: z.boolean().optional(),
});

/** Writes the accesses that reach the LLC as CSV, which is itself an input. */
export async function exportStream(options: ExportOptions): Promise<ExportedStream> {
  checkOptions(schema, options, "exportStream");
  const { input, out, machine, llc, details = false } = options;
  const skip = countOption(options.skip, "--skip");
  const instructions = countOption(options.instructions, "--instructions", 1);
  const { kind, path } = await (skip === undefined && instructions === undefined
    ? openInput(input)
    : openTraceInput(input, "--skip or --instructions"));
  refuseToOverwrite(path, out);
  const window = kind === "trace" ? { warmup: skip ?? 0, instructions } : {};

  const written: ExportedStream = { version: 1, out, accesses: 0, warnings: [] };
  async function* lines(): AsyncGenerator<Buffer> {
    const plan = await planAccesses(input, { machine, llc, ...window, ...inStage("Reading", options) });
    written.warnings = plan.warnings;
    const { onProgress, signal } = inStage("Writing", options);
    yield Buffer.from(details ? "pc,address,type,instruction,core\n" : "pc,address,type\n");
    for (const batch of readAccesses(plan)) {
      if (batch.measured || kind !== "trace") {
        yield csvOf(batch, details);
        written.accesses += batch.count;
      }
      onProgress?.(batch.progress);
      await nextTurn();
      signal?.throwIfAborted();
    }
  }
  await writeOutput(out, lines());
  return written;
}

const HEX_DIGITS = Buffer.from("0123456789abcdef");
const LONGEST_ROW = 72;

/** Writes bytes, not strings, since an official trace gives up to a hundred million rows. */
function csvOf(batch: AccessBatch, details: boolean): Buffer {
  const bytes = Buffer.allocUnsafe(batch.count * LONGEST_ROW);
  let end = 0;
  const text = (ascii: string): void => {
    for (let index = 0; index < ascii.length; index++) bytes[end++] = ascii.charCodeAt(index);
  };
  const digits = (half: number, count: number): void => {
    for (let shift = 4 * count - 4; shift >= 0; shift -= 4) bytes[end++] = HEX_DIGITS[(half >>> shift) & 15];
  };
  const hex = (high: number, low: number): void => {
    text("0x");
    digits(high, 8 - (Math.clz32(high) >> 2));
    digits(low, high === 0 ? 8 - (Math.clz32(low | 1) >> 2) : 8);
    text(",");
  };
  for (let row = 0; row < batch.count; row++) {
    hex(batch.pcHigh[row], batch.pcLow[row]);
    hex(batch.addressHigh[row], batch.addressLow[row]);
    text(ACCESS_TYPE_NAMES[batch.type[row]]);
    if (details) text(`,${batch.instruction[row] < 0 ? "" : batch.instruction[row]},${coreOf(batch.flags[row])}`);
    text("\n");
  }
  return bytes.subarray(0, end);
}
