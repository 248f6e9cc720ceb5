import { beforeAll, expect, test } from "vitest";
import { scratchFile } from "../../support/files.js";
import { buildHost, overheard, ownLru, program, runOn, traceOf, variantOf } from "./support.js";

const machine = scratchFile(
  "inclusive.json",
  JSON.stringify({ inclusion: "inclusive", l2: { size: 2048, ways: 4 }, llc: { size: 8192, ways: 8, perCore: false } }),
);
const trace = traceOf(program(5000, 400));
/** One line, which the LLC evicts again while most lines are on their way up. */
const CRAMPED = { machine, llc: "64:1" };
let host: string;
beforeAll(async () => {
  host = await buildHost("class-api");
});

test("an LLC that never evicts changes no cycle", async () => {
  const own = ownLru(host, [trace], { HOST_LLC_SETS: "64", HOST_LLC_WAYS: "8" });
  const [result] = await runOn(host, [trace], { machine, llc: "32KB:8" });
  expect(result).toMatchObject({ ...own.cores[0], backInvalidations: 0 });
});

test("on two cores FIFO takes private copies away, and a policy that asks spares them", async () => {
  const options = { machine, llc: "8KB:64", mix: true, policies: ["fifo", "qbs"] };
  const [fifo, qbs] = await runOn(variantOf(host, { HOST_CORES: 2 }), [trace, trace], options);
  expect(fifo.backInvalidations).toBeGreaterThan(100);
  expect(qbs.llc.evictions).toBeGreaterThan(1000);
  expect(qbs.backInvalidations).toBe(0);
});

test("writes that no private cache may keep wait for a full queue, pass the audit and are counted", async () => {
  const { binary, output } = overheard(host);
  const [{ traffic, l2 }] = await runOn(binary, [trace], { ...CRAMPED, level: "l2", warmup: 0 });
  expect(l2?.bypasses).toBeGreaterThan(500);
  expect(traffic.dram?.writes).toBe(output().memoryWrites);
});

test.each([
  [{ HOST_LOSES_WRITES: 1 }, "LLC has lost a dirty line"],
  [{ HOST_IGNORES_BYPASS: 1 }, "cpu0_L2C holds a line that the LLC does not"],
  [{ HOST_BARE_L1I: 1 }, "needs our module on every cache above cpu0_L2C"],
])("a host with %o is stopped", async (variables, message) => {
  await expect(runOn(variantOf(host, variables), [trace], CRAMPED)).rejects.toThrow(message);
});
