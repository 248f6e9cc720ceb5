// Each fault ends the run with its cause, and leaves no file.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { cutTrace, Failure } from "../../../src/index.js";
import { sampleTrace, scratchFile, scratchFolder } from "../../support/files.js";
import { policySource } from "../../support/policy-files.js";
import { configFile, runExact, SMALL, traceOf } from "./support.js";

const trace = traceOf(15);
const policyWith = (hooks: string) => scratchFile("mine.ts", policySource(hooks));

async function expectFailure(inputs: string[], options: object, message: RegExp) {
  const running = runExact(inputs, { instructions: "1000B", ...options });
  await expect(running).rejects.toThrow(message);
  await expect(running).rejects.toBeInstanceOf(Failure);
}

test.each([
  [
    "throws",
    'victim() { throw Object.assign(new Error("my mistake"), { code: "trace" }); }',
    /my mistake.*mine\.ts:6/s,
  ],
  ["bypasses a writeback", "victim: () => 0, bypass: () => true", /tried to bypass a writeback/],
])("a policy that %s ends the run", async (_, hooks, message) => {
  await expectFailure([trace], { policies: [policyWith(hooks)] }, message);
});

test("a policy that never returns is ended, with its half-written recording", async () => {
  vi.stubEnv("CHAMPSIM_TS_WATCHDOG", "1");
  const folder = scratchFolder();
  const options = { policies: [policyWith("victim() { for (;;); }")], record: join(folder, "run.stream") };
  await expectFailure([trace], options, /did not return/).finally(vi.unstubAllEnvs);
  expect(readdirSync(folder)).toEqual([]);
});

test("damage in the middle of a trace, which only reading shows, ends the run", async () => {
  const bytes = readFileSync(sampleTrace);
  bytes.fill(0, 8000, 8100);
  await expectFailure([scratchFile("damaged.trace.xz", bytes)], {}, /damaged\.trace\.xz.*(damaged|corrupt)/s);
});

test("a wrong checksum ends a run that reaches it, though a shorter run computes none", async () => {
  const out = join(scratchFolder(), "cut.trace.xz");
  await cutTrace({ input: sampleTrace, out, instructions: 100_000 });
  const bytes = readFileSync(out);
  const indexBytes = 4 * (bytes.readUInt32LE(bytes.length - 8) + 1);
  bytes[bytes.length - 12 - indexBytes - 1] ^= 1;
  const file = scratchFile("unsound.trace.xz", bytes);
  await expectFailure([file], { warmup: 100_000, instructions: 1 }, /unsound\.trace\.xz.*(damaged|corrupt)/s);
});

test("a machine that deadlocks in ChampSim ends at once, with the cause", async () => {
  const machine = configFile({ ...SMALL, L1D: { prefetcher: "next_line" }, L2C: { pq_size: 0 } });
  await expectFailure([trace], { machine }, /has stopped, as it would in ChampSim.*L1D/s);
});

test("a run reports its progress, and stops when it is told to", async () => {
  const stop = new AbortController();
  const onProgress = ({ stage, fraction }) => stage === "Simulating" && fraction > 0 && stop.abort(new Error("enough"));
  await expect(runExact([trace], { instructions: "1B", signal: stop.signal, onProgress })).rejects.toThrow("enough");
});
