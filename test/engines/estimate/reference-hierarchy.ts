// Three levels of LRU caches, written plainly and run instruction by instruction: no stream, no timing, no C++. The
// only prefetcher is next-line.
import type { Machine, PrivateCache } from "../../../src/inputs/machines/machine.js";
import type { Instruction } from "../../inputs/traces/fixtures.js";

type Line = { block: bigint; dirty?: boolean };
export type Request = { type: "load" | "rfo" | "prefetch" | "writeback"; block: bigint; pc: bigint };

export class Cache {
  /** Each with its most recently used line last. */
  private readonly sets: Line[][];

  constructor(private readonly shape: { size: number; ways: number }) {
    this.sets = Array.from({ length: shape.size / shape.ways / 64 }, () => []);
  }

  find(block: bigint, promote = true) {
    const set = this.sets[Number(block % BigInt(this.sets.length))];
    const line = set.find((each) => each.block === block);
    if (line && promote) set.push(...set.splice(set.indexOf(line), 1));
    return line;
  }

  /** Returns the victim. */
  insert(line: Line) {
    const set = this.sets[Number(line.block % BigInt(this.sets.length))];
    set.push(line);
    return set.length > this.shape.ways ? set.shift() : undefined;
  }
}

/** What one core asks of the LLC, as it comes to it. */
export function* requestsOf(trace: Instruction[], machine: Machine): Generator<Request> {
  type Level = { cache: Cache; prefetches: boolean; below?: Level };
  const level = (shape: PrivateCache, below?: Level): Level => ({
    cache: new Cache(shape),
    prefetches: shape.prefetcher === "next-line",
    below,
  });
  const l2 = level(machine.l2);
  const [l1i, l1d] = [level(machine.l1i, l2), level(machine.l1d, l2)];

  function* install(at: Level, line: Line): Generator<Request> {
    const victim = at.cache.insert(line);
    if (!victim?.dirty) return;
    const held = at.below?.cache.find(victim.block, machine.lruPromotesWritebacks);
    if (held) held.dirty = true;
    else if (at.below) yield* install(at.below, { block: victim.block, dirty: true });
    else yield { type: "writeback", block: victim.block, pc: 0n };
  }

  function* fill(at: Level, request: Request): Generator<Request> {
    if (at.below) yield* access(at.below, request);
    else yield request;
    yield* install(at, { block: request.block, dirty: at === l1d && request.type === "rfo" });
  }

  function* access(at: Level, request: Request): Generator<Request> {
    const isStore = at === l1d && request.type === "rfo";
    const line = at.cache.find(request.block, !isStore || machine.lruPromotesStores);
    if (!line) yield* fill(at, request);
    else line.dirty ||= isStore;
    const next = request.block + 1n;
    if (!at.prefetches || request.type !== "load" || next % 64n === 0n || at.cache.find(next)) return;
    yield* fill(at, { type: "prefetch", block: next, pc: machine.prefetchesCarryPc ? request.pc : 0n });
  }

  let fetched = -1n;
  for (const { ip: pc, loads = [], stores = [] } of trace) {
    if (pc >> 6n !== fetched) yield* access(l1i, { type: "load", block: pc >> 6n, pc });
    fetched = pc >> 6n;
    for (const address of loads) yield* access(l1d, { type: "load", block: address >> 6n, pc });
    for (const address of stores) yield* access(l1d, { type: "rfo", block: address >> 6n, pc });
  }
}
