import { expect, test } from "vitest";
import { resolveMachineSource, systemOfMachine } from "../../../../src/inputs/machines/resolve-machine.js";
import { GlibcRandom } from "../../../../src/policy/random.js";
import { run } from "../../../../src/run/run.js";
import { PAPER_SHAPES } from "../../../../src/sim/exclusive/needs.js";
import { encode } from "../../../inputs/traces/fixtures.js";
import { command } from "../../../support/command.js";
import { scratchFile } from "../../../support/files.js";
import { GEOMETRY, policySource, Reference } from "./reference.js";

const CODE = 0x400000;
const FIRST_BLOCK = 0x800000;

/** Four instructions in one line of code. They go over a hot few blocks, many, and a sequence. */
function program(seed: number, count: number, footprint = 400) {
  const random = new GlibcRandom(seed);
  return Array.from({ length: count }, (_, index) => {
    const which = random.below(4);
    const offset = [random.below(6), random.below(40), random.below(footprint), (index >> 2) % footprint][which];
    return { pc: CODE + 4 * which, block: FIRST_BLOCK + offset, isStore: random.below(4) === 0 };
  });
}

/** `pause` instructions follow each step and wait for it, which leaves time for its prefetch. */
const traceOf = (steps: ReturnType<typeof program>, pause = 0) =>
  scratchFile(
    "program.champsimtrace",
    encode(
      steps.flatMap(({ pc, block, isStore }) => {
        const plain = { ip: BigInt(pc), ...(pause > 0 && { reads: [1], writes: [1] }) };
        return [{ ...plain, [isStore ? "stores" : "loads"]: [BigInt(64 * block)] }, ...Array(pause).fill(plain)];
      }),
    ),
  );

function machineFile(levels: number, prefetching: boolean, core = {}) {
  const cache = ([sets, ways]: readonly number[]) => ({ size: 64 * sets * ways, ways });
  const prefetcher = prefetching ? "next-line" : "none";
  const machine = {
    base: "film",
    core,
    inclusion: levels === 3 ? "exclusive" : "exclusive-llc",
    l1d: { ...cache(GEOMETRY.l1), prefetcher },
    l2: { ...cache(GEOMETRY.l2), prefetcher: levels === 3 ? prefetcher : "none" },
    llc: cache(GEOMETRY.llc),
    lruPromotesWritebacks: true,
    lruPromotesStores: true,
    prefetchesCarryPc: true,
    translation: { pages: "identity", walks: "none" },
  };
  return scratchFile("machine.json", JSON.stringify(machine));
}

/** The exact run that decides the prefetches walks page tables too, which costs a few of them. */
const nearly = (counts: Record<string, number>) =>
  Object.fromEntries(
    Object.entries(counts).map(([name, count]) => [
      name,
      expect.toSatisfy((ours: number) => Math.abs(ours / count - 1) < 0.01),
    ]),
  );

test.each([
  [2, false],
  [2, true],
  [3, false],
  [3, true],
])("replay equals an unfiltered hierarchy of %i exclusive levels (prefetching: %s)", async (levels, prefetching) => {
  const steps = program(levels + 10 * Number(prefetching), prefetching ? 4000 : 20_000);
  const reference = new Reference(levels, prefetching);
  reference.fetchCode(CODE / 64, steps[0].pc);
  for (const { block, pc, isStore } of steps) reference.access(block, pc, isStore ? "store" : "load");

  const policies = [scratchFile("probe.ts", policySource(levels))];
  const machine = machineFile(levels, prefetching, prefetching ? { executeLatency: 60, issueWindow: 8 } : {});
  const { results } = await run({
    inputs: [traceOf(steps, prefetching ? 12 : 0)],
    policies,
    machine,
    warmup: 0,
    check: true,
  });
  const [{ llc, traffic }] = results;
  const { hits, misses, bypasses, evictions } = llc;
  expect(Math.min(...Object.values(reference.counts))).toBeGreaterThan(100);
  expect({
    hits,
    misses,
    bypasses,
    evictions,
    llcWrites: traffic.llc.writes,
    memoryWrites: traffic.dram?.writes,
  }).toEqual(prefetching ? nearly(reference.counts) : reference.counts);
  expect([traffic.llc.reads, traffic.dram?.reads]).toEqual([hits + misses, misses]);
});

test("an oracle sees the L2's prefetches coming, and the LLC is asked the same under it as under lru", async () => {
  const inputs = [traceOf(program(1, 20_000))];
  const { results } = await run({ inputs, policies: ["lru,opt,opt-bypass"], machine: machineFile(3, true), warmup: 0 });
  const [lru, opt, optBypass] = results.map(({ llc }) => llc);
  expect([opt.accesses, optBypass.accesses]).toEqual([lru.accesses, lru.accesses]);
  expect(opt.hits).toBeGreaterThan(1.5 * lru.hits);
  expect(optBypass.hits).toBeGreaterThanOrEqual(opt.hits);
});

test.each([2, 3])("with %i levels a fast core of a mix can go through its stream again", async (levels) => {
  const inputs = [traceOf(program(1, 6000, 4000)), traceOf(program(2, 6000, 50))];
  const { results } = await run({ inputs, mix: true, policies: ["opt"], machine: machineFile(levels, true) });
  const [{ cores, llc, traffic, energy, victims }] = results;
  expect(cores[1].ipc).toBeGreaterThan(2 * (cores[0].ipc as number));
  expect(cores[1].llc.misses).toBeLessThan(cores[1].llc.hits / 10);
  expect(traffic.dram?.reads).toBe(llc.misses);
  expect(energy.ipcPerJoule).toBeGreaterThan(0);
  expect(victims).toHaveLength(16);
});

test.each([
  [2, "exclusive-bypass-insertion"],
  [3, "film"],
] as const)("storage is listed for the %i exclusive levels of the preset %s", async (levels, name) => {
  const { machine } = await resolveMachineSource({ machine: name, cores: 1 });
  expect(systemOfMachine(machine).machine.exclusive).toEqual(PAPER_SHAPES[levels]);
});

test("the command shows traffic, energy and victims, and warns of a PC that is lost", async () => {
  const args = ["run", traceOf(program(1, 5000)), "--machine", machineFile(2, false), "--policy", "ship"];
  const { stdout, stderr } = await command([...args, "--traffic"]);
  expect(stdout).toMatch(/DRAM reads \/ writes +energy +IPC\/J +EDP/);
  expect(stdout).toMatch(/under ship\ntrips +uses +offered/);
  expect(stderr).toMatch(/\(ship\): An exclusive LLC is filled only by writebacks, which have no PC/);
});

test("the command refuses film on the default machine, and names one that works", async () => {
  const { status, stderr } = await command(["run", traceOf(program(1, 100)), "--policy", "film"]);
  expect([status, stderr]).toEqual([1, expect.stringContaining("Use --machine film")]);
});
