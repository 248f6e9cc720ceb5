// The files in 0.1.0/ were written or accepted by that release, and runs.json has the figures that it gave on them.
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { report, run, sweep } from "../../src/index.js";
import { packagePath } from "../../src/platform/package-root.js";
import { revisionOf } from "../../src/platform/revision.js";
import { readSweep } from "../../src/studies/sweep/read-sweep.js";
import { outdatedBatchWarnings, readTask } from "../../src/studies/sweep/slurm/batches.js";
import { scratchFolder } from "../support/files.js";
import runs from "./0.1.0/runs.json" with { type: "json" };

const released = packagePath("test/released/0.1.0");
const stored = (folder: string, key: string) => JSON.parse(readFileSync(join(folder, "results", `${key}.json`), "utf8"));

function copy() {
  const folder = scratchFolder();
  cpSync(released, folder, { recursive: true });
  return { experiment: join(folder, "experiment.yaml"), out: join(folder, "study-results") };
}

/**
 * The model of these machines has been corrected: an exact run decides which prefetches are sent, and the L1s of three
 * exclusive levels have RRIP, as in FILM's paper. A snapshot holds their corrected counts.
 */
const CORRECTED = ["machine", "exclusive policy"];

test.each(Object.entries(runs))("a released %s gives the release's figures", async (name, { options, results }) => {
  const located = JSON.stringify(options).replace(/(\.\/)?([\w-]+\.(ts|model|yaml|stream|champsimtrace))/g, (_, __, name) =>
    JSON.stringify(join(released, name)).slice(1, -1),
  );
  const ours = (await run(JSON.parse(located))).results;
  if (!CORRECTED.includes(name)) return expect(ours).toMatchObject(results);
  expect(ours).toMatchObject(results.map(({ llc: _, counters: __, ...fixed }) => fixed));
  expect(ours.map(({ llc, counters }) => ({ llc, counters }))).toMatchSnapshot();
});

test("a released results folder opens whole, and makes a report", async () => {
  const { out } = copy();
  const [{ jobs, warnings, ...experiment }, ...others] = readSweep(out);
  expect([others, warnings, jobs.length]).toEqual([[], [], 12]);
  expect(experiment).toMatchObject({
    name: "study",
    baseline: "lru",
    benchmarks: [{ name: "walk", parts: [{ weight: 0.75 }, { weight: 0.25 }] }],
  });
  for (const { key, result } of jobs) expect({ ...result, baseline: null }).toMatchObject(stored(out, key).result);
  expect((await report({ folder: out })).findings).toHaveLength(2);
});

test("a released sweep resumes with the same jobs, takes no figure of another revision, and deletes none", async () => {
  const { experiment, out } = copy();
  const labels = () => readSweep(out).flatMap(({ jobs }) => jobs.map(({ policy, traces, llc }) => [policy, traces, llc]));
  const before = labels();
  const { jobs } = await sweep({ experiment });
  expect(labels()).toEqual(before);
  expect(jobs.map(({ key }) => stored(out, key).provenance.product)).toEqual(before.map(() => revisionOf("builtin")));
  for (const file of readdirSync(join(released, "study-results/results")))
    expect(readFileSync(join(out, "results", file))).toEqual(readFileSync(join(released, "study-results/results", file)));
  expect((await sweep({ experiment })).ran).toBe(0);
});

test("a batch that the release submitted to Slurm is named in a warning, and its tasks say to submit again", () => {
  const batch = { version: 1, product: "0.1.0", name: "champsim-ts-a-b", keys: ["0123"], cancelled: [] };
  const folder = scratchFolder({ "slurm/champsim-ts-a-b/batch.json": JSON.stringify(batch) });
  expect(outdatedBatchWarnings(folder)).toEqual([expect.stringMatching(/scancel .* champsim-ts-a-b/)]);
  expect(() => readTask(folder, batch.name, 0)).toThrow(/upgraded after .* Submit the sweep again/);
});
