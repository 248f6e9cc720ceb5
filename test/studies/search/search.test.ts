import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { run, search } from "../../../src/index.js";
import { program } from "../../engines/champsim/support.js";
import { encode } from "../../inputs/traces/fixtures.js";
import { commandJson, startCommand } from "../../support/command.js";
import { scratchFolder } from "../../support/files.js";
import { cyclicRows, policySource } from "../../support/policy-files.js";

const LOOPS = { "a.csv": cyclicRows(300, 10), "b.csv": cyclicRows(330, 10), "c.csv": cyclicRows(310, 10) };
const SUITES = "suites: {train: [a.csv, b.csv], test: c.csv}\nllc: 16KB:4\n";
const PACIPV = `${SUITES}search:
  policy: pacipv
  start: {demand: 0+0+0+0+2}
  ranges: {demand: {max: 3}}
  evaluations: 4
  population: 2
`;
const experimentOf = (text: string, files = {}) =>
  join(scratchFolder({ ...LOOPS, ...files, "e.yaml": text }), "e.yaml");
const resultsIn = (out: string) => (existsSync(join(out, "results")) ? readdirSync(join(out, "results")).length : 0);

test("a search that is killed halfway resumes to the same winner", async () => {
  const experiment = experimentOf(PACIPV);
  const whole = await search({ experiment });
  const out = scratchFolder();
  const { child, ended } = startCommand(["search", experiment, "--out", out]);
  await vi.waitUntil(() => resultsIn(out) >= whole.ran / 2, { timeout: 600_000, interval: 5 });
  child.kill("SIGKILL");
  await ended;

  const resumed = await commandJson(["search", experiment, "--out", out]);
  expect(resumed.ran).toBeGreaterThan(0);
  expect(resumed.ran).toBeLessThan(whole.ran);
  for (const field of ["winner", "candidates", "judged"]) expect(resumed[field]).toEqual(whole[field]);
  expect(JSON.parse(readFileSync(join(out, "search.json"), "utf8"))).toEqual({ ...resumed, version: 1 });
  expect(readFileSync(resumed.page, "utf8")).toMatch(/Training against test.*Progress.*Storage against gain/s);
});

test.skipIf(!process.env.SLURM_CONF?.includes("champsim-ts-slurm"))(
  "Slurm gives the local winner",
  async () => {
    const experiment = experimentOf(
      `${SUITES}policies: [{policy: srrip, grid: {bits: [1, 2]}}]\nslurm: {partition: test}`,
    );
    const { winner, judged } = await search({ experiment });
    expect(await search({ experiment, out: scratchFolder(), slurm: true })).toMatchObject({ winner, judged });
  },
  600_000,
);

test("the winner is within the budget, and its figures are the exact engine's", async () => {
  const folder = scratchFolder({ "a.trace": encode(program(5000, 3000)), "b.trace": encode(program(6000, 2000)) });
  const settings = { llc: "16KB:4", warmup: 500, instructions: 4000 };
  const experiment = {
    suites: { train: join(folder, "a.trace"), test: join(folder, "b.trace") },
    policies: ["opt", { policy: "srrip", grid: { bits: [2, 3] } }],
    budget: 64,
    ...settings,
  };
  const { winner, judged, candidates, engines, warnings } = await search({ experiment, out: folder });
  expect(engines).toEqual({ search: "builtin", judge: "exact" });
  expect(winner).toEqual({ policy: "srrip:bits=2", params: { bits: 2 }, storageBits: 512 });
  expect(candidates[1]).toMatchObject({ state: "invalid", evaluation: null, reason: expect.stringMatching(/budget/) });
  expect(warnings).toContainEqual(expect.stringMatching(/^opt is not judged/));
  const { results } = await run({
    inputs: [experiment.suites.test],
    policies: [winner.policy],
    engine: "exact",
    ...settings,
  });
  expect(judged.map(({ role }) => role)).toEqual(["winner", "baseline"]);
  expect(judged[0].test.traces).toMatchObject([{ trace: "b", ipc: expect.closeTo(results[0].ipc, 12) }]);

  const again = await search({
    experiment: { ...experiment, policies: { policy: "srrip", grid: { bits: [1] } } },
    out: folder,
  });
  expect(again.warnings).toContainEqual(expect.stringMatching(/has judged 1 other winner/));
});

test("a policy that hides state is refused before the search", async () => {
  const source = `import { z } from "champsim-ts";\nlet n = 0;\n${policySource("victim: () => n & 3, onFill: () => n++")}`;
  const files = { "p.ts": source.replace("create(", "params: { on: z.boolean().default(true) }, create(") };
  await expect(search({ experiment: experimentOf(`${SUITES}policies: ./p.ts`, files) })).rejects.toThrow(
    /variable "n"/,
  );
});

test.each([
  ["no test suite", "suites: {train: a.csv}\npolicies: srrip", /line 1: .*no suite "test"/],
  [
    "a trace in both suites",
    "suites: {train: a.csv, test: copy.csv}\npolicies: srrip",
    /copy is in the suite train too, as a/,
  ],
  ["two policies", `${SUITES}policies: [srrip, ship]`, /name the policy to tune/],
  ["no bounds", `${SUITES}policies: pacipv`, /give search.ranges for demand, prefetch/],
  ["a misspelt name", `${SUITES}policies: srrip\nsearch:\n  ranges:\n    bit:`, /line 6: .*"bits"/],
  ["a misspelt choice", `${SUITES}policies: srrip\nsearch: {ranges: {promotion: [hit, freq]}}`, /line 4: .*"freq"/],
  ["a start out of range", `${SUITES}policies: srrip\nsearch: {start: {bits: 5}, ranges: {bits: {max: 3}}}`, /1 to 3/],
  ["no evaluations", `${SUITES}search: {policy: srrip, evaluations: 0}`, /line 3: evaluations must be at least 1/],
])("%s is refused before anything runs", async (_, text, message) => {
  const [experiment, out] = [experimentOf(text, { "copy.csv": LOOPS["a.csv"] }), scratchFolder()];
  await expect(search({ experiment, out })).rejects.toThrow(message);
  expect(resultsIn(out)).toBe(0);
});
