import { spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, existsSync, readdirSync, readFileSync, renameSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test, vi } from "vitest";
import { run, sweep } from "../../../src/index.js";
import { packagePath } from "../../../src/platform/package-root.js";
import { GlibcRandom } from "../../../src/policy/random.js";
import { openExperiment } from "../../../src/studies/sweep/file/experiment-file.js";
import { performWork } from "../../../src/studies/sweep/perform-work.js";
import { planSweep } from "../../../src/studies/sweep/plan-sweep.js";
import { loggedError } from "../../../src/studies/sweep/store/logs.js";
import { program, traceOf } from "../../engines/champsim/support.js";
import { encode } from "../../inputs/traces/fixtures.js";
import { command, commandJson, startCommand } from "../../support/command.js";
import { scratchFolder } from "../../support/files.js";
import { cyclicRows, policySource } from "../../support/policy-files.js";

/** Always evicts one way, and notes each time that it runs. */
const TALLYING = `import { appendFileSync } from "node:fs";
import { definePolicy, z } from "champsim-ts";
import { ways } from "./ways.js";
export default definePolicy({
  name: "tallying",
  params: { n: z.int().default(0) },
  create({ params }) {
    let misses = 0;
    return {
      victim: () => params.n % ways,
      onMiss() {
        if (misses++ === 0) appendFileSync(import.meta.dirname + "/tally", params.n + "\\n");
      },
    };
  },
});`;

function project(policies: unknown[], more = {}) {
  const cwd = scratchFolder({
    "a.csv": cyclicRows(320, 3),
    "tallying.ts": TALLYING,
    "ways.ts": "export const ways = 4;",
    "exp.json": JSON.stringify({ traces: "*.csv", policies, llc: "16KB:4" }),
    tally: "",
    ...more,
  });
  const out = join(cwd, "exp-results");
  const resultFiles = () =>
    existsSync(join(out, "results")) ? readdirSync(join(out, "results")).filter((name) => !name.startsWith(".")) : [];
  const tally = () => readFileSync(join(cwd, "tally"), "utf8").split("\n").filter(Boolean).map(Number);
  return {
    cwd,
    out,
    resultFiles,
    tally,
    sweep: (options = {}) => sweep({ experiment: join(cwd, "exp.json"), ...options }),
  };
}
const grid = (count: number) => ({ policy: "./tallying.ts", grid: { n: [...Array(count).keys()] } });

test("a sweep gives the rows that run gives, for single traces and for a mix", async () => {
  const inputs = [traceOf(program(6000, 20_000), "x.trace"), traceOf(program(6000, 300, 2), "y.trace")];
  const shared = { policies: ["lru", "srrip:bits=3"], llc: "16KB:4", warmup: 1000, instructions: 4000 };
  const { results } = await sweep({
    experiment: { ...shared, traces: inputs, mixes: [["x", "y"]], singles: true },
    out: scratchFolder(),
  });
  const expected = [await run({ ...shared, inputs }), await run({ ...shared, inputs, mix: true })];
  expect(results).toEqual(expected.flatMap((each) => each.results));
  expect(results[5].mix?.aloneIpc).toHaveLength(2);
});

test("a second sweep runs only what is missing or changed", async () => {
  const { cwd, sweep } = project(["lru", "./tallying.ts"], { "b.csv": cyclicRows(400, 2) });
  const ranAfter = async (change: () => void) => {
    change();
    return (await sweep()).ran;
  };
  expect(await ranAfter(() => {})).toBe(4);
  expect(await ranAfter(() => {})).toBe(0);
  expect(await ranAfter(() => writeFileSync(join(cwd, "ways.ts"), "export const ways = 3;"))).toBe(2);
  expect(await ranAfter(() => appendFileSync(join(cwd, "b.csv"), "0x1,0x40,load\n"))).toBe(2);
  expect(await ranAfter(() => renameSync(join(cwd, "b.csv"), join(cwd, "c.csv")))).toBe(0);
  expect((await sweep()).results.map(({ trace }) => trace)).toEqual(["a", "a", "c", "c"]);
});

test("on the kit's machines a trace runs again under a file name that gives another seed", async () => {
  const out = scratchFolder();
  const ranOn = async (file: string) => {
    const experiment = { traces: [traceOf(program(2000, 300), file)], policies: ["lru"], machine: "crc2-1" };
    return (await sweep({ experiment, out })).ran;
  };
  const files = ["602.gcc-734B.champsimtrace", "602.gcc-734B.champsimtrace", "602.gcc-734B"];
  expect([await ranOn(files[0]), await ranOn(files[1]), await ranOn(files[2])]).toEqual([1, 0, 1]);
});

test("a dry run lists every point of a grid, and writes nothing", async () => {
  const { cwd, out } = project([{ policy: "srrip", grid: { bits: [2, 3], promotion: ["hit", "frequency"] } }]);
  const { stdout } = await command(["sweep", "exp.json", "--dry-run"], { cwd });
  expect(stdout.match(/^a +srrip:bits=\d:promotion=\w+ +16KB:4 +pending$/gm)).toHaveLength(4);
  expect(existsSync(out)).toBe(false);
});

test("a failed job keeps its log, stops no other, and alone runs again", async () => {
  const { cwd, sweep } = project(["./bad.ts", "lru"], {
    "bad.ts": policySource('victim() { console.log("last words"); throw new Error("boom"); }'),
  });
  const { status, stdout, stderr } = await command(["sweep", "exp.json", "--json"], { cwd });
  const { results, jobs } = JSON.parse(stdout);
  expect(status).toBe(1);
  expect(stderr).toMatch(/1 job failed.*\n.*boom/);
  expect(results.map(({ policy }) => policy)).toEqual(["lru"]);
  expect(readFileSync(jobs[0].log, "utf8")).toMatch(/last words.*boom.*bad\.ts:6/s);
  writeFileSync(join(cwd, "bad.ts"), policySource("victim: () => 0"));
  expect(await sweep()).toMatchObject({ ran: 1, jobs: [{ state: "done" }, { state: "done" }] });
});

test("a result that was cut off or altered is reported, set aside and run again", async () => {
  const { out, resultFiles, sweep } = project(["lru", "srrip", "fifo"]);
  const { results } = await sweep();
  const [cut, altered] = resultFiles().map((name) => join(out, "results", name));
  writeFileSync(cut, readFileSync(cut, "utf8").slice(0, 100));
  writeFileSync(altered, readFileSync(altered, "utf8").replace(/"hits":\d+/, '"hits":7'));
  expect(await sweep()).toMatchObject({
    ran: 2,
    results,
    warnings: [expect.stringContaining("damaged"), expect.anything()],
  });
  expect(readdirSync(join(out, "damaged"))).toHaveLength(2);
});

test("a result of a later version is refused, and left as it is", async () => {
  const { out, resultFiles, sweep } = project(["lru"]);
  await sweep();
  const file = join(out, "results", resultFiles()[0]);
  writeFileSync(file, '{"version":2}');
  await expect(sweep()).rejects.toThrow(/version 2.*Upgrade/);
  expect(readFileSync(file, "utf8")).toBe('{"version":2}');
});

test("an input that changes under a running sweep gives no result", async () => {
  const source = `import { appendFileSync } from "node:fs";
    ${policySource('victim: () => 0, onMiss: () => appendFileSync(import.meta.dirname + "/a.csv", "\\n")')}`;
  const { jobs } = await project(["./editing.ts"], { "editing.ts": source }).sweep();
  expect(jobs).toMatchObject([
    { state: "failed", error: expect.stringContaining("a.csv changed after the sweep began") },
  ]);
});

test("two sweeps share a folder, run each job once between them, and both have every result", async () => {
  const { cwd, tally } = project([grid(4)]);
  const [first, second] = await Promise.all([0, 1].map(() => commandJson(["sweep", "exp.json"], { cwd })));
  expect(tally().sort()).toEqual([0, 1, 2, 3]);
  expect(first.results).toHaveLength(4);
  expect(second.results).toEqual(first.results);
});

test("killed at random moments, a sweep repeats no finished job and ends as an unbroken one does", async () => {
  const JOBS = 6;
  const { cwd, resultFiles, tally, sweep } = project([grid(JOBS)]);
  const keys = (await sweep({ dryRun: true })).jobs.map(({ key }) => key);
  const random = new GlibcRandom(7);
  const resume = async (attempt: () => Promise<unknown>) => {
    const finished = resultFiles().map((name) => keys.indexOf(name.replace(".json", "")));
    const before = tally().length;
    await attempt();
    expect(
      tally()
        .slice(before)
        .filter((n) => finished.includes(n)),
    ).toEqual([]);
  };
  for (let kill = 0; kill < 3; kill++) {
    await resume(async () => {
      const started = tally().length + 1 + (kill % 2);
      const { child, ended } = startCommand(["sweep", "exp.json", "--jobs", "1"], { cwd });
      await vi.waitUntil(() => tally().length >= started || child.exitCode !== null, { timeout: 120_000, interval: 2 });
      await sleep(random.below(30));
      child.kill("SIGKILL");
      await ended;
    });
  }
  expect(resultFiles().length).toBeGreaterThan(0);
  await resume(sweep);
  const unbroken = await sweep({ out: scratchFolder() });
  expect(unbroken.ran).toBe(JOBS);
  expect((await sweep()).results).toEqual(unbroken.results);
});

test("a file that a parameter names is part of the key, whatever its name", async () => {
  const source = `import { definePolicy, z } from "champsim-ts";
    export default definePolicy({ name: "p", params: { table: z.string() }, create: () => ({ victim: () => 0 }) });`;
  const { cwd, sweep } = project(["./p.ts:table=weights"], { "p.ts": source, weights: "1" });
  const key = async () => (await sweep({ dryRun: true })).jobs[0].key;
  const before = await key();
  writeFileSync(join(cwd, "weights"), "2");
  expect(await key()).not.toBe(before);
  writeFileSync(join(cwd, "weights"), "1");
  expect(await key()).toBe(before);
});

test("a trace that is overwritten during a sweep, with its size and time kept, fails its job", async () => {
  const { cwd, out } = project(["lru"]);
  const trace = join(cwd, "a.csv");
  utimesSync(trace, 1000, 1000);
  const { work } = await planSweep(openExperiment(join(cwd, "exp.json")), out);
  await sleep(20);
  writeFileSync(trace, readFileSync(trace, "utf8").replace("0x40", "0x80"));
  utimesSync(trace, 1000, 1000);
  await performWork(out, work, {});
  expect(loggedError(out, work[0].key)).toContain("a.csv changed after the sweep began");
});

test("a sweep with no terminal, as under nohup, outlives a hang-up of its whole process group", async () => {
  const slow =
    'victim: () => 0, onEvict() { console.log("running"); for (let turn = 0; turn < 2e5; turn++) Math.random(); }';
  const { cwd, out, resultFiles } = project(["./p.ts", "lru"], { "p.ts": policySource(slow) });
  const child = spawn("nohup", [process.execPath, packagePath("bin/champsim-ts.js"), "sweep", "exp.json", "-j", "1"], {
    cwd,
    detached: true,
  });
  const ended = once(child, "exit");
  const isRunning = () => existsSync(join(out, "logs")) && readdirSync(join(out, "logs")).length > 0;
  await vi.waitUntil(isRunning, { timeout: 120_000, interval: 2 });
  process.kill(-(child.pid as number), "SIGHUP");
  expect(resultFiles()).toEqual([]);
  expect([await ended, resultFiles().length]).toEqual([[0, null], 2]);
});

test("a key follows the files and variables that a policy reads, and not its comments or a tsconfig.json", async () => {
  const source = `import { readFileSync } from "node:fs";
    const way = Number(process.env.WAY ?? 0) + Number(readFileSync(import.meta.dirname + "/way", "utf8"));
    ${policySource("victim: () => way")}`;
  const { cwd, sweep } = project(["./p.ts"], { "p.ts": source, way: "1" });
  const key = async () => (await sweep({ dryRun: true })).jobs[0].key;
  const first = await key();
  writeFileSync(join(cwd, "p.ts"), `// A note.\n${source}`);
  writeFileSync(join(cwd, "tsconfig.json"), '{ "compilerOptions": { "strict": true } }');
  expect(await key()).toBe(first);
  writeFileSync(join(cwd, "way"), "2");
  const second = await key();
  vi.stubEnv("WAY", "1");
  const third = await key().finally(() => vi.unstubAllEnvs());
  expect(new Set([first, second, third]).size).toBe(3);
});

test("traces of one name are told apart, in a mix too", async () => {
  const files = Object.fromEntries(
    ["x/t.trace", "y/t.trace"].map((name, seed) => [name, encode(program(50, 9, seed))]),
  );
  const experiment = { traces: "*/t.trace", policies: "lru", singles: true, mixes: [["y/t.trace", "x/t"]] };
  const { jobs } = await project([], { ...files, "exp.json": JSON.stringify(experiment) }).sweep({ dryRun: true });
  expect(jobs.map(({ trace }) => trace)).toEqual(["x/t", "y/t", "y/t+x/t"]);
});
