import { join } from "node:path";
import { describe, expect, test } from "vitest";
import engine from "../../../src/engines/estimate/engine.js";
import { builtInNames } from "../../../src/loader/catalog.js";
import { preparePolicy } from "../../../src/loader/prepare-policy.js";
import { packagePath } from "../../../src/platform/package-root.js";
import job from "../../../src/run/job.task.js";
import { listPolicies } from "../../../src/run/library/list-policies.js";
import { sampleTrace, scratchFolder } from "../../support/files.js";

const ignore = () => {};
const context = { enterPolicy: ignore, leavePolicy: ignore, progress: ignore } as never;

const plans = new Map<string, Promise<unknown>>();
async function checkedRun(spec: string, machine = "champsim", check = true) {
  const planned = async () => {
    const configuration = await engine.configure({ machine, llc: "64KB:4", cores: 1 });
    return engine.plan(configuration, { inputs: [sampleTrace], warmup: 0, instructions: 60_000 }, {});
  };
  plans.set(machine, plans.get(machine) ?? planned());
  return job({ engine: "builtin", plan: await plans.get(machine), policy: await preparePolicy(spec), check }, context);
}

/** A policy that evicts `way`, and runs `onFill` at each fill. */
function fileOf({ top = "", create = "", onFill = "", way = "0" }, more = {}) {
  const source = `import { definePolicy } from "champsim-ts";
    ${top}
    export default definePolicy({ name: "mine", create(context) {
      const { state, lines, cache, report, params } = context;
      const last = state.perSet("last", { bits: 2 });
      ${create}
      return { victim: (access) => (${way}) & 3, onFill(access, way) { const { set } = access; ${onFill} } };
    } });`;
  return join(scratchFolder({ "mine.ts": source, ...more }), "mine.ts");
}

describe("hidden state is refused, with its place", () => {
  const perSet = { onFill: "next[set] = way + 1", way: "next[access.set] ?? 0" };
  test.each([
    ["a counter in a closure", { create: "let turn = 0;", onFill: "turn++", way: "turn" }, /the variable "turn"/],
    ["an array in the module", { top: "const next = [];", ...perSet }, /the variable "next"/],
    ["a typed array", { create: "const next = new Uint8Array(cache.sets);", ...perSet }, /the variable "next"/],
    [
      "a Map that feeds declared state",
      {
        create: "const fills = new Map();",
        onFill: "fills.set(set, (fills.get(set) ?? 0) + 1); last.set(set, fills.get(set) & 3)",
        way: "last.get(access.set)",
      },
      /other values into "last".*the variable "fills"/,
    ],
    ["a global", { top: "globalThis.next = [];", ...perSet }, /the global "next"/],
    ["another module", { top: 'import { next } from "./store.ts";', ...perSet }, /the variable "next"/],
    ["a static field", { top: "class Clock { static now = 0 }", onFill: "Clock.now++", way: "Clock.now" }, /"Clock"/],
    ["the context", { onFill: "params.turn = (params.turn ?? 0) + 1", way: "params.turn" }, /the variable "params"/],
    ["the access", { onFill: "access.turn = (access.turn ?? 0) + 1", way: "access.turn" }, /keeps "turn" on an object/],
    [
      "a report's counter",
      { create: 'const n = report.counter("n");', onFill: "n.add()", way: "n.count" },
      /not declare/,
    ],
    [
      "state.modelled that nothing verifies",
      { create: 'const next = []; state.modelled("order", { entries: 1, bits: 1 });', ...perSet },
      /without save and restore: "order"/,
    ],
    [
      "state.modelled that saves more than it declares",
      {
        create: 'let n = 0; state.modelled("n", { entries: 1, bits: 2, save: () => [n], restore() {} });',
        onFill: "n++",
      },
      /state "n" saves \d+, which 2 bits cannot hold/,
    ],
    ["a value wider than its field", { onFill: "last.set(set, 100)" }, /"last" cannot hold 100/],
    ["the cells behind a field", { onFill: "last.cells[set] = 100" }, /"last" holds a value outside its range/],
    [
      "the previous access alone",
      { create: "let before = 0;", onFill: "last.set(set, before & 3); before = set", way: "last.get(access.set)" },
      /other values into "last"/,
    ],
  ])("%s", async (_, parts, cause) => {
    const running = checkedRun(fileOf(parts, { "store.ts": "export const next = [];" }));
    await expect(running.finally(() => Reflect.deleteProperty(globalThis, "next"))).rejects.toThrow(cause);
  });
});

test.each([
  [
    "a constant table",
    { top: "const ORDER = [1, 2, 3, 0];", onFill: "last.set(set, ORDER[way])", way: "last.get(access.set)" },
  ],
  ["a count that is only reported", { create: 'let n = 0; report.series("n", () => n);', onFill: "n++" }],
  [
    "both random generators",
    {
      onFill: "last.set(set, (context.random.next() + Math.floor(4 * Math.random())) & 3)",
      way: "last.get(access.set)",
    },
  ],
  [
    "modelled state that is saved",
    {
      create: 'let n = 0; state.modelled("n", { entries: 1, bits: 2, save: () => [n & 3], restore(v) { n = v[0]; } });',
      onFill: "n++",
      way: "n",
    },
  ],
])("%s passes, with the figures of an unchecked run", async (_, parts) => {
  const file = fileOf(parts);
  expect(await checkedRun(file)).toEqual(await checkedRun(file, "champsim", false));
});

const { policies } = await listPolicies();
const passing = policies.filter(
  ({ stateIsDeclared, params }) => stateIsDeclared && !params.some(({ name }) => name === "model"),
);

test("only the oracles are listed as failing", () => {
  const failing = policies.filter(({ stateIsDeclared }) => !stateIsDeclared);
  expect(failing).toEqual(policies.filter(({ oracle }) => oracle));
  expect(passing.length).toBeGreaterThan(builtInNames().length / 2);
});

test.each([
  // The estimate lacks the signals of these two, so test/engines/exact/signals.test.ts checks them.
  ...passing
    .filter(({ name }) => name !== "care" && name !== "chrome")
    .map(({ name, exclusiveLevels }) => [name, exclusiveLevels > 0 ? "film" : "champsim"]),
  ...["eelru", "eva", "pdp"].map((name) => [`${name}:interval=200`, "champsim"]),
  ["pipp:interval=3000", "champsim"],
  [packagePath("examples/search/lease.ts"), "champsim"],
])("%s passes", async (spec, machine) => {
  expect((await checkedRun(spec, machine)).llc.accesses).toBeGreaterThan(1000);
});
