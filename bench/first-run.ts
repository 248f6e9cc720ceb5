// A first run, with an empty cache, against decompressing the same trace to nowhere. Wall time.
import { basename, join } from "node:path";
import { COMMAND, inScratch, median, plainEnv, speedTrace, wallSeconds } from "./frame/measure.js";
import type { Row } from "./row.js";

export default async function firstRun(): Promise<Row[]> {
  const xz = await median(3, () => wallSeconds("xz", ["-dc", speedTrace]));
  const ours = await median(3, () =>
    inScratch((folder) =>
      wallSeconds(
        process.execPath,
        [COMMAND, "run", speedTrace],
        plainEnv({ CHAMPSIM_TS_CACHE: join(folder, "cache") }),
      ),
    ),
  );
  const detail = `${ours.toFixed(2)} s over ${xz.toFixed(2)} s, on ${basename(speedTrace)}`;
  return [{ what: "First run, over `xz -dc`", ratio: ours / xz, atMost: 1.3, detail }];
}
