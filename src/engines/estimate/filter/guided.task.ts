// A filter whose guide has TypeScript prefetchers runs as a task, since they may be the user's code.
import type { StreamFile } from "../../../inputs/streams/format.js";
import { type Extent, type FilterSettings, openFilter } from "../../../platform/addon/hierarchy.js";
import type { TaskContext } from "../../../platform/tasks/task.js";
import type { Prefetchers } from "../../cycle-level/named-prefetchers.js";
import { NAME_LENGTH } from "../../cycle-level/prefetch-exchange.js";
import { Prefetching } from "../../cycle-level/prefetching.js";
import type { Guide } from "./guide.js";
import { writeStream } from "./write-stream.js";

interface Request {
  trace: string;
  settings: FilterSettings;
  guide: Guide;
  extent: Extent;
  path: string;
}

export default async function guided(request: Request, context: TaskContext): Promise<StreamFile> {
  const { trace, settings, guide, extent, path } = request;
  const prefetching = await Prefetching.load(guide.prefetchers as Prefetchers, {}, context);
  const filter = openFilter(trace, { ...settings, guide: guide.settings }, extent);
  try {
    const levels = Object.entries(guide.levels);
    const serve = prefetching.connect(
      filter.notices,
      1,
      (site) => levels.find(([name]) => name.slice(0, NAME_LENGTH) === site)?.[1],
    );
    return await writeStream(path, async () => filter.stepHere(serve), extent, {
      onWriter: ({ temporaryPath }) => context.removeOnEnd(temporaryPath),
      onProgress: (share) => context.progress(share),
    });
  } finally {
    filter.close();
  }
}
