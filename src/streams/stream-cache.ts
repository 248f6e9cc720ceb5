// The folder of streams that can be rebuilt. An entry appears by a rename, whole, so processes need no lock: two
// that fill one entry at once write the same bytes.
import { createHash } from "node:crypto";
import { readdirSync, rmSync, statSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { Failure } from "../errors.js";
import { cacheFolder } from "../storage/cache-folder.js";
import { parseBytes } from "../units.js";
import { STREAM_VERSION, type StreamFile } from "./format.js";
import { checkStream } from "./stream-reader.js";

const DEFAULT_LIMIT = "10GB";
/** A file that is being filled changes every few seconds: one this old was left by a killed process. */
const ORPHAN_MS = 10 * 60 * 1000;

export interface CacheEntry {
  path: string;
  bytes: number;
  /** In milliseconds since 1970. */
  usedAt: number;
}

export function streamCacheLimit(): number {
  return parseBytes(process.env.CHAMPSIM_TS_CACHE_LIMIT || DEFAULT_LIMIT, "CHAMPSIM_TS_CACHE_LIMIT");
}

function filesEndingIn(suffix: string): CacheEntry[] {
  const folder = cacheFolder("streams");
  return readdirSync(folder).flatMap((name) => {
    const path = join(folder, name);
    const status = name.endsWith(suffix) ? statSync(path, { throwIfNoEntry: false }) : undefined;
    return status ? [{ path, bytes: status.size, usedAt: status.mtimeMs }] : [];
  });
}

/** The least recently used first. */
export const cachedStreams = (): CacheEntry[] => filesEndingIn(".stream").sort((a, b) => a.usedAt - b.usedAt);

function trim(limit: number, spared: string): void {
  for (const { path, usedAt } of filesEndingIn(".tmp"))
    if (Date.now() - usedAt > ORPHAN_MS) rmSync(path, { force: true });
  const entries = cachedStreams();
  let total = entries.reduce((sum, { bytes }) => sum + bytes, 0);
  for (const { path, bytes } of entries) {
    if (total <= limit || path === spared) continue;
    rmSync(path, { force: true });
    total -= bytes;
  }
}

function markUsed(path: string): void {
  try {
    utimesSync(path, new Date(), new Date());
  } catch {
    // Another user's entry can be read all the same.
  }
}

async function findOrFill(
  path: string,
  fill: (path: string) => Promise<StreamFile>,
  signal?: AbortSignal,
): Promise<StreamFile> {
  const limit = streamCacheLimit();
  try {
    const stream = await checkStream(path, path, signal);
    markUsed(path);
    return stream;
  } catch (error) {
    // Missing or damaged: it is built again.
    if (!(error instanceof Failure)) throw error;
  }
  const stream = await fill(path);
  trim(limit, path);
  return stream;
}

/** The stream that `key` names. Unless the cache has it whole, `fill` writes it at the path that it is given. */
export function cachedStream(
  key: unknown,
  fill: (path: string) => Promise<StreamFile>,
  signal?: AbortSignal,
): Promise<StreamFile> {
  const name = createHash("sha256")
    .update(JSON.stringify([STREAM_VERSION, key]))
    .digest("hex")
    .slice(0, 32);
  return findOrFill(join(cacheFolder("streams"), `${name}.stream`), fill, signal);
}
