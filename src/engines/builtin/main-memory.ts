// DRAM as ChampSim has it: banks with open rows, a data bus for each channel, and a write queue that drains when the
// channel is idle or the queue is nearly full. Requests come in program order, which is only roughly the order of
// time, so a resource is booked for an interval, and an earlier request may still slip in before it.
import { LINE_BYTES, type Machine } from "../../machines/machine.js";

const BUS_BYTES = 8;
const ROW_LINE_BITS = 7;
/** The bus's bookings that are remembered, for each channel. */
const BUS_SLOTS = 4096;
/** Of a write queue of 64, ChampSim drains from seven eighths to below three quarters. */
const WRITES_HIGH = 56;
const WRITES_LOW = 47;
const CONTROLLER_CYCLES = 5;
/** As in ChampSim's default memory. A refresh halts every bank and closes its row. */
const REFRESH_INTERVAL_US = 32_000 / 8192;
const REFRESH_US = 0.13;

/** Times are in core cycles. */
export interface MainMemory {
  /** When the line at this address has arrived, if it is asked for at `time`. */
  read(low: number, high: number, time: number): number;
  write(low: number, high: number, time: number): void;
}

export function createMainMemory({ memory, core }: Pick<Machine, "memory" | "core">): MainMemory {
  const { channels, fixedLatency, refreshes } = memory;
  const beat = core.megahertz / memory.dataRate;
  const transfer = Math.max(1, Math.round((beat * LINE_BYTES) / BUS_BYTES));
  const slotsPerCycle = 1 / transfer;
  const rowHit = fixedLatency === null ? Math.round(2 * beat * memory.tCAS) : Math.max(0, fixedLatency - transfer);
  const rowMiss = rowHit + (fixedLatency === null ? Math.round(2 * beat * (memory.tRP + memory.tRCD)) : 0);
  const rowClosed = rowHit + Math.round(2 * beat * memory.tRCD);
  const refreshInterval = Math.round(REFRESH_INTERVAL_US * core.megahertz);
  const refreshCycles = Math.round(REFRESH_US * core.megahertz);
  const hasBanks = fixedLatency === null;
  const interleaved = channels * memory.banks;
  const banks = interleaved * memory.ranks;
  const rowShift = 6 + Math.log2(interleaved) + ROW_LINE_BITS;
  const drainCycles = rowMiss + (WRITES_HIGH - WRITES_LOW) * transfer;

  const openRow = new Int32Array(banks).fill(-1);
  const bankFrom = new Float64Array(banks);
  const bankUntil = new Float64Array(banks);
  const busSlots = new Int32Array(channels * BUS_SLOTS).fill(-1);
  const queuedWrites = new Float64Array(channels);
  const idleFrom = new Float64Array(channels);
  const drainFrom = new Float64Array(channels);
  const drainUntil = new Float64Array(channels);

  const rowOf = (low: number, high: number): number => (low >>> rowShift) ^ Math.imul(high, 0x9e3779b1);
  /** Its low bits are the channel. Neighbouring lines lie in different banks of one rank. */
  const bankOf = (low: number, row: number): number =>
    (((low >>> 6) & (interleaved - 1)) ^ (Math.imul(row, 0x85ebca6b) >>> 16)) & (banks - 1);

  /** When a transfer that can start at `time` ends. */
  const crossBus = (channel: number, time: number): number => {
    const first = Math.floor(time * slotsPerCycle);
    const base = channel * BUS_SLOTS;
    let slot = first | 0;
    let waited = 0;
    for (; busSlots[base + (slot & (BUS_SLOTS - 1))] === slot; slot = (slot + 1) | 0) waited++;
    busSlots[base + (slot & (BUS_SLOTS - 1))] = slot;
    return time + (waited + 1) * transfer;
  };

  const drainWhileIdle = (channel: number, time: number): void => {
    const spare = time - idleFrom[channel] - rowMiss;
    if (spare > 0) queuedWrites[channel] = Math.max(0, queuedWrites[channel] - spare * slotsPerCycle);
  };

  return {
    read(low, high, time) {
      const row = rowOf(low, high);
      const bank = bankOf(low, row);
      const channel = bank & (channels - 1);
      if (!hasBanks) return crossBus(channel, time + rowHit);
      drainWhileIdle(channel, time);
      let latency = openRow[bank] === row ? rowHit : rowMiss;
      let start = time;
      if (refreshes) {
        const refreshed = Math.floor(time / refreshInterval) * refreshInterval;
        if (start < refreshed + refreshCycles) start = refreshed + refreshCycles;
        if (bankFrom[bank] < refreshed) latency = rowClosed;
      }
      if (start < drainUntil[channel] && start + latency > drainFrom[channel]) start = drainUntil[channel];
      const slipsIn = start + latency <= bankFrom[bank];
      if (!slipsIn && start < bankUntil[bank]) start = bankUntil[bank];
      const done = crossBus(channel, start + latency);
      openRow[bank] = row;
      if (!slipsIn) {
        bankFrom[bank] = start;
        bankUntil[bank] = done;
      }
      if (done > idleFrom[channel]) idleFrom[channel] = done;
      return done + CONTROLLER_CYCLES;
    },
    write(low, high, time) {
      const row = rowOf(low, high);
      const bank = bankOf(low, row);
      const channel = bank & (channels - 1);
      if (!hasBanks) {
        crossBus(channel, time + rowHit);
        return;
      }
      openRow[bank] = row;
      drainWhileIdle(channel, time);
      if (++queuedWrites[channel] < WRITES_HIGH) return;
      queuedWrites[channel] = WRITES_LOW;
      // The reads that are under way finish first, where ChampSim starts them again: the channel loses as much.
      if (time > drainUntil[channel]) drainFrom[channel] = time;
      drainUntil[channel] = Math.max(time + rowMiss, drainUntil[channel]) + drainCycles;
      idleFrom[channel] = Math.max(idleFrom[channel], drainUntil[channel]);
    },
  };
}
