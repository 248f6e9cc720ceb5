import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { configure } from "../../../src/engines/exact/configure.js";
import { run, sweep, UsageError } from "../../../src/index.js";
import { resolveConfig } from "../../../src/inputs/machines/champsim/resolve.js";
import { packagePath } from "../../../src/platform/package-root.js";
import { resultSchema } from "../../../src/run/result.js";
import { command } from "../../support/command.js";
import { hasShared, sampleTrace, scratchFile, scratchFolder, sharedPath } from "../../support/files.js";
import { exactLines, linesOfJson } from "./counts.js";
import { configFile, LENGTHS, runExact, SMALL, traceOf } from "./support.js";

const trace = traceOf(15);
const FIFO_IN_CPP = readFileSync(packagePath("examples/fifo.cc"), "utf8").replace("2048", "16");

test("lru in TypeScript gives the figures of the simulator's own LRU, at every level", async () => {
  const [result] = await runExact([trace]);
  expect(resultSchema.parse(result)).toMatchObject({
    engine: "exact",
    ipcIsEstimate: false,
    equals: "ChampSim 2026-04",
    host: null,
  });
  const lines = exactLines({ config: SMALL, traces: [trace], ...LENGTHS });
  const lineOf = (start: string) => lines.find((line) => line.startsWith(start));
  expect(lineOf("core")).toContain(`${result.instructions} instructions, ${result.cycles} cycles`);
  for (const [level, name] of Object.entries({
    l1i: "L1I",
    l1d: "L1D",
    l2: "L2C",
    itlb: "ITLB",
    dtlb: "DTLB",
    stlb: "STLB",
    llc: "",
  })) {
    const byType = Object.values(result[level].byType);
    const [hits, misses] = [byType.map((each) => each.hits), byType.map((each) => each.misses)];
    const line = lineOf(name ? `cpu0_${name}` : "LLC");
    expect(line).toContain(`hit 0:${hits.join("/")}, miss 0:${misses.join("/")}`);
    expect(line).toContain(`latency ${result.missLatency[level].toFixed(6)}`);
  }
  expect(lineOf("DRAM")).toContain(Object.values(result.dram).join("/"));
  expect(result.branches.mpki).toBeCloseTo((1000 * result.branches.mispredictions) / result.instructions);
});

test("a policy's choices change the cycles, and a C++ policy's are those of its TypeScript twin", async () => {
  const [lru, fifo, cpp] = await runExact([trace], {
    policies: ["lru", "fifo", scratchFile("fifo.cc", FIFO_IN_CPP)],
    llc: "16KB:16",
    check: true,
  });
  expect(fifo.cycles).not.toBe(lru.cycles);
  expect([cpp.cycles, cpp.llc]).toEqual([fifo.cycles, fifo.llc]);
});

test("a mix counts each core until it finishes, and runs each trace alone", async () => {
  const machine = configFile({ ...SMALL, num_cores: 2 });
  const [{ cores, mix, l1d, llc }] = await runExact([trace, traceOf(8)], { machine, mix: true, instructions: 2000 });
  const lines = exactLines({
    config: { ...SMALL, num_cores: 2 },
    traces: [trace, traceOf(8)],
    ...LENGTHS,
    instructions: 2000,
  });
  for (const [core, { cycles }] of cores.entries()) expect(lines[core]).toContain(` ${cycles} cycles`);
  expect(mix?.weightedSpeedup).toBeLessThan(2);
  expect(l1d?.demandMisses).toBeGreaterThan(llc.byType.load.misses);
});

test("a recording replays on the estimate with the same requests", async () => {
  const record = join(scratchFolder(), "run.stream");
  const [recorded] = await runExact([trace], { record });
  const [replayed] = (await run({ inputs: [record] })).results;
  expect([replayed.llc.accesses, replayed.cache]).toEqual([recorded.llc.accesses, recorded.cache]);
});

test("a trace that wraps round says so", async () => {
  const [{ warnings }] = await runExact([traceOf(8, 700)]);
  expect(warnings).toContainEqual(expect.stringMatching(/t8 has 700 instructions and the run needs 6000/));
});

test("an experiment runs on it, and a second sweep has nothing left to do", async () => {
  const experiment = {
    traces: trace,
    policies: ["lru", "srrip"],
    engine: "exact",
    machine: configFile(SMALL),
    ...LENGTHS,
  };
  const options = { experiment, out: scratchFolder() };
  const { results } = await sweep(options);
  const direct = await runExact([trace], { policies: ["lru", "srrip"] });
  expect(results.map(({ engine, cycles }) => [engine, cycles])).toEqual(direct.map(({ cycles }) => ["exact", cycles]));
  expect((await sweep(options)).ran).toBe(0);
});

test("the command names the engine, and shows no estimate", async () => {
  const { stdout } = await command(["run", trace, "--engine", "exact", "--machine", configFile(SMALL), "-p", "srrip"]);
  expect(stdout).toMatch(/exact engine, machine config/);
  expect(stdout).not.toMatch(/est\.|L2 MPKI/);
});

describe("machines", () => {
  const partsOf = async (options: object) => (await configure({ cores: 1, ...options })).parts;

  test("a preset is what setup would build, with the same warning", async () => {
    const { cores, llc } = await partsOf({ machine: "obm-prefetch", cores: 3 });
    expect(cores[2]).toMatchObject({ predictor: "hashed_perceptron", caches: { l2: { prefetchers: ["next_line"] } } });
    expect(llc).toMatchObject({ sets: 8192, mshrs: 256, tagWidth: 1 });
    const [{ warnings }] = await runExact([trace], { machine: "obm-prefetch" });
    expect(warnings).toContainEqual(
      expect.stringMatching(/not quite "obm-prefetch": hashed_perceptron stands in for a perfect/),
    );
  });

  test("--llc changes the geometry, and nothing that follows from it", async () => {
    const machine = configFile({ block_size: 128 });
    const { llc } = await partsOf({ machine });
    expect((await partsOf({ machine, llc: "64KB:8" })).llc).toEqual({ ...llc, sets: 64, ways: 8 });
  });

  test("a configuration may be past the estimate's limits", async () => {
    const { cores } = await partsOf({
      machine: configFile({ num_cores: 64, rob_size: 2048, LLC: { ways: 128, sets: 64 } }),
      cores: 64,
    });
    expect([cores.length, cores[63].pipeline.rob]).toEqual([64, 2048]);
  });

  test.each([
    [{ L2C: { prefetcher: "bingo" } }, /does not have \(L2C\.prefetcher: "bingo"\).*--champsim/],
    [{ L1D: { prefetcher: ["next_line", "ip_stride"] } }, /L1D\.prefetcher: several/],
    [{ branch_predictor: "tage", btb: "mine" }, /branch_predictor: "tage"; btb: "mine"/],
    [{ L1D: { lower_level: "LLC" } }, /L1D\.lower_level: a hierarchy of its own/],
    [{ LLC: { set: 4 } }, /no field "LLC\.set"\. Did you mean "sets"/],
    [{ PTW: { pscl2_way: 1 } }, /cannot configure: one of PTW\.pscl2_set/],
    [{ ITLB: { prefetcher: "next_line" } }, /would crash ChampSim.*ITLB\.virtual_prefetch/],
    [{ L1D: { latency: 4, fill_latency: 4 } }, /would deadlock.*L1D has a hit latency of 0/],
    [{ physical_memory: { banks: 3 } }, /cannot simulate this machine.*bank/s],
  ])("%j is refused by name", async (fields, message) => {
    const running = runExact([trace], { machine: configFile(fields) });
    await expect(running).rejects.toThrow(message);
    await expect(running).rejects.toBeInstanceOf(UsageError);
  });
});

test.each([
  [{ policies: ["opt"] }, /"opt" needs the future, which only the estimate knows\. Drop --engine exact/],
  [{ machine: "film", level: "l1d" }, /the L1s keep their own RRIP/],
  [{ champsim: "/bin/true" }, /--engine exact and --champsim each choose the simulator/],
  [{ inputs: [scratchFile("rows.csv", "pc,address\n0x400100,0x1000\n")] }, /needs an instruction trace/],
])("%j is refused", async (options, message) => {
  await expect(runExact([trace], options)).rejects.toThrow(message);
});

describe.skipIf(!hasShared)("ChampSim's own configuration", () => {
  const reference = (name: string) => JSON.parse(readFileSync(sharedPath("reference/champsim-2026-04", name), "utf8"));

  test("is the default machine", async () => {
    expect((await configure({ cores: 1 })).parts).toEqual(resolveConfig(reference("machine.json"), "").machine);
  });

  test("gives ChampSim's counts on the sample", () => {
    const { warmup, instructions, roi } = reference("sample.json");
    expect(exactLines({ config: reference("machine.json"), traces: [sampleTrace], warmup, instructions })).toEqual(
      linesOfJson(roi),
    );
  });
});
