import { Failure, messageOf } from "../errors.js";
import { addonPart } from "./addon.js";

export type Compression = "none" | "xz" | "gzip" | "bzip2" | "zstd";
export type Layout = "standard" | "cloudsuite" | "dpc2";

/** A file's content, decompressed. */
export interface ByteReader {
  compression(): Compression;
  /** Throws if the container shows, without decompressing, that the file is truncated. */
  examine(): void;
  /** Fills `buffer` unless the content ends first, and returns the number of bytes. */
  read(buffer: Uint8Array): number;
  close(): void;
}

export type BranchKind =
  "conditional" | "directJump" | "indirectJump" | "directCall" | "indirectCall" | "return" | "other";

export type Census = Record<
  BranchKind | "loads" | "stores" | "taken" | "codeLines" | "dataLines" | "dataPages",
  number
>;

/** An instruction trace. `skip`, `read` and `count` each take one batch of records, which is empty at the end. */
export interface TraceReader {
  layout(): Layout;
  /** The number of records, if the container states it. */
  length(): number | null;
  progress(): number;
  skip(limit: number): number;
  /** Gives standard records, or CloudSuite ones as they are if `keepCloudSuite`. */
  read(limit: number, keepCloudSuite: boolean): Buffer;
  /** Adds the batch to the census. */
  count(): number;
  census(): Census;
  close(): void;
}

export interface ByteWriter {
  /** Before the first write: exactly so many bytes will come. A zstd file then states its length. */
  expect(bytes: number): void;
  write(bytes: Uint8Array): void;
  finish(): void;
  /** Frees the compressor. The file stays open. */
  close(): void;
}

interface Exports {
  supports(compression: Compression): boolean;
  Bytes: new (path: string) => ByteReader;
  Records: new (path: string) => TraceReader;
  Writer: new (descriptor: number, compression: Compression) => ByteWriter;
}

const part = (): Exports => addonPart<Exports>("traces");

function asFailure<Result>(call: () => Result): Result {
  try {
    return call();
  } catch (error) {
    throw new Failure(messageOf(error));
  }
}

/** The native side words its errors for the user, so they only need to become `Failure`s. */
function opened<Native extends object>(open: () => Native): Native {
  return new Proxy(asFailure(open), {
    get:
      (native, name) =>
      (...args: unknown[]) =>
        asFailure(() => Reflect.apply(Reflect.get(native, name) as () => unknown, native, args)),
  });
}

export const openBytes = (path: string): ByteReader => opened(() => new (part().Bytes)(path));
export const openRecords = (path: string): TraceReader => opened(() => new (part().Records)(path));
export const openWriter = (descriptor: number, compression: Compression): ByteWriter =>
  opened(() => new (part().Writer)(descriptor, compression));

/** Whether the addon was built with this format's library. */
export const supportsCompression = (compression: Compression): boolean => part().supports(compression);
