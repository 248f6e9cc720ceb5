import { existsSync, readdirSync, readFileSync, statSync, truncateSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { planAccesses } from "../../../src/engines/estimate/accesses.js";
import { restoreStream } from "../../../src/engines/estimate/plan.js";
import { run } from "../../../src/index.js";
import { lineAddress, program, traceFile } from "../../engines/estimate/in-process.js";
import { command, commandJson } from "../../support/command.js";
import { sampleTrace, scratchFile, scratchFolder } from "../../support/files.js";
import { encode } from "../traces/fixtures.js";

let folder: string;
beforeEach(() => {
  const root = scratchFolder({ "streams/mine.stream": "a user's own file" });
  vi.stubEnv("CHAMPSIM_TS_CACHE", root);
  folder = join(root, "streams");
});
afterEach(() => vi.unstubAllEnvs());

const entries = () => readdirSync(folder).filter((name) => name !== "mine.stream");
const scan = (first: number) => program(2000, (index) => ({ loads: [lineAddress(first + index)] }));
const entryFor = async (trace: string, options = {}) => (await planAccesses(trace, options)).sources[0].stream.path;

test("an entry is keyed by the trace's content and the private caches, not by its name or the LLC", async () => {
  const first = await entryFor(traceFile(scan(0), "one"));
  const { ino } = statSync(first);
  expect(await entryFor(traceFile(scan(0), "two"), { llc: "4MB:8" })).toBe(first);
  expect(statSync(first).ino).toBe(ino);
  expect(await entryFor(traceFile(scan(1), "one"))).not.toBe(first);
  expect(await entryFor(traceFile(scan(0), "one"), { machine: "crc2-1" })).not.toBe(first);
});

test("a damaged entry is built again", async () => {
  const trace = traceFile(scan(0));
  const entry = await entryFor(trace);
  const whole = readFileSync(entry);
  for (const damage of [
    () => truncateSync(entry, 1000),
    () => writeFileSync(entry, whole.with(5000, whole[5000] ^ 1)),
    () => writeFileSync(entry, ""),
  ]) {
    damage();
    await entryFor(trace);
    expect(readFileSync(entry).equals(whole)).toBe(true);
  }
});

test("past its limit the cache drops the least recently used entries, and a run that needs one builds it again", async () => {
  const traces = [0, 1, 2].map((first) => traceFile(scan(first)));
  const [older, plan] = [await entryFor(traces[0]), await planAccesses(traces[1])];
  const newer = plan.sources[0].stream.path;
  for (const [index, entry] of [older, newer].entries()) utimesSync(entry, index + 1, index + 1);
  await entryFor(traces[0]);
  vi.stubEnv("CHAMPSIM_TS_CACHE_LIMIT", String(Math.round(2.5 * statSync(older).size)));
  const latest = await entryFor(traces[2]);
  expect([older, newer, latest, join(folder, "mine.stream")].map((path) => existsSync(path))).toEqual([
    true,
    false,
    true,
    true,
  ]);
  await restoreStream(plan, plan.sources[0]);
  expect(existsSync(newer)).toBe(true);
});

test("a trace that turns out to be cut short, and an abort, leave no file", async () => {
  const whole = gzipSync(encode(program(100_000, (index) => ({ loads: [lineAddress(index % 999)] }))), { level: 1 });
  await expect(entryFor(scratchFile("cut.gz", whole.subarray(0, whole.length - 500)))).rejects.toThrow(/cut\.gz/);
  const stop = new AbortController();
  await expect(entryFor(sampleTrace, { signal: stop.signal, onProgress: () => stop.abort() })).rejects.toThrow(/abort/);
  expect(entries()).toEqual([]);
});

test("two processes that fill one entry at once both succeed, and agree", async () => {
  const run = () => commandJson(["run", sampleTrace, "--warmup", "0", "--instructions", "1M"]);
  const [first, second] = await Promise.all([run(), run()]);
  expect(first).toEqual(second);
  expect(entries()).toHaveLength(1);
});

test("the cache command shows what is held, and clears only what is ours", async () => {
  const { size } = statSync(await entryFor(traceFile(scan(0))));
  expect((await commandJson(["cache"])).kinds[0]).toMatchObject({ name: "streams", entries: 1, bytes: size });
  expect(await command(["cache", "clear"])).toMatchObject({ status: 0, stdout: expect.stringContaining("Removed") });
  expect(readdirSync(folder)).toEqual(["mine.stream"]);
});

test("a mix whose streams exceed the limit keeps them while it runs, and then lets them go", async () => {
  const inputs = [0, 1, 2].map((first) => traceFile(scan(first), `t${first}`));
  const mix = async () =>
    (await run({ inputs, mix: true, policies: ["lru", "opt"], warmup: 0, instructions: 1000 })).results;
  vi.stubEnv("CHAMPSIM_TS_CACHE_LIMIT", "1KB");
  const cramped = await mix();
  await entryFor(traceFile(scan(3)));
  expect(entries()).toHaveLength(1);
  vi.stubEnv("CHAMPSIM_TS_CACHE_LIMIT", "1GB");
  expect(cramped).toEqual(await mix());
});
