import { statSync } from "node:fs";
import { MOST_CORES } from "../../inputs/machines/machine.js";
import { openInput, type TraceInput } from "../../inputs/traces/input.js";
import { instructionCount } from "../../inputs/traces/records.js";
import { Failure, UsageError } from "../../platform/errors.js";
import type { PlanControl, Workload } from "../engine.js";
import { type Lengths, lengthsFor } from "../lengths.js";
import type { Simulated } from "./simulated.js";

export interface Plan<Configured extends Simulated = Simulated> extends Lengths {
  configuration: Configured;
  /** One for each busy core. */
  traces: TraceInput[];
  record: string | undefined;
}

async function openTrace(given: string): Promise<TraceInput> {
  const input = await openInput(given);
  if (input.kind === "trace") return input;
  throw new UsageError(
    `${input.label} holds LLC accesses, and a cycle-level simulator needs an instruction trace. Drop --engine or --champsim to replay it.`,
  );
}

function checkRecording(file: string, { machine }: Simulated, traces: TraceInput[]): void {
  if (machine.exclusive || machine.inclusive) {
    throw new UsageError(
      `--record: what reaches an ${machine.exclusive ? "exclusive" : "inclusive"} LLC depends on its policy, so it cannot be replayed.`,
    );
  }
  if (traces.length > MOST_CORES) throw new UsageError(`--record: a stream holds at most ${MOST_CORES} cores.`);
  const existing = statSync(file, { throwIfNoEntry: false });
  if (!existing) return;
  if (!existing.isFile()) throw new UsageError(`--record takes the name of a file to write, and ${file} is not one.`);
  if (traces.map(({ path }) => statSync(path)).some(({ dev, ino }) => dev === existing.dev && ino === existing.ino)) {
    throw new UsageError(`--record ${file} would overwrite the trace. Name a new file.`);
  }
}

export async function plan<Configured extends Simulated>(
  configuration: Configured,
  workload: Workload,
  control: PlanControl,
): Promise<Plan<Configured>> {
  const traces: TraceInput[] = [];
  for (const input of workload.inputs) traces.push(await openTrace(input));
  const cloudSuite = traces.filter(({ layout }) => layout === "cloudsuite");
  if (cloudSuite.length > 0 && cloudSuite.length < traces.length) {
    throw new Failure(`${cloudSuite[0].label} is a CloudSuite trace, which ChampSim cannot run beside standard ones.`);
  }
  const lengths: number[] = [];
  for (const trace of traces) lengths.push(await instructionCount(trace, control));
  const { record } = workload;
  if (record !== undefined) checkRecording(record, configuration, traces);
  return { configuration, traces, record, ...lengthsFor(workload, Math.min(...lengths)) };
}
