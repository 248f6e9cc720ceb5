// The signals that take more than a cache's own events: the machine's timing, and what the LLC sends to memory.
import { type ChampsimMachine, cacheAt } from "../../inputs/machines/champsim/resolve.js";
import type { Level } from "../../inputs/machines/levels.js";
import type { PolicyInstance } from "../../sim/instance.js";
import type { Tally } from "./event-counts.js";
import type { EventHandler } from "./events.js";
import { MemoryLoad, memoryRate } from "./memory-load.js";

/** Connects every policy's signals, and returns the LLC's handler: metered, if any policy asks for memory's load. */
export function connectSignals(
  policies: Map<Level, PolicyInstance[]>,
  partsOf: () => ChampsimMachine,
  llc: EventHandler,
  tally: Tally,
): EventHandler {
  let load: MemoryLoad | undefined;
  let lines = 0;
  for (const [level, instances] of policies) {
    for (const [core, { signals }] of instances.entries()) {
      signals.connect({
        hitLatency: () => cacheAt(partsOf(), level, core).hitLatency,
        memoryMeter() {
          const parts = partsOf();
          const { megahertz } = parts.llc;
          load ??= new MemoryLoad(memoryRate(megahertz, parts.memory, 2 ** parts.blockBits));
          const [meter, scale] = [load, megahertz / cacheAt(parts, level, core).megahertz];
          return (cycle) => meter.peek(cycle * scale, lines);
        },
      });
    }
  }
  const meter = load;
  if (!meter) return llc;
  return {
    ...llc,
    take(event) {
      const count = tally(event);
      const before = count.readsBelow + count.writesBelow;
      const answer = llc.take(event);
      const sent = count.readsBelow + count.writesBelow - before;
      if (sent > 0) meter.note(event.cycle, lines);
      lines += sent;
      return answer;
    },
  };
}
