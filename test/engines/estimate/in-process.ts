import engine from "../../../src/engines/estimate/engine.js";
import lru from "../../../src/policies/lru.js";
import type { Policy } from "../../../src/policy/define-policy.js";
import { instantiate } from "../../../src/sim/instance.js";
import { encode, type Instruction } from "../../inputs/traces/fixtures.js";
import { scratchFile } from "../../support/files.js";

const context = {
  progress() {},
  enterPolicy() {},
  leavePolicy() {},
  post() {},
  killOnEnd() {},
  removeOnEnd() {},
  spare() {},
};

type Options = {
  machine?: string;
  llc?: string;
  policy?: Policy;
  warmup?: number;
  instructions?: number;
  cores?: number;
};

/** Runs the built-in engine on this thread, so that a test's own policy can watch it. */
export async function simulate(
  inputs: string[],
  { machine, llc, policy = lru, cores = inputs.length, ...lengths }: Options = {},
) {
  const plan = await engine.plan(await engine.configure({ machine, llc, cores }), { inputs, ...lengths }, {});
  return engine.execute(plan, (system, seed) => instantiate(policy, system, { seed }), context);
}

/** On the general model, unless it names another base. */
export const machineFile = (fields: object) =>
  scratchFile("test.json", JSON.stringify({ base: "champsim-2025", ...fields }));

export const traceFile = (instructions: Instruction[], name = "test", layout: "standard" | "cloudsuite" = "standard") =>
  scratchFile(`${name}.trace`, encode(instructions, layout));

/** A trace whose code is a loop of 64 instructions. */
export const program = (length: number, instruction: (index: number) => Omit<Instruction, "ip">): Instruction[] =>
  Array.from({ length }, (_, index) => ({ ip: 0x400000n + BigInt(4 * (index % 64)), ...instruction(index) }));

export const lineAddress = (line: number) => 0x7f00_0000_0000n + 64n * BigInt(line);
