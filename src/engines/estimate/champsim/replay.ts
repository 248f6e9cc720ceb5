// The replay for a machine that follows ChampSim 2026-04. A core takes its next record once the requests that it must
// wait for have been answered, and until then the other cores and memory move on.
import type { ChampsimMachine } from "../../../inputs/machines/champsim/resolve.js";
import * as Layout from "../../../inputs/streams/record.js";
import { openRecords, type RecordCursor } from "../../../inputs/streams/record-cursor.js";
import { AccessType } from "../../../policy/access.js";
import { Outcome } from "../../../sim/simulated-cache.js";
import type { Lengths } from "../../lengths.js";
import { addressSpaceOf } from "../address-space.js";
import type { Plan } from "../plan.js";
import { PrivateTraffic } from "../private-traffic.js";
import type { SharedLlc } from "../shared-llc.js";
import type { CoreTiming, ReplayObserver } from "../timed-replay.js";
import { createRequests, READS_LINE, Route, WINDOW, WRITES_VICTIM } from "./requests.js";

const NEVER = Number.POSITIVE_INFINITY;
const BATCH_RECORDS = 1024;

/** A core stands just before a record. -0 makes V8 keep a field as a double. */
class Core {
  /** The record's instruction, its cycle on the undelayed schedule, and how far the core is behind that. */
  instruction = -0;
  scheduled = -0;
  delay = -0;
  /** The instruction at which its measurement ends. */
  goal = NEVER;
  cycles = -0;
  /** In warm-up: the cycles of an instruction, and the instruction and cycle of the last tick. */
  pace = 0.25;
  tickInstruction = -0;
  tickCycle = -0;
  slot = 0;
  traffic = new PrivateTraffic({ warmup: 0, instructions: 0 });

  constructor(readonly records: RecordCursor) {}

  /** After the last record comes the first. */
  arrive(): void {
    const { records } = this;
    while (!records.next()) records.rewind();
    this.instruction += records.instructions();
    this.scheduled += records.cycles();
  }

  /** The cycle of its record, were the warm-up to last so long. Call it once for each record. */
  warmUpCycle(): number {
    const { records, instruction } = this;
    if (Layout.kindOf(records.flags()) === Layout.KIND_TICK && instruction > this.tickInstruction) {
      const cycles = Math.max(1, records.word(Layout.SLACK) & 0xffff);
      this.pace = cycles / (instruction - this.tickInstruction);
      this.tickInstruction = instruction;
      this.tickCycle += cycles;
    }
    return this.tickCycle + this.pace * (instruction - this.tickInstruction);
  }

  /** The undelayed cycle of an instruction that lies between its last record and its next. */
  scheduledAt(instruction: number): number {
    const stride = this.records.instructions();
    const early = stride === 0 ? 0 : (this.instruction - instruction) / stride;
    return this.scheduled - Math.round(early * this.records.cycles());
  }
}

function soonest(times: Float64Array): number {
  let best = 0;
  for (let core = 1; core < times.length; core++) if (times[core] < times[best]) best = core;
  return best;
}

/**
 * Little takes time in ChampSim's warm-up, and each core runs on until the slowest is done. Leaves each ready to be
 * measured from there, and returns that cycle.
 */
function warmUp(
  cores: Core[],
  llc: SharedLlc,
  { warmup, instructions }: Lengths,
  onBatch: (records: number, progress: number) => void,
): number {
  const { KIND_TICK, kindOf } = Layout;
  const { access, lookUp } = llc;
  const clocks = Float64Array.from(cores, (core) => core.warmUpCycle());
  const state = { cold: cores.length, end: -0 };

  const noteWarm = (index: number): void => {
    const { instruction, pace } = cores[index];
    state.cold--;
    state.end = Math.max(state.end, clocks[index] - pace * (instruction - warmup));
  };

  const step = (): boolean => {
    const index = soonest(clocks);
    if (state.cold === 0 && clocks[index] >= state.end) return false;
    const core = cores[index];
    const { records, instruction } = core;
    const kind = kindOf(records.flags());
    if (kind === KIND_TICK) {
      core.traffic.add(records, instruction);
    } else {
      records.load(access);
      access.core = index;
      access.instruction = instruction;
      access.cycle = Math.floor(clocks[index]);
      lookUp(kind);
    }
    core.arrive();
    clocks[index] = Math.max(clocks[index], core.warmUpCycle());
    if (instruction < warmup && core.instruction >= warmup) noteWarm(index);
    return true;
  };

  for (const [index, { instruction }] of cores.entries()) if (instruction >= warmup) noteWarm(index);
  for (let records = BATCH_RECORDS; records === BATCH_RECORDS; ) {
    for (records = 0; records < BATCH_RECORDS && step(); ) records++;
    const least = Math.min(warmup, ...cores.map(({ instruction }) => instruction));
    onBatch(records, least / (warmup + instructions));
  }
  const start = Math.ceil(state.end);
  for (const [index, core] of cores.entries()) {
    const reached = Math.round(core.instruction - (clocks[index] - state.end) / core.pace);
    const from = Math.max(warmup, reached, core.instruction - core.records.instructions());
    core.goal = from + instructions;
    core.delay = start - core.scheduledAt(from);
    core.traffic.measure({ warmup: from, instructions });
  }
  return start;
}

function measure(
  cores: Core[],
  parts: ChampsimMachine,
  llc: SharedLlc,
  start: number,
  onBatch: (records: number) => void,
): void {
  const { STEP, SLACK, KIND_TICK, kindOf, parentOf, reachOf, isFillingBelow } = Layout;
  const { Writeback } = AccessType;
  const { Hit, Replace } = Outcome;
  const { L1d, L1i, L2, None } = Route;
  const [readsLine, writesVictim, lastSlot] = [READS_LINE, WRITES_VICTIM, WINDOW - 1];
  const { access, evicted, lookUp } = llc;
  const count = cores.length * WINDOW;
  /** By request: the record that needs its data, or itself if none does, and the undelayed cycle by which it does. */
  const [neededBy, neededAt] = [new Int32Array(count), new Float64Array(count)];
  /** By coming record: the answers that it still waits for, and the least delay that those so far give. */
  const [unanswered, leastDelay] = [new Int32Array(count), new Float64Array(count).fill(-NEVER)];
  /** When each core takes its next record. */
  const turns = new Float64Array(cores.length);
  const state = { running: cores.length };

  const findTurn = (index: number): void => {
    const core = cores[index];
    const record = (index << 8) | core.slot;
    const mustWait = unanswered[record] !== 0 || answeredAt[record] === NEVER || isJammed(index);
    turns[index] = mustWait ? NEVER : Math.max(now[0], core.scheduled + Math.max(core.delay, leastDelay[record]));
  };

  const { now, times, needs, lines, victims, answeredAt, submit, isJammed, stepBefore } = createRequests(
    parts,
    cores.length,
    (request) => {
      const record = neededBy[request];
      if (record !== request) {
        unanswered[record]--;
        leastDelay[record] = Math.max(leastDelay[record], answeredAt[request] - neededAt[request]);
      }
      if (turns[request >> 8] === NEVER) findTurn(request >> 8);
    },
  );

  const send = (index: number, core: Core, flags: number): void => {
    const { records, slot } = core;
    const first = index << 8;
    const request = first | slot;
    const kind = kindOf(flags);
    records.load(access);
    access.core = index;
    access.instruction = core.instruction;
    access.cycle = Math.floor(now[0]);
    const { prefetcher, isInstruction, address } = access;
    lines[request] = (address.low >>> 6) | (address.high << 26);
    const outcome = lookUp(kind);
    const { dirty } = evicted;
    const writes = outcome === Replace && dirty === true ? writesVictim : 0;
    victims[request] = (evicted.address.low >>> 6) | (evicted.address.high << 26);
    times[request] = now[0] + (records.word(STEP) >>> 16);
    neededBy[request] = request;
    if (kind === Writeback) {
      needs[request] = writes;
      // It leaves the L2 when the line that takes its place arrives.
      if (writes !== 0) submit(request, None, first | ((slot - 1) & lastSlot), 0);
      return;
    }
    const slack = records.word(SLACK);
    const needed = first | ((slot + reachOf(flags)) & lastSlot);
    needs[request] = writes | (outcome === Hit ? 0 : readsLine);
    neededBy[request] = needed;
    neededAt[request] = core.scheduled + (slack >> 16);
    unanswered[needed] += needed === request ? 0 : 1;
    const fromL1 = isFillingBelow(flags) ? L2 : isInstruction ? L1i : L1d;
    const fromL2 = isFillingBelow(flags) ? None : L2;
    submit(request, prefetcher === 2 ? fromL2 : fromL1, first | ((slot - parentOf(flags)) & lastSlot), slack & 0xffff);
  };

  const finish = (index: number, core: Core): void => {
    core.cycles = Math.max(1, Math.round(core.scheduledAt(core.goal) + core.delay - start));
    core.goal = NEVER;
    // The tick at the very end of a run is never replayed.
    if (kindOf(core.records.flags()) === KIND_TICK) core.traffic.add(core.records, core.instruction);
    llc.stopMeasuring(index);
    state.running--;
  };

  const step = (): void => {
    let index = soonest(turns);
    while (stepBefore(turns, index)) index = soonest(turns);
    const core = cores[index];
    now[0] = turns[index];
    if (isJammed(index)) {
      turns[index] = NEVER;
      return;
    }
    core.delay = now[0] - core.scheduled;
    if (core.instruction >= core.goal) {
      finish(index, core);
      return;
    }
    const flags = core.records.flags();
    if (kindOf(flags) === KIND_TICK) core.traffic.add(core.records, core.instruction);
    else send(index, core, flags);
    core.slot = (core.slot + 1) & lastSlot;
    core.arrive();
    findTurn(index);
  };

  now[0] = start;
  for (let index = 0; index < cores.length; index++) findTurn(index);
  while (state.running > 0) {
    let records = 0;
    for (; records < BATCH_RECORDS && state.running > 0; records++) step();
    onBatch(records);
  }
}

export function replayChampsim(
  plan: Plan,
  parts: ChampsimMachine,
  llc: SharedLlc,
  observer: ReplayObserver,
): CoreTiming[] {
  const lengths = plan.lengths as Lengths;
  const { warmup, instructions } = lengths;
  const cores: Core[] = [];
  try {
    for (const [index, { stream }] of plan.sources.entries())
      cores.push(new Core(openRecords(stream, addressSpaceOf(index))));
    for (const core of cores) core.arrive();
    let replayed = 0;
    const onBatch = (records: number, progress: number): void => {
      replayed += records;
      observer.onBatch(replayed, progress);
    };
    const start = warmUp(cores, llc, lengths, onBatch);
    llc.startMeasuring();
    observer.onWarm();
    measure(cores, parts, llc, start, (records) => {
      const left = Math.max(0, ...cores.map(({ goal, instruction }) => (goal === NEVER ? 0 : goal - instruction)));
      onBatch(records, 1 - left / (warmup + instructions));
    });
    return cores.map(({ cycles, traffic }) => ({ cycles, ...traffic.flows() }));
  } finally {
    for (const { records } of cores) records.close();
  }
}
