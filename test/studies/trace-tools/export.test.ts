import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { run } from "../../../src/run/run.js";
import { exportStream } from "../../../src/studies/trace-tools/export.js";
import { copyLoop, encode, fileOf } from "../../inputs/traces/fixtures.js";
import { command } from "../../support/command.js";
import { scratchFolder } from "../../support/files.js";

const input = fileOf(encode(copyLoop(60_000)));
const scratch = (name: string) => join(scratchFolder(), name);

test("an untidy text file comes out clean and exact, on standard output", async () => {
  const untidy = fileOf("Type;Address;PC\r\nWB;0XFFFFFFFFFFFFFFC0;0\r\n1;0x100000040;0x0FFFFFFFF\r\n");
  expect(await command(["trace", "export", untidy])).toMatchObject({
    status: 0,
    stdout: "pc,address,type\n0x0,0xffffffffffffffc0,writeback\n0xffffffff,0x100000040,rfo\n",
  });
});

test("replaying a trace's export gives the hits and misses of the trace itself", async () => {
  const { out, accesses } = await exportStream({ input, out: scratch("llc.csv.gz") });
  const options = { policies: ["lru"], llc: "1MB:16" };
  const [direct] = (await run({ ...options, inputs: [input], warmup: 0 })).results;
  const [replayed] = (await run({ ...options, inputs: [out] })).results;
  expect(direct.llc.hits).toBeGreaterThan(0);
  expect([accesses, replayed.llc.byType]).toEqual([direct.llc.accesses, direct.llc.byType]);
});

test("with a prefetcher, the export is that of the LLC it is given", async () => {
  const options = { machine: "crc2-2", llc: "16KB:4" };
  const { out } = await exportStream({ ...options, input, out: scratch("llc.csv") });
  const [direct] = (await run({ ...options, policies: ["lru"], inputs: [input], warmup: 0 })).results;
  const [replayed] = (await run({ ...options, policies: ["lru"], inputs: [out] })).results;
  expect(replayed.llc.byType).toEqual(direct.llc.byType);
});

test("a window holds the rows that the whole export has for those instructions", async () => {
  // The default machine places its pages by the length of the warm-up, as ChampSim does.
  const machine = "champsim-2025";
  const rowsOf = async (window: object) => {
    const { out } = await exportStream({ input, machine, out: scratch("llc.csv"), details: true, ...window });
    return readFileSync(out, "utf8").trim().split("\n").slice(1);
  };
  const inWindow = (row: string) => Number(row.split(",")[3]) >= 20_000 && Number(row.split(",")[3]) < 21_000;
  const expected = (await rowsOf({})).filter(inWindow);
  expect(expected.length).toBeGreaterThan(600);
  expect(await rowsOf({ skip: "20K", instructions: 1000 })).toEqual(expected);
});

test("a window of a text file is refused", async () => {
  const attempt = exportStream({ input: fileOf("0x1,0x2\n"), out: "-", skip: 5 });
  await expect(attempt).rejects.toThrow(/--skip or --instructions needs an instruction trace/);
});
