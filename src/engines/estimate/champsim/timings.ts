// What lies below the L2 in ChampSim 2026-04, with its times in cycles of the core.
import type { ChampsimCache } from "../../../inputs/machines/champsim/cache.js";
import type { ChampsimMachine } from "../../../inputs/machines/champsim/resolve.js";
import { LINE_BYTES } from "../../../inputs/machines/machine.js";

export interface DramTimes {
  tCas: number;
  tRcd: number;
  tRp: number;
  /** For the bus to turn between reads and writes. */
  turnaround: number;
  transfer: number;
  /** Between two transfers of one bank group. */
  groupStall: number;
  refreshInterval: number;
  refresh: number;
}

export interface Timings {
  /** From a request to its answer if it hits in the LLC, and what a miss adds to memory's own time. */
  hit: number;
  miss: number;
  /** From an answer until the request that gets its MSHR of the L1 leaves the L2. */
  handOver: number;
  dram: DramTimes;
}

const picoseconds = (megahertz: number): number => Math.trunc(1e6 / megahertz);

export function timingsOf({ cores: [core], llc, memory }: ChampsimMachine): Timings {
  const cycle = picoseconds(core.megahertz);
  const cycles = (cache: ChampsimCache, own: number): number => (own * picoseconds(cache.megahertz)) / cycle;
  const { l2 } = core.caches;
  const tick = picoseconds(memory.dataRate / 2) / cycle;
  const beat = picoseconds(memory.dataRate) / cycle;
  const beats = LINE_BYTES / memory.channelBytes;
  const gigabytes = Math.floor((memory.rows * memory.columns * memory.banks * memory.bankGroups) / 2 ** 30);
  // The LLC acts first in a cycle, so it sees a request or a reply in the next. A miss also waits for memory's clock.
  const hit = cycles(llc, 1 + llc.hitLatency) + cycles(l2, l2.fillLatency);
  return {
    hit,
    miss: hit + cycles(llc, 1 + llc.fillLatency) + Math.max(0, tick - 1) / 2,
    handOver: cycles(l2, l2.hitLatency) + 1,
    dram: {
      tCas: memory.tCas * tick,
      tRcd: memory.tRcd * tick,
      tRp: memory.tRp * tick,
      turnaround: memory.tRas * tick,
      transfer: Math.ceil((beats * beat) / tick - 1e-9) * tick,
      groupStall: Math.max(1, Math.floor(beats / 3)) * beat,
      refreshInterval: (Math.max(1, Math.floor(memory.refreshMicroseconds / memory.refreshesPerPeriod)) * 1e6) / cycle,
      refresh: Math.sqrt(8 * gigabytes) * memory.tRas * tick,
    },
  };
}
