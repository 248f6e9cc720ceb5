import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { estimatedMachine } from "../../../src/inputs/machines/estimated.js";
import { machineSchema } from "../../../src/inputs/machines/machine.js";
import { PRESETS } from "../../../src/inputs/machines/presets.js";
import {
  type MachineChoice,
  resolveMachineSource,
  systemOfMachine,
} from "../../../src/inputs/machines/resolve-machine.js";
import { UsageError } from "../../../src/platform/errors.js";
import { hasShared, scratchFile, sharedPath } from "../../support/files.js";

const MB = 2 ** 20;
const yaml = (text: string) => scratchFile("mine.yaml", text);
const json = (fields: object) => scratchFile("config.json", JSON.stringify(fields));
const resolveMachine = async (choice: MachineChoice) =>
  estimatedMachine(await resolveMachineSource(choice), choice.machine);
const resolved = async (choice: MachineChoice) => (await resolveMachine(choice)).machine;

async function refusal(choice: MachineChoice) {
  const error = await resolveMachine(choice).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(UsageError);
  return error.message;
}

describe("presets", () => {
  test("each fits the schema", () => {
    for (const machine of PRESETS.values()) expect(machineSchema.parse(machine)).toEqual(machine);
  });

  test.each(["perceptron", "perceptron-multicore"])(
    "on %s no policy gets a prefetch's PC, as in section III-I",
    (name) => {
      expect(PRESETS.get(name)).toMatchObject({ prefetchesCarryPc: false, l2: { prefetcher: "stream" } });
    },
  );

  test.skipIf(!hasShared)("each paper has one", () => {
    const papers = readdirSync(sharedPath("papers")).map((file) => file.replace(".txt", ""));
    expect([...PRESETS.keys()]).toEqual(expect.arrayContaining(papers));
  });

  test.each([
    [1, 1, 2, false],
    [2, 1, 2, true],
    [3, 4, 8, false],
    [4, 4, 8, true],
    [5, 1, 8, false],
    [6, 1, 8, true],
  ])("crc2-%i has %i core(s) and %i MB, as the kit does", async (number, cores, megabytes, prefetching) => {
    expect(systemOfMachine(await resolved({ machine: `crc2-${number}` }))).toMatchObject({
      cache: { cores, bytes: megabytes * MB, ways: 16 },
      machine: { prefetching, crc2Config: number, lruPromotesWritebacks: true },
    });
  });

  test("the LLC grows with the cores, to a power of two, unless --llc gives the whole", async () => {
    const size = async (choice: MachineChoice) => (await resolved(choice)).llc.size / MB;
    expect([await size({ cores: 2 }), await size({ cores: 3 }), await size({ cores: 16 })]).toEqual([4, 8, 32]);
    expect((await resolved({ cores: 4, llc: "3MB:12" })).llc).toMatchObject({ size: 3 * MB, ways: 12 });
  });
});

test("a machine file changes its base, and is named after itself", async () => {
  const machine = await resolved({ machine: yaml("base: crc2-2\nl2: { size: 1MB, prefetcher: vldp }\n") });
  expect(machine).toMatchObject({
    name: "mine",
    l2: { size: MB, ways: 8, prefetcher: "vldp" },
    l1d: { prefetcher: "next-line" },
  });
});

test("machineFields change a preset, a machine file or a ChampSim configuration", async () => {
  const l2Ways = async (machine: string, machineFields: Record<string, unknown>) =>
    (await resolved({ machine, machineFields })).l2.ways;
  expect(await l2Ways("crc2-1", { l2: { ways: 4 } })).toBe(4);
  expect(await l2Ways(yaml("l2: { ways: 16 }"), { l2: { ways: 2 } })).toBe(2);
  expect(await l2Ways(json({ L2C: { ways: 16 } }), { L2C: { ways: 2 } })).toBe(2);
});

describe("a ChampSim configuration", () => {
  test("gives the caches, core, prefetchers and memory", async () => {
    const machine = json({
      num_cores: 2,
      ooo_cpu: [{ rob_size: 512, L1D: { prefetcher: "next_line" } }],
      L2C: { sets: 512, ways: 16, prefetcher: "ip_stride", rq_size: 32 },
      LLC: { size: "6MB", ways: 12, latency: 40, replacement: "ship" },
      physical_memory: { data_rate: 1600, channels: 2 },
    });
    expect(await resolved({ machine })).toMatchObject({
      cores: 2,
      core: { rob: 512 },
      l1d: { prefetcher: "next-line", size: 96 * 1024 },
      l2: { size: MB / 2, ways: 16, prefetcher: "ip-stride" },
      llc: { size: 6 * MB, ways: 12, latency: 40 },
      memory: { dataRate: 1600, channels: 2 },
    });
  });

  test("of before 2024 is read as 2026-04 reads it, with a warning", async () => {
    const machine = json({ physical_memory: { frequency: 1600, banks: 8, tCAS: 12.5 }, branch_predictor: "gshare" });
    expect(await resolveMachine({ machine })).toMatchObject({
      machine: { memory: { dataRate: 1600, banks: 64, tCAS: 12 } },
      warnings: [expect.stringMatching(/Before 2024 they were nanoseconds/)],
    });
  });

  test("has ChampSim's defaults for what it leaves out, and not our preset's", async () => {
    const { machine, warnings } = await resolveMachine({ machine: json([{ LLC: { replacement: "lru" } }]) });
    expect(machine).toMatchObject({
      l1d: { size: 96 * 1024, latency: 5, mshrs: 24 },
      l2: { latency: 9 },
      llc: { size: 2 * MB, latency: 15 },
      translation: { stlb: { sets: 256 } },
    });
    expect(warnings).toEqual([]);
  });

  test("has its sets rounded up, with a warning", async () => {
    const { machine, warnings } = await resolveMachine({ machine: json({ LLC: { sets: 3072, ways: 16 } }) });
    expect(machine.llc.size).toBe(4 * MB);
    expect(warnings[0]).toMatch(/LLC has 4096 sets, not 3072/);
  });

  test.each([
    [{ latency: 60, hit_latency: 30 }, 60],
    [{ hit_latency: 30, fill_latency: 30 }, 60],
    [{ hit_latency: 30 }, 38],
    [{ latency: 20, fill_latency: 3 }, 20],
    [{ latency: 20, frequency: 2000 }, 40],
  ])("with an LLC of %j takes %i core cycles there", async (LLC, cycles) => {
    expect((await resolved({ machine: json({ LLC }) })).llc.latency).toBe(cycles);
  });

  test("may name any of our prefetchers", async () => {
    expect((await resolved({ machine: json({ L2C: { prefetcher: "spp_dev" } }) })).l2.prefetcher).toBe("spp_dev");
  });

  test("with a prefetcher that we lack suits a real simulator, and not the built-in engine", async () => {
    const machine = json({ L2C: { prefetcher: "bingo" } });
    expect((await resolveMachineSource({ machine })).champsimConfig).toEqual({ L2C: { prefetcher: "bingo" } });
    expect(await refusal({ machine })).toMatch(/L2C\.prefetcher: "bingo".*--champsim/);
  });
});

test.each([
  [() => ({ machine: "crc2_1" }), /Did you mean "crc2-1"/],
  [() => ({ machine: "crc2-3", cores: 1 }), /cores: 4.*Give 4 traces with --mix/],
  [() => ({ machine: "crc2-3", cores: 5 }), /cores: 4, and this run has 5/],
  [() => ({ machine: "crc2-1", cores: 2 }), /cores: 1/],
  [() => ({ cores: 17 }), /at most 16 cores.*--engine exact/],
  [() => ({ cores: 65 }), /at most 64 cores/],
  [() => ({ llc: "3MB:16" }), /3072 sets.*power of two.*4096KB/],
  [() => ({ llc: "2MB:128" }), /ways must be from 1 to 64/],
  [() => ({ llc: "4GB:16" }), /at most 1 GB/],
  [() => ({ llc: "0:16" }), /power of two/],
  [() => ({ llc: "2MB:x" }), /such as 2MB:16/],
  [() => ({ machine: yaml("l2: { wayz: 4 }") }), /no field "l2\.wayz"\. Did you mean "ways"/],
  [() => ({ machine: yaml("l2: { ways: 3 }") }), /l2\.size: .*power of two/],
  [() => ({ machine: yaml("llc: { size: big }") }), /llc\.size must be a size/],
  [() => ({ machine: yaml("llc: { prefetcher: berti }") }), /llc\.prefetcher: "berti".*--engine exact/],
  [() => ({ machine: yaml("l1d: { prefetcher: betri }") }), /l1d\.prefetcher: .*Did you mean "berti"/],
  [() => ({ machine: yaml("core: { rob: 5000 }") }), /core\.rob: .*1024/],
  [() => ({ machine: yaml("lineSize: 128") }), /lineSize: only 64-byte lines/],
  [
    () => ({ machine: yaml("inclusion: inclusive") }),
    /inclusion: the estimate has no inclusive LLC\. Use --engine exact/,
  ],
  [() => ({ machine: yaml("base: flim") }), /base: .*"film"/],
  [() => ({ machine: yaml("version: 2") }), /version 1 only/],
  [() => ({ machine: yaml("l2: [") }), /Cannot read the machine file/],
  [() => ({ machine: yaml("") }), /no machine file/],
  [() => ({ machine: json({ LLC: { set: 1024 } }) }), /no field "LLC\.set"\. Did you mean "sets"/],
  [() => ({ machine: json({ L2C: { lower_level: "DRAM" } }) }), /L2C\.lower_level: a hierarchy of its own/],
  [() => ({ machine: json({ rob_size: 5000 }) }), /ooo_cpu\.rob: .*1024/],
  [() => ({ machine: json({ LLC: { size: 100 } }) }), /LLC has no sets/],
  [() => ({ machine: json({ block_size: 128 }) }), /block_size: only 64-byte lines.*--engine exact/],
  [() => ({ machine: json({ L1D: { prefetch_activate: "LOAD,STORE" } }) }), /"STORE" is none of LOAD, RFO/],
  [() => ({ machine: "crc2-1", machineFields: { l2: { wayz: 4 } } }), /crc2-1: there is no field "l2\.wayz"/],
])("refusal %#: %s", async (choice, message) => {
  expect(await refusal(choice())).toMatch(message);
});
