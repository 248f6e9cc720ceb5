// Pins what each engine gives, in src/platform/behaviour.json, from which the keys of streams and results are made.
// After a change that is meant: npx vitest run test/platform/revision.test.ts --update
// If the change shows in none of these runs, add one in which it does.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { type Result, type RunOptions, run } from "../../src/index.js";
import behaviour from "../../src/platform/behaviour.json" with { type: "json" };
import { sha256 } from "../../src/platform/digest.js";
import { packagePath } from "../../src/platform/package-root.js";
import { resultSchema } from "../../src/run/result.js";
import { sweep } from "../../src/studies/sweep/sweep.js";
import { buildHost } from "../engines/champsim/support.js";
import { sampleTrace, scratchFolder } from "../support/files.js";

const released = (name: string) => packagePath("test/released/0.1.0", name);
const walks = ["walk_1B", "walk_2B"].map((name) => released(`${name}.champsimtrace.xz`));
const onSample = { inputs: [sampleTrace], llc: "64KB:8", warmup: 20_000, instructions: 100_000, policies: ["srrip"] };
const onWalk = { inputs: [walks[1]], warmup: 1000, instructions: 3000 };

const RUNS: Record<string, () => Promise<Record<string, RunOptions>>> = {
  builtin: async () => ({
    "default machine": onSample,
    "general model": { ...onSample, machine: "champsim-2025" },
    dpc4: { ...onSample, machine: "dpc4", instructions: 20_000 },
    "ChampSim mix": { ...onWalk, inputs: walks, mix: true, llc: "32KB:8" },
    "prefetch queues": { ...onSample, machine: "crc2-2" },
    "stream prefetcher": { ...onSample, machine: "obm-prefetch" },
    "exclusive LLC": { ...onSample, machine: "exclusive-bypass-insertion-prefetch" },
    "exclusive L2": { ...onWalk, machine: released("exclusive-machine.yaml") },
    "whole API": { ...onWalk, machine: released("machine.yaml"), policies: [released("whole-api.ts")] },
    mix: { ...onWalk, inputs: walks, mix: true, machine: released("machine.yaml") },
  }),
  exact: async () => ({
    "default machine": { ...onSample, engine: "exact", instructions: 30_000 },
    mix: { ...onWalk, engine: "exact", inputs: walks, mix: true, machine: "rlr", policies: ["drrip"] },
    "exclusive L2": { ...onWalk, engine: "exact", machine: released("exclusive-machine.yaml") },
  }),
  champsim: async () => ({
    "test host": { ...onWalk, champsim: await buildHost("class-api"), policies: ["drrip"] },
  }),
};

function pinOf({ cycles, llc, traffic, energy, mix, counters }: Result) {
  const rounded = (_: string, value: unknown) => (typeof value === "number" ? value.toPrecision(12) : value);
  const figures = [cycles, llc.byType, llc.evictions, traffic.llc, traffic.dram, energy?.total, mix, counters];
  return `${cycles} cycles, ${llc.misses} misses, ${sha256(JSON.stringify(figures, rounded)).slice(0, 12)}`;
}

function useNewCache() {
  const cache = scratchFolder();
  vi.stubEnv("CHAMPSIM_TS_CACHE", cache);
  return () => readdirSync(join(cache, "streams")).map((name) => join(cache, "streams", name));
}
afterEach(() => vi.unstubAllEnvs());

test("every engine has runs that pin it", () => {
  expect(Object.keys(RUNS).sort()).toEqual([...resultSchema.shape.engine.options].sort());
});

test("each engine gives its pinned figures and streams", async () => {
  const streams = useNewCache();
  const pins: Record<string, Record<string, string>> = {};
  for (const [engine, runs] of Object.entries(RUNS)) {
    pins[engine] = {};
    for (const [name, options] of Object.entries(await runs()))
      pins[engine][name] = pinOf((await run(options)).results[0]);
    if (engine === "builtin")
      pins.builtin.streams = sha256(
        String(
          streams()
            .map((file) => sha256(readFileSync(file, "latin1")))
            .sort(),
        ),
      ).slice(0, 12);
  }
  await expect(`${JSON.stringify(pins, null, 2)}\n`).toMatchFileSnapshot(packagePath("src/platform/behaviour.json"));
});

test("new pins give a sweep new keys and new streams", async () => {
  const streams = useNewCache();
  const options = { experiment: { traces: walks[0], policies: "lru" }, out: scratchFolder() };
  await sweep(options);
  expect((await sweep(options)).ran).toBe(0);
  const pinned = behaviour.builtin;
  behaviour.builtin = { ...pinned, mix: "other figures" };
  const { ran } = await sweep(options).finally(() => Object.assign(behaviour, { builtin: pinned }));
  expect([ran, streams().length]).toEqual([1, 2]);
});
