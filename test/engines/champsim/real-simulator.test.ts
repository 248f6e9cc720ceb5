// Needs CHAMPSIM_BIN: ChampSim master at 2ff25011, built after a plain `champsim-ts setup`. About a CPU minute.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { run } from "../../../src/index.js";
import { hasShared, sharedPath } from "../../support/files.js";

const champsim = process.env.CHAMPSIM_BIN;

test.skipIf(!champsim || !hasShared)("lru gives the cycles, hits and misses of ChampSim's own", async () => {
  const [names, ...rows] = readFileSync(sharedPath("reference/champsim-lru.csv"), "utf8")
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  const row = rows.find(([trace]) => trace === "vvp") as string[];
  const figure = (name: string) => Number(row[names.indexOf(name)]);
  const inputs = [sharedPath("traces/vvp.champsimtrace.xz")];
  const [{ cycles, llc }] = (await run({ inputs, champsim, warmup: "5M", instructions: "10M" })).results;
  expect(cycles).toBe(figure("cycles"));
  for (const type of ["load", "rfo", "writeback", "translation"] as const) {
    expect(llc.byType[type]).toEqual({ hits: figure(`llc_${type}_hits`), misses: figure(`llc_${type}_misses`) });
  }
});
