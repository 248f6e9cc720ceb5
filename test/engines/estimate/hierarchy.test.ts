import { type Access, definePolicy } from "champsim-ts";
import lru from "champsim-ts/policies/lru";
import { describe, expect, test } from "vitest";
import { planAccesses, readAccesses } from "../../../src/engines/estimate/accesses.js";
import { addressSpaceOf } from "../../../src/engines/estimate/address-space.js";
import { resolveMachineSource } from "../../../src/inputs/machines/resolve-machine.js";
import { ACCESS_TYPE_NAMES } from "../../../src/policy/access.js";
import { GlibcRandom } from "../../../src/policy/random.js";
import type { Instruction } from "../../inputs/traces/fixtures.js";
import { lineAddress, machineFile, program, simulate, traceFile } from "./in-process.js";
import { Cache, requestsOf } from "./reference-hierarchy.js";

/** Streams up and down, a repeating run of strides, random loads and stores, and code that outgrows the L1I. */
function variedTrace(length: number, seed: number): Instruction[] {
  const random = new GlibcRandom(seed);
  let patterned = 0;
  return Array.from({ length }, (_, index): Instruction => {
    const step = Math.floor(index / 6);
    const ip = 0x400000n + BigInt(4 * (index % 6));
    if (index % 6 === 0) return { ip, writes: [1], loads: [lineAddress(1000 + (step % 300))] };
    if (index % 6 === 1) return { ip, writes: [2], reads: [1], loads: [lineAddress(3000 - 2 * (step % 200))] };
    patterned = (patterned + (index % 6 === 2 ? [1, 3, 1, 5][step % 4] : 0)) % 900;
    if (index % 6 === 2) return { ip, writes: [3], loads: [lineAddress(5000 + patterned)] };
    if (index % 6 === 3) return { ip, reads: [3], stores: [lineAddress(random.below(200)) + 8n] };
    if (index % 6 === 4)
      return { ip, writes: [4], loads: [lineAddress(random.below(200)), lineAddress(random.below(8))] };
    return { ip: 0x500000n + BigInt(64 * random.below(40)), writes: [5], reads: [4] };
  });
}

/** Each instruction waits for the last, and for long enough that every queue has emptied. */
const unhurried = (trace: Instruction[]): Instruction[] =>
  trace.flatMap((each) => [
    { ...each, writes: [1], reads: [1] },
    ...Array.from({ length: 12 }, () => ({ ip: each.ip, writes: [1], reads: [1] })),
  ]);

const smallMachine = (base: string, l1d = "none", core = {}) =>
  machineFile({
    base,
    cores: null,
    core,
    l1i: { size: "1KB", ways: 2 },
    l1d: { size: "1.5KB", ways: 3, prefetcher: l1d },
    l2: { size: "8KB", ways: 4 },
    llc: { size: "64KB", ways: 8 },
    translation: { pages: "identity", walks: "none" },
  });

/** LRU, which tells what it saw. */
function watched() {
  const seen: { core: number; text: string }[] = [];
  const note = ({ core, type, address, pc }: Access, outcome: string) =>
    void seen.push({
      core,
      text: `${ACCESS_TYPE_NAMES[type]} ${address.toBigInt() >> 6n} ${pc.toBigInt()} ${outcome}`,
    });
  const policy = definePolicy({
    name: "watched",
    create({ use }) {
      const { victim, onHit, onFill } = use(lru);
      return {
        victim,
        onHit: (access, way) => note(access, "hit") ?? onHit(access, way),
        onFill: (access, way) => note(access, "miss") ?? onFill(access, way),
      };
    },
  });
  return { seen, policy };
}

async function compareWithReference(file: string, traces: Instruction[][], instructions: number) {
  const { seen, policy } = watched();
  const result = await simulate(
    traces.map((trace) => traceFile(trace)),
    { machine: file, policy, warmup: 0, instructions },
  );
  const { machine } = await resolveMachineSource({ machine: file, cores: traces.length });
  const llc = new Cache(machine.llc);
  const cores = traces.map((trace) => requestsOf(trace, machine));
  // Timing decides only whose turn it is.
  const expected = seen.map(({ core }) => {
    const { type, block: own, pc } = cores[core].next().value;
    const { low, high } = addressSpaceOf(core);
    const block = own ^ (BigInt(high) << 26n) ^ BigInt(low >>> 6);
    const hit = llc.find(block, type !== "writeback" || machine.lruPromotesWritebacks);
    if (!hit) llc.insert({ block });
    return `${type} ${block} ${pc} ${hit ? "hit" : "miss"}`;
  });
  expect(seen.find(({ text }, index) => text !== expected[index])).toBeUndefined();
  expect(Math.min(result.llc.hits, result.llc.evictions, result.llc.byType.writeback.hits)).toBeGreaterThan(50);
  return { result, cores, hits: expected.filter((text) => text.endsWith("hit")).length };
}

describe("the filtered stream gives the hits of an unfiltered reference hierarchy", () => {
  test.each(["champsim-2025", "crc2-1"])("on %s", async (base) => {
    const { result, cores, hits } = await compareWithReference(smallMachine(base), [variedTrace(9000, 1)], 9000);
    expect(cores[0].next().done).toBe(true);
    expect(result.llc.hits).toBe(hits);
  });

  test("with next-line at the L1D, in a program that leaves time for every prefetch", async () => {
    const trace = unhurried(variedTrace(3000, 1).filter(({ loads = [] }) => loads.length < 2));
    const machine = smallMachine("crc2-1", "next-line", { executeLatency: 100, issueWindow: 8 });
    const { result, cores, hits } = await compareWithReference(machine, [trace], trace.length);
    expect(cores[0].next().done).toBe(true);
    expect(result.llc.hits).toBe(hits);
    expect(result.llc.byType.prefetch.misses).toBeGreaterThan(50);
  });

  test("in a four-core mix", async () => {
    const traces = [1, 2, 3, 1].map((seed) => variedTrace(6000, seed));
    await compareWithReference(smallMachine("crc2-3"), traces, 4000);
  });
});

async function addressesOf(trace: Instruction[], translation: object, name?: string) {
  const plan = await planAccesses(traceFile(trace, name), { machine: machineFile({ translation }), warmup: 0 });
  const accesses = [];
  for (const { count, type, addressHigh, addressLow, pcLow } of readAccesses(plan)) {
    for (let index = 0; index < count; index++) {
      const address = (BigInt(addressHigh[index]) << 32n) | BigInt(addressLow[index]);
      accesses.push({ type: ACCESS_TYPE_NAMES[type[index]], address, pc: pcLow[index] });
    }
  }
  return accesses;
}

describe("translation", () => {
  test.each(["random", "crc2", "sequential"])("%s pages keep the offset, and no two share a frame", async (pages) => {
    const trace = program(4000, (index) => ({ loads: [lineAddress(64 * index) + 0x123n] })).map((each) => ({
      ...each,
      ip: 0x400000n,
    }));
    const [, ...loads] = await addressesOf(trace, { pages, walks: "none" });
    expect(new Set(loads.map(({ address }) => address & 0xfffn))).toEqual(new Set([0x123n]));
    expect(new Set(loads.map(({ address }) => address >> 12n)).size).toBe(4000);
    const neighbours = loads.filter(({ address }, index) => address - 4096n === loads[index - 1]?.address).length;
    expect(neighbours).toBe(pages === "sequential" ? 3999 : 0);
  });

  test.each([
    ["triad", [0x7d327d18n, 0x73e3ea7f7n, 0x13f8c540n]],
    ["dot", [0x1a54a01n, 0x17d428a36n, 0x3ccc175b0n]],
  ])("crc2 pages are the frames that the kit gives a trace named %s", async (name, frames) => {
    const trace = program(8, (index) => (index < 2 ? { loads: [lineAddress(64 * index)] } : {}));
    const accesses = await addressesOf(trace, { pages: "crc2", walks: "none" }, name);
    expect(accesses.map(({ address }) => address >> 12n)).toEqual(frames);
  });

  test("as in ChampSim, a first walk reads five entries with no PC, and a walk to a page nearby reads two", async () => {
    const trace = program(16, (index) => (index === 8 ? { loads: [0x408000n] } : {}));
    const accesses = (await addressesOf(trace, {})).map(({ type, pc }) =>
      type === "translation" && pc === 0 ? "walk" : type,
    );
    expect(accesses).toEqual([...Array(5).fill("walk"), "load", "walk", "walk", "load"]);
  });
});
