// Needs CHAMPSIM_BIN: ChampSim 2026-04, built after a plain `champsim-ts setup`. Each run draws new cases, and
// FIRST_SEED repeats them.
import { expect, test } from "vitest";
import { run } from "../../../src/index.js";
import { scratchFile } from "../../support/files.js";
import { traceFile } from "./cases.js";
import { chance } from "./chance.js";
import { syntheticTrace } from "./synthetic-trace.js";

const champsim = process.env.CHAMPSIM_BIN;
const first = Number(process.env.FIRST_SEED ?? Date.now() % 1e7);

test.skipIf(!champsim).each(Array.from({ length: 8 }, (_, index) => first + index))(
  "case %i has the bridge's result",
  async (seed) => {
    const { pick, between, power, percent } = chance(seed);
    const level = percent(50) ? pick("l2", "l1d", "l1i", "stlb") : "llc";
    const inclusion = pick("non-inclusive", "inclusive", level === "llc" ? "exclusive-llc" : "inclusive");
    const l2 = inclusion !== "exclusive-llc" && percent(30) ? { replacement: "srrip" } : {};
    const atLlc = ["drrip", "ship++", "hawkeye", "mockingjay", "obm", "rlr", "pdp", "qbs", "eci"];
    const options = {
      inputs: [traceFile(syntheticTrace(seed, between(20_000, 60_000), percent(20) ? "cloudsuite" : "standard"))],
      policies: [pick("lru", "random", "srrip", ...(level === "llc" ? atLlc : []))],
      machine: scratchFile("machine.json", JSON.stringify({ inclusion, l2 })),
      llc: `${power(6, 8)}KB:${pick(8, 16)}`,
      level,
      warmup: between(0, 30_000),
      instructions: between(10_000, 30_000),
    } as const;
    const [[{ engine: _, host: __, ...theirs }], [ours]] = [
      (await run({ ...options, champsim })).results,
      (await run({ ...options, engine: "exact" })).results,
    ];
    expect(ours).toMatchObject({ ...theirs, series: expect.anything(), warnings: expect.anything() });
  },
);
