// The requests that have left the private caches, in the order of time: each waits for its address, then for an MSHR
// at each level, and then, if it missed, for memory. Whether it hit was settled in the stream's order.
import type { ChampsimMachine } from "../../../inputs/machines/champsim/resolve.js";
import { MOST_CORES } from "../../../inputs/machines/machine.js";
import { Agenda } from "./agenda.js";
import { createDram } from "./dram.js";
import { timingsOf } from "./timings.js";

/** `parent` and `reach` have eight bits. A request's number is its core's times this, plus its slot. */
export const WINDOW = 256;
const NONE = -1;
const NEVER = Number.POSITIVE_INFINITY;

/** The highest cache at which a request holds an MSHR. */
export const Route = { L1d: 0, L1i: 1, L2: 2, None: 3 } as const;
/** What it needs of memory. */
export const [READS_LINE, WRITES_VICTIM] = [1, 2];

/** One cache's MSHRs, and the requests that wait for one. */
class Pool {
  /** A ring of the times from which the free ones are free. */
  readonly freeAt: Float64Array;
  readonly last: number;
  first = 0;
  free: number;
  waiting = 0;
  firstWaiting = NONE;
  lastWaiting = NONE;

  constructor(mshrs: number) {
    // More than there can be requests never fill.
    const count = Math.min(mshrs, MOST_CORES * WINDOW);
    this.freeAt = new Float64Array(2 ** Math.ceil(Math.log2(count)));
    this.last = this.freeAt.length - 1;
    this.free = count;
  }
}

/** The arrays are by a request's number. */
export interface Requests {
  readonly now: Float64Array;
  /** Set these before `submit`. `times` is when it would be sent if it waited for nothing. */
  readonly times: Float64Array;
  readonly needs: Uint8Array;
  readonly lines: Int32Array;
  readonly victims: Int32Array;
  /** When its data is back; infinite until that is known. */
  readonly answeredAt: Float64Array;
  /** Its address is known `chain` cycles after the data of `parent`, which is itself if it has none. */
  submit(request: number, route: number, parent: number, chain: number): void;
  /** Whether misses that have no MSHR fill the core's L1D's ports, so that it serves nothing else. */
  isJammed(core: number): boolean;
  /** Runs the next event, unless `limits[index]` comes first. */
  stepBefore(limits: Float64Array, index: number): boolean;
}

/** `onAnswer` is called as soon as a request's `answeredAt` is known. */
export function createRequests(parts: ChampsimMachine, cores: number, onAnswer: (request: number) => void): Requests {
  const count = cores * WINDOW;
  const { hit, miss, handOver, dram: dramTimes } = timingsOf(parts);
  const { l1d, l1i, l2 } = parts.cores[0].caches;
  const { tagWidth } = l1d;
  const now = new Float64Array(1);
  const [times, answeredAt] = [new Float64Array(count), new Float64Array(count)];
  const [needs, routes, held] = [new Uint8Array(count), new Uint8Array(count), new Uint8Array(count)];
  const [lines, victims, chains] = [new Int32Array(count), new Int32Array(count), new Int32Array(count)];
  const firstChild = new Int32Array(count).fill(NONE);
  /** Among its parent's children, or those that wait for an MSHR. */
  const next = new Int32Array(count);
  const agenda = new Agenda(times);
  const dram = createDram(parts.memory, dramTimes, count, now);
  const [sends, memoryDue] = [agenda.times, dram.due];
  const [readsLine, writesVictim] = [READS_LINE, WRITES_VICTIM];

  const shared = parts.llc.mshrs < cores * l2.mshrs ? [new Pool(parts.llc.mshrs)] : [];
  const dataPools = Array.from({ length: cores }, () => new Pool(l1d.mshrs));
  /** By core, route, and whether it reads memory. */
  const paths = dataPools.flatMap((data) => {
    const below = new Pool(l2.mshrs);
    return [[data, below], [new Pool(l1i.mshrs), below], [below], []].flatMap((path) => [path, [...path, ...shared]]);
  });

  const answer = (request: number): void => {
    const time = answeredAt[request];
    const path = paths[routes[request]];
    for (let stage = 0; stage < held[request]; stage++) {
      const pool = path[stage];
      if (pool.waiting === 0) {
        pool.freeAt[(pool.first + pool.free++) & pool.last] = time + handOver;
        continue;
      }
      const heir = pool.firstWaiting;
      pool.firstWaiting = next[heir];
      pool.waiting--;
      held[heir]++;
      times[heir] = time + handOver;
      agenda.add(heir);
    }
    for (let child = firstChild[request]; child >= 0; child = next[child]) {
      times[child] = Math.max(times[child], time + chains[child]);
      agenda.add(child);
    }
    firstChild[request] = -1;
    if ((needs[request] & writesVictim) !== 0) dram.write(victims[request]);
    onAnswer(request);
  };

  /** Returns whether it has them all. If not, it comes round again. */
  const takeMshrs = (request: number): boolean => {
    const path = paths[routes[request]];
    while (held[request] < path.length) {
      const pool = path[held[request]];
      if (pool.free === 0) {
        if (pool.waiting++ === 0) pool.firstWaiting = request;
        else next[pool.lastWaiting] = request;
        pool.lastWaiting = request;
        return false;
      }
      times[request] = pool.freeAt[pool.first];
      pool.first = (pool.first + 1) & pool.last;
      pool.free--;
      held[request]++;
      if (times[request] > now[0]) {
        agenda.add(request);
        return false;
      }
    }
    return true;
  };

  return {
    now,
    times,
    needs,
    lines,
    victims,
    answeredAt,
    submit(request, route, parent, chain) {
      const known = parent === request ? 0 : answeredAt[parent];
      routes[request] = 8 * (request >> 8) + 2 * route + (needs[request] & readsLine);
      held[request] = 0;
      answeredAt[request] = NEVER;
      if (known === NEVER) {
        chains[request] = chain;
        next[request] = firstChild[parent];
        firstChild[parent] = request;
        return;
      }
      times[request] = Math.max(times[request], known + chain);
      // A hit holds its MSHR so briefly that it counts only when they are short.
      if (
        needs[request] === 0 &&
        dataPools[request >> 8].free > tagWidth &&
        paths[8 * (request >> 8) + 4][0].free > 0
      ) {
        answeredAt[request] = times[request] + hit;
        onAnswer(request);
      } else {
        agenda.add(request);
      }
    },
    isJammed: (core) => dataPools[core].waiting >= tagWidth,
    stepBefore(limits, index) {
      let done: number;
      if (sends[0] < memoryDue[0]) {
        if (limits[index] <= sends[0]) return false;
        now[0] = sends[0];
        done = agenda.take();
        if (!takeMshrs(done)) return true;
        const reads = (needs[done] & readsLine) !== 0;
        if (reads && dram.read(done, lines[done])) return true;
        answeredAt[done] = now[0] + (reads ? miss : hit);
      } else {
        if (limits[index] <= memoryDue[0]) return false;
        now[0] = memoryDue[0];
        done = dram.finish();
        if (done < 0) return true;
        answeredAt[done] = now[0] + miss;
      }
      answer(done);
      return true;
    },
  };
}
