import { closeSync, mkdirSync, openSync, realpathSync, renameSync, rmSync, statSync } from "node:fs";
import { dirname, extname } from "node:path";
import { pipeline } from "node:stream/promises";
import { type Compression, openWriter } from "../../platform/addon/traces.js";
import { Failure, messageOf, UsageError } from "../../platform/errors.js";
import { temporarySibling } from "../../platform/storage/atomic-write.js";

/** ChampSim, too, goes by the suffix. */
const COMPRESSIONS: Readonly<Record<string, Compression>> = {
  ".xz": "xz",
  ".gz": "gzip",
  ".bz2": "bzip2",
  ".zst": "zstd",
};

export function refuseToOverwrite(input: string, out: string): void {
  const [source, target] = [input, out].map((path) => writing(out, () => statSync(path, { throwIfNoEntry: false })));
  if (source && target && source.dev === target.dev && source.ino === target.ino) {
    throw new UsageError(`--out ${out} is the input itself. Choose another name.`);
  }
}

function writing<Result>(out: string, step: () => Result): Result {
  try {
    return step();
  } catch (error) {
    throw new Failure(`Cannot write ${out}: ${messageOf(error).split(",")[0]}.`);
  }
}

/**
 * Writes `chunks` to `out`, compressed as its suffix says; `-` is standard output. The file appears only when it is
 * whole. The first chunk is not asked for until the file is known to be writable. Give `size` only if the chunks
 * come to exactly that, or throw: it spares the readers of a zstd file a pass to count its records.
 */
export async function writeOutput(out: string, chunks: AsyncIterable<Uint8Array>, size?: number): Promise<void> {
  if (out === "-") {
    return pipeline(chunks, process.stdout, { end: false }).catch((error: NodeJS.ErrnoException) => {
      if (error.code !== "EPIPE") throw error;
    });
  }
  const existing = writing(out, () => statSync(out, { throwIfNoEntry: false }));
  if (existing?.isDirectory()) throw new UsageError(`--out ${out} is a folder. Give the name of a file.`);
  // A device or a named pipe must be written to, not replaced.
  if (existing && !existing.isFile()) return compressInto(out, out, chunks, size);

  const target = existing ? realpathSync(out) : out;
  const temporary = temporarySibling(target);
  writing(out, () => mkdirSync(dirname(target), { recursive: true }));
  try {
    await compressInto(temporary, out, chunks, size);
    writing(out, () => renameSync(temporary, target));
  } finally {
    rmSync(temporary, { force: true });
  }
}

async function compressInto(
  path: string,
  out: string,
  chunks: AsyncIterable<Uint8Array>,
  size?: number,
): Promise<void> {
  const descriptor = writing(out, () => openSync(path, "w"));
  try {
    const writer = openWriter(descriptor, COMPRESSIONS[extname(out).toLowerCase()] ?? "none");
    try {
      if (size !== undefined) writer.expect(size);
      for await (const chunk of chunks) writer.write(chunk);
      writer.finish();
    } finally {
      writer.close();
    }
  } finally {
    closeSync(descriptor);
  }
}
