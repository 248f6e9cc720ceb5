import { waitUntilWhole } from "../../inputs/streams/growth.js";
import type { TaskContext } from "../../platform/tasks/task.js";
import type { PolicyInstance } from "../../sim/instance.js";
import type { BuildPolicy } from "../engine.js";
import type { Measurement } from "../measurement.js";
import { replayChampsim } from "./champsim/replay.js";
import { loadL2Prefetcher } from "./exclusive/l2-prefetcher.js";
import { createExclusiveUncore } from "./exclusive/uncore.js";
import { measure } from "./measure.js";
import { nextUseReader } from "./next-use-reader.js";
import { type Plan, restoreStream } from "./plan.js";
import { createSharedLlc, type SharedLlc } from "./shared-llc.js";
import { type ReplayObserver, replayTimed } from "./timed-replay.js";
import type { Uncore } from "./uncore.js";
import { replayUntimed } from "./untimed-replay.js";

const MIX_ORACLE_WARNING =
  "In a mix the order of accesses depends on the policy, so an oracle estimates each next use from the core's own " +
  "stream, and is no bound.";

async function uncoreFor(plan: Plan, instance: PolicyInstance, context: TaskContext): Promise<Uncore> {
  const streams = plan.sources.map(({ stream }) => stream);
  switch (plan.machine.inclusion) {
    case "non-inclusive":
      return createSharedLlc(instance, plan.machine, instance.needs.future ? nextUseReader(streams) : undefined);
    case "inclusive":
      throw new Error("The estimate was planned for an inclusive machine, which it refuses.");
    case "exclusive-llc":
    case "exclusive":
      return createExclusiveUncore(instance, plan, await loadL2Prefetcher(plan.machine), () => context.enterPolicy());
  }
}

export async function execute(plan: Plan, buildPolicy: BuildPolicy, context: TaskContext): Promise<Measurement> {
  for (const source of plan.sources) await restoreStream(plan, source);
  const instance = buildPolicy(plan.system, plan.seed, plan.kind === "trace" ? ["isInstruction", "prefetcher"] : []);
  // An oracle cannot start on an early plan's streams, which are still being written.
  if (instance.needs.future) for (const { stream } of plan.sources) waitUntilWhole(stream);
  const observer: ReplayObserver = {
    onBatch(records, progress) {
      context.enterPolicy();
      context.progress(progress);
      instance.report.sample(records);
    },
    onWarm: () => instance.report.startMeasuring(),
  };
  if (plan.kind !== "trace") return replayUntimed(plan, instance, observer);

  const uncore = await uncoreFor(plan, instance, context);
  context.enterPolicy();
  const timings = plan.parts
    ? replayChampsim(plan, plan.parts, uncore as SharedLlc, observer)
    : replayTimed(plan, uncore, observer);
  const measurement = measure(plan, uncore.counts(), timings);
  if (instance.needs.future && plan.sources.length > 1)
    measurement.warnings = [...measurement.warnings, MIX_ORACLE_WARNING];
  return measurement;
}
