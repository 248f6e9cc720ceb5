// Each fault ends the run with its cause, and leaves no process and no file.
import { spawnSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { beforeAll, describe, expect, test, vi } from "vitest";
import { commandLine } from "../../../src/engines/champsim/flags.js";
import { HOSTS } from "../../../src/engines/champsim/hosts.js";
import { Failure, UsageError } from "../../../src/index.js";
import { encode } from "../../inputs/traces/fixtures.js";
import { startCommand } from "../../support/command.js";
import { sampleTrace, scratchFile, scratchFolder } from "../../support/files.js";
import { policySource } from "../../support/policy-files.js";
import { buildHost, processesMarked, program, runOn, script, traceOf, variantOf } from "./support.js";

const trace = traceOf(program(5000, 400));
const FOR_EVER = "1000B";
const policyWith = (hooks: string) => scratchFile("mine.ts", policySource(hooks));
const until = (check: () => void) => vi.waitFor(check, { timeout: 120_000, interval: 100 });
let host: string;
let kit: string;
beforeAll(async () => {
  [host, kit] = [await buildHost("class-api"), await buildHost("crc2")];
});

async function expectFailure(binary: string, inputs: string[], options: object, message: string | RegExp) {
  const mark = randomUUID();
  const running = runOn(script(`MARK=${mark} exec '${binary}' "$@"`), inputs, { instructions: FOR_EVER, ...options });
  await expect(running).rejects.toThrow(message);
  await expect(running).rejects.toBeInstanceOf(Failure);
  // A process that has been killed takes a moment to go.
  await until(() => expect(processesMarked(mark)).toEqual([]));
}

test.each([
  ["throws", 'victim() { throw new Error("my mistake"); }', /my mistake.*mine\.ts:6/s],
  ["returns a way out of range", "victim: () => 8", /victim\(\) returned 8, but a way is a whole number from 0 to 7/],
  ["bypasses a writeback", "victim: () => 0, bypass: () => true", /tried to bypass a writeback/],
])("a policy that %s ends the simulator too", async (_, hooks, message) => {
  await expectFailure(host, [trace], { policies: [policyWith(hooks)] }, message);
});

test("a policy that never returns is ended, with its simulator and its half-written recording", async () => {
  vi.stubEnv("CHAMPSIM_TS_WATCHDOG", "2");
  const folder = scratchFolder();
  const options = { policies: [policyWith("victim() { for (;;); }")], record: join(folder, "run.stream") };
  await expectFailure(host, [trace], options, /did not return/).finally(vi.unstubAllEnvs);
  expect(readdirSync(folder)).toEqual([]);
});

test("a false promise of setLocalVictim is caught, and never gives a figure", async () => {
  const source = `import { definePolicy } from "champsim-ts";
let fills = 0;
export default definePolicy({ name: "clock", setLocalVictim: true, create: () => ({ victim: () => fills % 8, onFill: () => void fills++ }) });`;
  await expectFailure(host, [trace], { policies: [scratchFile("clock.ts", source)] }, "declares setLocalVictim, but");
});

test("a trace that is cut off is not taken for a short one", async () => {
  const packed = gzipSync(encode(program(20_000, 400)));
  await expectFailure(host, [scratchFile("cut.gz", packed.subarray(0, -200))], {}, /cut\.gz.*truncated/s);
});

test("damage in the middle of an xz trace, which only reading shows, ends the run", async () => {
  const bytes = readFileSync(sampleTrace);
  bytes.fill(0, 8000, 8100);
  await expectFailure(kit, [scratchFile("damaged.trace.xz", bytes)], {}, /damaged\.trace\.xz.*(damaged|corrupt)/s);
});

test("a simulator that crashes is quoted", async () => {
  const crashing = variantOf(host, { HOST_CRASH_AT: 2000 });
  await expectFailure(crashing, [trace], {}, /crashed \(SIGABRT\).*Assertion failed/s);
});

test("a simulator that holds our module but has another on its LLC is refused before it runs on", async () => {
  await expectFailure(
    variantOf(host, { HOST_OWN_LRU: 1 }),
    [trace],
    {},
    /not a ChampSim built with the champsim-ts module/,
  );
});

test.each([
  [
    "without our module",
    () => script("echo 'traces is required' >&2; exit 106"),
    /not a ChampSim built with.*setup.*traces is required/s,
  ],
  [
    "of another protocol",
    () => script(`echo 'champsim-ts-bridge {"protocol":99,"new":[]}'`),
    /protocol version 99, and this champsim-ts speaks 1/,
  ],
  ["that is missing", () => join(scratchFolder(), "champsim"), /does not exist/],
  ["that is a folder", () => scratchFolder(), /is a folder/],
  ["that is not executable", () => trace, /not executable/],
])("a binary %s is refused", async (_, binary, message) => {
  await expect(runOn(binary(), [trace])).rejects.toThrow(message);
});

test.each([
  [{ mix: true, inputs: [trace, trace] }, /num_cores 1, and this run has 2 traces.*--cores 2/],
  [{ machine: "crc2-2" }, /built for another machine.*setup DIR --machine crc2-2/],
  [{ machine: "film" }, /three exclusive levels.*--engine exact/],
  [{ policies: ["opt"] }, /needs the future/],
  [{ record: trace }, /would overwrite the trace/],
  [{ inputs: [scratchFile("rows.csv", "0x400100,0x7f0040\n")] }, /needs an instruction trace/],
])("what a binary cannot honour is a wrong call: %#", async (options, message) => {
  const running = runOn(host, [trace], options);
  await expect(running).rejects.toThrow(message);
  await expect(running).rejects.toBeInstanceOf(UsageError);
});

test("started by hand, a simulator with our module says how to run it", () => {
  const words = commandLine(HOSTS.crc2.flags, {
    warmup: 1,
    instructions: 1,
    cloudSuite: false,
    traces: ["a.trace.gz"],
  });
  for (const binary of [host, kit]) {
    const { status, stderr } = spawnSync(binary, words, { encoding: "utf8" });
    expect(status).toBe(2);
    expect(stderr).toContain("champsim-ts run TRACE");
  }
});

describe("signals", () => {
  /** The command, once its policy is running in the simulator. */
  async function runningCommand(binary: string) {
    const [mark, temporary] = [randomUUID(), scratchFolder()];
    const policy = policyWith(
      'victim: () => 0, onFill({ set }) { if (!age.get(0, 0)) console.log("running"); age.set(0, 0, 1); }',
    );
    const words = ["run", trace, "--champsim", binary, "--policy", policy, "--instructions", FOR_EVER, "--json"];
    const started = startCommand(words, { env: { MARK: mark, TMPDIR: temporary } });
    await until(() => expect(started.output.stderr).toContain("running"));
    const nothingIsLeft = () => until(() => expect([processesMarked(mark), readdirSync(temporary)]).toEqual([[], []]));
    return { ...started, mark, nothingIsLeft };
  }

  test("a simulator that is killed is reported", async () => {
    const { ended, mark, nothingIsLeft } = await runningCommand(host);
    const [simulator] = processesMarked(mark).filter(({ name }) => name === "class-api");
    process.kill(simulator.pid, "SIGKILL");
    expect(await ended).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringContaining("was killed (SIGKILL)"),
    });
    await nothingIsLeft();
  });

  test("Ctrl-C ends the simulator", async () => {
    const { child, ended, nothingIsLeft } = await runningCommand(host);
    child.kill("SIGINT");
    expect(await ended).toMatchObject({ status: 130, stderr: expect.stringContaining("Interrupted") });
    await nothingIsLeft();
  });

  test("when Node is killed, so are a simulator behind a script and its decompressor", async () => {
    const { child, nothingIsLeft } = await runningCommand(script(`'${kit}' "$@"\nexit $?`));
    child.kill("SIGKILL");
    await nothingIsLeft();
  });
});
