import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { command, commandJson } from "../support/command.js";
import { sampleTrace, scratchFolder } from "../support/files.js";

test("new writes a policy that runs clean under --check and beats LRU on the sample", async () => {
  const cwd = scratchFolder();
  expect((await command(["new", "my-idea"], { cwd })).stdout).toContain("--policy ./my-idea.ts");
  const { results } = await commandJson(["run", sampleTrace, "--policy", "./my-idea.ts,lru", "--check"], { cwd });
  expect(results[0].llc.mpki).toBeLessThan(results[1].llc.mpki);
});

test("new leaves an existing policy and tsconfig.json as they are", async () => {
  const cwd = scratchFolder({ "old.ts": "precious", "tsconfig.json": "{}" });
  expect(await command(["new", "old"], { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("already exists"),
  });
  expect((await command(["new", "fresh"], { cwd })).status).toBe(0);
  expect(["old.ts", "tsconfig.json"].map((name) => readFileSync(join(cwd, name), "utf8"))).toEqual(["precious", "{}"]);
});

test("new refuses a name that would break the file", async () => {
  expect((await command(["new", 'a"b'], { cwd: scratchFolder() })).status).toBe(2);
});
