import type { Context } from "champsim-ts";
import { LineTable } from "../../src/policy/lines.js";
import { GlibcRandom } from "../../src/policy/random.js";
import { ReportLog } from "../../src/policy/report.js";
import { type Geometry, settingOf } from "../../src/policy/setting.js";
import { Guard } from "../../src/policy/state/guard.js";
import { StateLedger } from "../../src/policy/state/ledger.js";

/** What a policy would be given, with the traps of `--check`, for testing one of its parts alone. */
export function contextFor(geometry: Geometry) {
  const setting = settingOf(geometry);
  const log = new ReportLog();
  const context = {
    ...setting,
    state: new StateLedger(setting.cache, new Guard()).scope(""),
    lines: new LineTable(setting.cache),
    random: new GlibcRandom(1),
    report: log.scope(""),
    require(condition: boolean, reason: string) {
      if (!condition) throw new Error(reason);
    },
  };
  return { ...(context as unknown as Context), log };
}
