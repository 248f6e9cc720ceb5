// Runs the cores of a workload against one uncore, each record in its turn.
import type { Lengths } from "../lengths.js";
import type { Flow } from "../traffic.js";
import { addressSpaceOf } from "./address-space.js";
import type { Plan } from "./plan.js";
import { createTimedCore, type TimedCore } from "./timed-core.js";
import type { Uncore } from "./uncore.js";

const NEVER = Number.POSITIVE_INFINITY;
const BATCH_RECORDS = 1024;

export interface CoreTiming {
  cycles: number;
  l1: Flow;
  l2: Flow;
}

export interface ReplayObserver {
  /** After every thousand or two records, with the count so far and the share of the run that is done. */
  onBatch(records: number, progress: number): void;
  onWarm(): void;
}

/**
 * Warm-up keeps the cores level in instructions, much as ChampSim's does, which has no latencies. Then they start
 * together, and the one whose next request comes soonest goes next. A core that finishes keeps running until all have.
 */
function interleave(
  cores: TimedCore[],
  uncore: Uncore,
  { warmup, instructions }: Lengths,
  observer: ReplayObserver,
): number[] {
  const end = warmup + instructions;
  const positions = cores.map(({ position }) => position);
  let records = 0;
  let reported = 0;

  const advance = (core: number, instruction: number, cycle: number): void => {
    const before = positions[core].records;
    cores[core].advance(instruction, cycle);
    records += positions[core].records - before;
    if (records - reported < BATCH_RECORDS) return;
    reported = records;
    observer.onBatch(records, Math.min(end, ...positions.map((position) => position.instruction)) / end);
  };

  const keys = new Float64Array(cores.length);
  let runnerUp = NEVER;
  /** The core with the least key. It leaves the second least in `runnerUp`. */
  const earliest = (): number => {
    let best = 0;
    runnerUp = NEVER;
    for (let core = 1; core < keys.length; core++) {
      if (keys[core] < keys[best]) {
        runnerUp = keys[best];
        best = core;
      } else if (keys[core] < runnerUp) {
        runnerUp = keys[core];
      }
    }
    return best;
  };

  keys.set(positions.map(({ instruction }) => instruction));
  for (let core = earliest(); keys[core] < warmup; core = earliest()) {
    advance(core, Math.min(warmup, runnerUp + 1), NEVER);
    keys[core] = positions[core].instruction;
  }

  const start = Math.max(...cores.map((core) => core.cycleAt(warmup)));
  for (const core of cores) {
    core.position.cycle += start - core.cycleAt(warmup);
  }
  uncore.startMeasuring();
  observer.onWarm();

  const cycles = cores.map(() => 0);
  keys.set(positions.map(({ cycle }) => cycle));
  for (let running = cores.length; running > 0; ) {
    const core = earliest();
    const finished = cycles[core] > 0;
    if (!finished && positions[core].instruction >= end) {
      cycles[core] = Math.max(1, cores[core].cycleAt(end) - start);
      uncore.stopMeasuring(core);
      running--;
      continue;
    }
    advance(core, finished ? NEVER : end, runnerUp);
    keys[core] = positions[core].cycle;
  }
  return cycles;
}

export function replayTimed(plan: Plan, uncore: Uncore, observer: ReplayObserver): CoreTiming[] {
  const { machine, sources, sharesAddresses } = plan;
  const lengths = plan.lengths as Lengths;
  const cores: TimedCore[] = [];
  try {
    for (const [core, { stream }] of sources.entries()) {
      const space = addressSpaceOf(sharesAddresses ? 0 : core);
      cores.push(createTimedCore({ core, stream, machine, lengths, space }, uncore));
    }
    return interleave(cores, uncore, lengths, observer).map((cycles, core) => ({ cycles, ...cores[core].flows() }));
  } finally {
    for (const core of cores) core.close();
  }
}
