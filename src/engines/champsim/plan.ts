import { Failure, UsageError } from "../../errors.js";
import { openInput, type TraceInput } from "../../traces/input.js";
import { instructionCount } from "../../traces/records.js";
import type { PlanControl, Workload } from "../engine.js";
import type { HostConfiguration } from "./configure.js";

export interface HostPlan {
  configuration: HostConfiguration;
  /** One for each busy core. */
  traces: TraceInput[];
  warmup: number;
  instructions: number;
  record: string | undefined;
}

async function openTrace(given: string): Promise<TraceInput> {
  const input = await openInput(given);
  if (input.kind === "trace") return input;
  throw new UsageError(
    `${input.label} holds LLC accesses, and a real simulator needs an instruction trace. Drop --champsim to replay it.`,
  );
}

export async function plan(
  configuration: HostConfiguration,
  workload: Workload,
  control: PlanControl,
): Promise<HostPlan> {
  const traces: TraceInput[] = [];
  for (const input of workload.inputs) traces.push(await openTrace(input));
  const cloudSuite = traces.filter(({ layout }) => layout === "cloudsuite");
  if (cloudSuite.length > 0 && cloudSuite.length < traces.length) {
    throw new Failure(`${cloudSuite[0].label} is a CloudSuite trace, which ChampSim cannot run beside standard ones.`);
  }
  const lengths: number[] = [];
  for (const trace of traces) lengths.push(await instructionCount(trace, control));
  const shortest = Math.min(...lengths);
  const warmup = workload.warmup ?? Math.floor(shortest / 5);
  const instructions = workload.instructions ?? shortest - warmup;
  return { configuration, traces, warmup, instructions, record: workload.record };
}
