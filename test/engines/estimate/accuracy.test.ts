import { expect, test } from "vitest";
import { speedupErrorOf } from "../../../src/engines/estimate/accuracy.js";
import { PRESETS } from "../../../src/inputs/machines/presets.js";

test.each([
  ["champsim", 1, 0.006],
  ["dpc4", 1, 0.007],
  ["film", 1, 0.013],
  ["champsim", 4, 0.025],
  ["film", 4, 0.025],
])("on %s with %i traces, speed-ups are too close to call within %f", (name, traces, error) => {
  expect(speedupErrorOf(PRESETS.get(name), traces)).toBe(error);
});
