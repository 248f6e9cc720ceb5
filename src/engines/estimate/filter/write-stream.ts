import type { StreamFile } from "../../../inputs/streams/format.js";
import { StreamWriter, type WriteOptions } from "../../../inputs/streams/stream-writer.js";
import type { Extent, FilterStep } from "../../../platform/addon/hierarchy.js";

/** Writes all that a filter's steps give. */
export async function writeStream(
  path: string,
  next: () => Promise<FilterStep>,
  extent: Extent,
  options: WriteOptions,
): Promise<StreamFile> {
  const writer = new StreamWriter(path);
  try {
    options.onWriter?.(writer);
    for (let step = next(); ; ) {
      const { records, done, instructions, traceLength, progress } = await step;
      options.signal?.throwIfAborted();
      if (!done) {
        // The next step runs while this one is written, and nobody awaits it if that fails.
        step = next();
        step.catch(() => {});
      }
      writer.append(new Int32Array(records));
      if (done) return writer.finish({ origin: "trace", instructions, traceLength });
      options.onProgress?.(Math.max(instructions / extent.atMost, extent.atLeast < extent.atMost ? progress : 0));
    }
  } finally {
    writer.abandon();
  }
}
