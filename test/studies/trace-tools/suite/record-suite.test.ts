import { appendFileSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { sweep } from "../../../../src/index.js";
import { openTraceInput } from "../../../../src/inputs/traces/input.js";
import { supportsCompression } from "../../../../src/platform/addon/traces.js";
import { findValgrind } from "../../../../src/studies/trace-tools/recorder/build-tool.js";
import { prose } from "../../../../src/studies/trace-tools/suite/inputs.js";
import { recordSuite } from "../../../../src/studies/trace-tools/suite/record-suite.js";
import { scratchFolder } from "../../../support/files.js";

function canRecord() {
  try {
    return findValgrind() && !process.env.LD_PRELOAD?.includes("asan");
  } catch {
    return false;
  }
}

const recipe = (name, program, ...rest) => ({
  name,
  packages: [`${name}-package`],
  program,
  inputs: { stdin: prose(200_000) },
  command: (path) => [path, ...rest],
  skip: 2e6,
});

test.skipIf(!canRecord())(
  "the suite goes on past a missing or failing program, resumes, and can be swept",
  async () => {
    const out = scratchFolder();
    const trace = `sort.champsimtrace.${supportsCompression("zstd") ? "zst" : "xz"}`;
    const recipes = [recipe("absent", "no-such-program"), recipe("bad", "sort", "nowhere"), recipe("sort", "sort")];
    const { entries, experiment } = await recordSuite({ out, instructions: 20_000 }, recipes);
    expect(entries).toMatchObject([
      { status: "missing", reason: expect.stringContaining("absent-package") },
      { status: "failed", reason: expect.stringContaining("nowhere") },
      { status: "recorded", trace: join(out, trace) },
    ]);
    expect(readdirSync(out).sort()).toEqual(["experiment.yaml", trace]);
    expect(await openTraceInput(join(out, trace), "test")).toMatchObject({ statedLength: 20_000 });
    const { jobs } = await sweep({ experiment, out: scratchFolder(), dryRun: true });
    expect(jobs[0]).toMatchObject({ policy: "lru", trace: "sort" });

    appendFileSync(experiment, "# mine\n");
    const again = await recordSuite({ out, instructions: "20K", programs: ["sort"] }, recipes);
    expect(again.entries).toMatchObject([{ status: "kept" }]);
    expect(readFileSync(experiment, "utf8")).toContain("warmup: 5000\ninstructions: 15000");
    expect(readFileSync(experiment, "utf8")).toContain("# mine");
    await expect(recordSuite({ out }, recipes)).rejects.toThrow(/Resume with --instructions 20000/);

    const short = { out: scratchFolder(), instructions: "200M" };
    const [ended] = (await recordSuite(short, [{ ...recipe("true", "true"), skip: 1 }])).entries;
    expect(ended).toMatchObject({ status: "failed", reason: expect.stringContaining("Ask for fewer") });
    expect(readdirSync(short.out)).toEqual([]);
  },
);

test("an unknown program is refused", async () => {
  await expect(recordSuite({ programs: ["bzip"] })).rejects.toThrow(/Did you mean "bzip2"/);
});
