import { expect, test } from "vitest";
import type { Runner } from "../../../src/studies/validate/runner.js";
import { cycleLevelPolicies } from "../../../src/studies/validate/simulator.js";

test("a cycle-level simulator is not given an oracle, or a policy that keeps copies", async () => {
  const runner = { standIns: new Map(), warnings: new Set<string>() } as Runner;
  expect(await cycleLevelPolicies(["film", "char", "opt"], runner)).toEqual(["film"]);
  expect([...runner.warnings]).toEqual([
    expect.stringMatching(/^char keeps copies/),
    expect.stringMatching(/^opt needs/),
  ]);
});
