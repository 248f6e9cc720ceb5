// A timed replay of `ship++` from a cached stream beside the exact engine on the same instructions: CPU time of a call.
//
//   LONG_TRACE   a trace of at least 100M instructions
import { basename } from "node:path";
import { cpuSeconds, median } from "./frame/measure.js";
import type { Row } from "./row.js";
import { library } from "./studies/ordinary-policies.js";

const WHAT = "A replay's speed over the exact engine's, on 100M instructions";

export default async function replayOverExact(): Promise<Row[]> {
  const trace = process.env.LONG_TRACE;
  if (!trace) return [{ what: WHAT, skipped: "set LONG_TRACE" }];
  const options = { inputs: [trace], policies: ["ship++"], warmup: 20e6, instructions: 80e6 };
  // This also fills the stream cache.
  const [{ llc }] = (await library.run(options)).results;
  const replay = await median(3, () => cpuSeconds(() => library.run(options)));
  const exact = await cpuSeconds(() => library.run({ ...options, engine: "exact" }));
  const rate = ((1000 * llc.accesses) / options.instructions).toFixed(1);
  const detail = `${replay.toFixed(2)} s against ${exact.toFixed(1)} s, on ${basename(trace)}: ${rate} LLC accesses a thousand instructions`;
  return [{ what: WHAT, ratio: exact / replay, atLeast: 15, detail }];
}
