import { PassThrough, Writable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { openTraceInput } from "../../src/traces/input.js";
import { pipeTrace, takeCensus } from "../../src/traces/records.js";
import { sampleTrace } from "../support/files.js";
import { copyLoop, encode, fileOf, standardRecordsOf } from "./fixtures.js";

const [SP, FLAGS, IP] = [6, 25, 26];
const open = (content: Uint8Array) => openTraceInput(fileOf(content), "this test");

test("the census tells branches apart by their registers, as ChampSim does", async () => {
  const branch = (writes: number[], reads: number[], taken = false) => ({
    ip: 0x1000n,
    branch: true,
    taken,
    writes,
    reads,
  });
  const trace = await open(
    encode([
      branch([IP], []),
      branch([IP], [9]),
      branch([IP], [IP, FLAGS], true),
      branch([IP], [IP, 9]),
      branch([IP, SP], [IP, SP]),
      branch([IP, SP], [IP, SP, 9]),
      branch([IP, SP], [SP]),
      branch([IP], [FLAGS]),
      { ip: 0x1040n, loads: [0x2000n, 0x203fn, 0x2040n], stores: [0x402000n] },
    ]),
  );
  expect(await takeCensus(trace)).toEqual({
    ...{ instructions: 9, loads: 3, stores: 1, codeLines: 2, dataLines: 3, dataPages: 2, taken: 6 },
    ...{ directJump: 1, indirectJump: 1, conditional: 2, directCall: 1, indirectCall: 1, return: 1, other: 1 },
  });
});

test("a CloudSuite call with four destinations is still a call as a standard record", async () => {
  const call = { ip: 0x1000n, branch: true, taken: true, reads: [IP, SP], loads: [0x40n] };
  const wide = encode([{ ...call, writes: [3, 4, IP, SP], stores: [0x80n, 0xc0n, 0x100n] }], "cloudsuite");
  expect(await standardRecordsOf(fileOf(wide))).toEqual(
    encode([{ ...call, writes: [IP, SP], stores: [0x80n, 0xc0n] }]),
  );
});

test.each([false, true])("a window of a trace is piped as standard records (gzip: %s)", async (gzip) => {
  const program = copyLoop(20_000);
  const pipe = new PassThrough();
  const trace = await open(encode(program, "dpc2"));
  const [bytes] = await Promise.all([buffer(pipe), pipeTrace(trace, pipe, { gzip, skip: 9000, limit: 10_001 })]);
  expect((gzip ? gunzipSync(bytes) : bytes).equals(encode(program.slice(9000, 19_001)))).toBe(true);
});

test("piping stops when the reader does", async () => {
  let chunks = 0;
  const reader = new Writable({ write: (_chunk, _encoding, done) => done(++chunks === 3 ? new Error("EPIPE") : null) });
  await expect(pipeTrace(await openTraceInput(sampleTrace, "this test"), reader)).rejects.toThrow("EPIPE");
});
