import { beforeAll, expect, test } from "vitest";
import { scratchFile } from "../../support/files.js";
import { buildHost, overheard, program, runOn, traceOf, variantOf } from "./support.js";

const machine = scratchFile(
  "exclusive.json",
  JSON.stringify({
    inclusion: "exclusive-llc",
    l2: { size: 2048, ways: 4 },
    llc: { size: 8192, ways: 8, perCore: false },
  }),
);
const trace = traceOf(program(5000, 400));
const HOST = { HOST_MEMORY_QUEUE: 99999 };
let host: string;
beforeAll(async () => {
  host = await buildHost("class-api");
});

const oddBlocksBypass = scratchFile(
  "odd.ts",
  `import { definePolicy } from "champsim-ts";
import lru from "champsim-ts/policies/lru";
export default definePolicy({
  name: "odd",
  needs: { exclusive: true },
  create: ({ use }) => ({ ...use(lru), bypass: ({ address }) => address.bits(10, 1) === 1 }),
});`,
);

test("a loop that fits the L2 and LLC together, but neither alone, misses only when they are not exclusive", async () => {
  const loads = Array.from({ length: 150 }, (_, line) => ({ ip: 0x1000n, loads: [0x100000n + 64n * BigInt(line)] }));
  const inputs = [traceOf(loads)];
  const [exclusive] = await runOn(variantOf(host, HOST), inputs, { machine });
  const [ordinary] = await runOn(host, inputs);
  expect(exclusive.llc).toMatchObject({ misses: 0, evictions: 0 });
  expect(exclusive.llc.hits).toBeGreaterThan(2900);
  expect(ordinary.llc.hits).toBe(0);
});

test("victims that bypass pass the audit, and the dirty ones reach memory", async () => {
  const { binary, output } = overheard(variantOf(host, HOST));
  const [{ llc, traffic, victims }] = await runOn(binary, [trace], {
    machine,
    policies: [oddBlocksBypass],
    check: true,
  });
  expect(llc.bypasses).toBeGreaterThan(200);
  expect(llc.evictions).toBeGreaterThan(20);
  expect(traffic.dram).toEqual({ reads: llc.misses, writes: output().memoryWrites });
  expect(llc.byType.load).toEqual({ hits: output().LLC.LOAD.hit[0], misses: output().LLC.LOAD.miss[0] });
  expect(victims?.length).toBeGreaterThan(1);
});

test("the first paper's policy passes the audit on two cores", async () => {
  const options = { machine, llc: "32KB:2", mix: true, policies: ["tc-age"] };
  const [{ cores }] = await runOn(variantOf(host, { ...HOST, HOST_CORES: 2 }), [trace, trace], options);
  for (const { llc } of cores) expect(llc.hits).toBeGreaterThan(200);
});

test("the audit catches a host that loses written data", async () => {
  await expect(runOn(variantOf(host, { ...HOST, HOST_LOSES_WRITES: 1 }), [trace], { machine })).rejects.toThrow(
    "a dirty block is in no cache and was not written to memory",
  );
});
