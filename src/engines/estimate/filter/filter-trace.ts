// From an instruction trace to the stream of requests that leave one core's private caches.

import type { StreamFile } from "../../../inputs/streams/format.js";
import { cachedStream } from "../../../inputs/streams/stream-cache.js";
import type { WriteOptions } from "../../../inputs/streams/stream-writer.js";
import { contentHash } from "../../../inputs/traces/content-hash.js";
import type { TraceInput } from "../../../inputs/traces/input.js";
import { type Extent, openFilter } from "../../../platform/addon/hierarchy.js";
import { revisionOf } from "../../../platform/revision.js";
import { runTask } from "../../../platform/tasks/run-task.js";
import type guided from "./guided.task.js";
import type { FilterRecipe } from "./settings.js";
import { writeStream } from "./write-stream.js";

async function runFilter(
  trace: string,
  { settings, guide }: FilterRecipe,
  extent: Extent,
  path: string,
  options: WriteOptions,
): Promise<StreamFile> {
  if (guide?.prefetchers) {
    const { signal, onProgress } = options;
    const prefetchers = Object.values(guide.prefetchers.byLevel);
    const subject = `Prefetcher ${prefetchers.map(({ label }) => `"${label}"`).join(" or ")}`;
    const ownMemory = prefetchers.some(({ source }) => typeof source !== "string");
    const request = { trace, settings, guide, extent, path };
    return runTask<typeof guided>("engines/estimate/filter/guided", request, {
      subject,
      signal,
      onProgress,
      ownMemory,
    });
  }
  const filter = openFilter(trace, { ...settings, guide: guide?.settings }, extent);
  try {
    return await writeStream(path, filter.step, extent, options);
  } finally {
    filter.close();
  }
}

export async function filterTrace(
  trace: TraceInput,
  recipe: FilterRecipe,
  extent: Extent,
  options: WriteOptions = {},
): Promise<StreamFile> {
  const key = [revisionOf("builtin"), await contentHash(trace), recipe.key, extent];
  const fill = (path: string): Promise<StreamFile> => runFilter(trace.path, recipe, extent, path, options);
  const stream = await cachedStream(key, fill, options.signal);
  options.onProgress?.(1);
  return stream;
}
