// A plain exclusive hierarchy that sees every access: lists of blocks, no stream, and nothing from src/.

type Block = { id: number; dirty: boolean; uses: number; trips: number; pc: number; served: boolean; rrpv: number };
type Kind = "load" | "store" | "prefetch";

/** Each set is a list, oldest first. */
class Cache {
  readonly sets: Block[][];

  constructor(
    count: number,
    readonly ways: number,
  ) {
    this.sets = Array.from({ length: count }, () => []);
  }

  setOf = (id: number) => this.sets[id % this.sets.length];
  isFull = (id: number) => this.setOf(id).length === this.ways;

  take(id: number) {
    const index = this.setOf(id).findIndex((block) => block.id === id);
    return index < 0 ? undefined : this.setOf(id).splice(index, 1)[0];
  }

  touch(id: number, _isUse = true) {
    const block = this.take(id);
    if (block) this.setOf(id).push(block);
    return block;
  }

  /** Returns the victim. */
  put(block: Block) {
    const victim = this.isFull(block.id) ? this.setOf(block.id).shift() : undefined;
    this.setOf(block.id).push(block);
    return victim;
  }
}

/** Static 3-bit RRIP, whose ties go to the first way. Its sets are lists by way. */
class RripCache extends Cache {
  private readonly rrpvs = new Map<number, number>();

  override touch(id: number, isUse = true) {
    const block = this.setOf(id).find((each) => each.id === id);
    if (block && isUse) this.rrpvs.set(id, 0);
    return block;
  }

  override put(block: Block) {
    const set = this.setOf(block.id);
    const distant = () => (this.isFull(block.id) ? set.findIndex(({ id }) => this.rrpvs.get(id) === 7) : set.length);
    while (distant() < 0) for (const { id } of set) this.rrpvs.set(id, Number(this.rrpvs.get(id)) + 1);
    this.rrpvs.set(block.id, 6);
    return set.splice(distant(), 1, block).at(0);
  }
}

/** The policy that `Reference` has built in. It depends on every kind of travelling state. */
export const policySource = (levels: number) => `
import { definePolicy, RecencyStack } from "champsim-ts";
export default definePolicy({
  name: "probe",
  needs: { exclusive: true, exclusiveL2: ${levels === 3} },
  create({ state, cache, block }) {
    const order = new RecencyStack(state, cache);
    const trips = block.carry("trips", { bits: 1 });
    const pc = block.carry("pc", { bits: 6 });
    const uses = block.useCount("uses", 2);
    return {
      onMiss: (access) => pc.set(access.pc.bits(0, 6)),
      onHit: () => trips.set(1),
      ${levels === 3 ? "bypassL2: () => pc.get() === 8," : ""}
      bypass: ({ hasFreeWay }) => !hasFreeWay && trips.get() === 0 && uses.get() === 1 && pc.get() >= 8,
      victim: ({ set }) => order.leastRecent(set),
      onFill: ({ set }, way) => order.promote(set, way),
    };
  },
});`;

export const GEOMETRY = { l1: [4, 2], l2: [8, 4], llc: [16, 4] } as const;
const PAGE_LINES = 64;

export class Reference {
  readonly counts = { hits: 0, misses: 0, bypasses: 0, evictions: 0, llcWrites: 0, memoryWrites: 0 };
  private readonly l1: Cache;
  private readonly l2 = new Cache(...GEOMETRY.l2);
  private readonly llc = new Cache(...GEOMETRY.llc);
  /** The exclusive L2, whose RRIP breaks ties by way. */
  private readonly l2Ways = this.l2.sets.map(() => new Array<Block | undefined>(this.l2.ways).fill(undefined));
  private code = -1;

  /** With `prefetching` the L1, and an L2 of three levels, each fetch the next line after a load. */
  constructor(
    private readonly levels: number,
    private readonly prefetching: boolean,
  ) {
    this.l1 = new (levels === 3 ? RripCache : Cache)(...GEOMETRY.l1);
  }

  /** The one line of code, which stays in the instruction cache. */
  fetchCode(id: number, pc: number) {
    this.code = id;
    this.fromBelowL1(id, pc, "load");
  }

  access(id: number, pc: number, kind: Kind) {
    const held = this.l1.touch(id, kind !== "prefetch");
    const block = held ?? this.fromBelowL1(id, pc, kind);
    // `rrpv` is free in the L1, and marks an unused prefetch there.
    if (held?.rrpv === -1 && kind !== "prefetch") Object.assign(block, { rrpv: 0, uses: block.uses + 1 });
    block.dirty ||= kind === "store";
    if (!held) {
      block.rrpv = kind === "prefetch" ? -1 : 0;
      const victim = this.l1.put(block);
      if (victim && this.levels === 3) this.offerToL2(victim);
      else if (victim?.dirty) this.writeL2(victim.id);
    }
    if (this.triggers(id, kind)) this.access(id + 1, pc, "prefetch");
  }

  private triggers = (id: number, kind: Kind) => this.prefetching && kind === "load" && (id + 1) % PAGE_LINES !== 0;

  private fromBelowL1(id: number, pc: number, kind: Kind): Block {
    const block = this.levels === 3 ? this.takeFromL2(id, pc, kind) : this.readL2(id, pc, kind);
    if (this.levels === 2 || !this.triggers(id, kind)) return block;
    const next = id + 1;
    if (next !== this.code && ![...this.l1.setOf(next), ...this.waysOf(next)].some((each) => each?.id === next)) {
      this.offerToL2(this.lookUp(next, pc, "prefetch"));
    }
    return block;
  }

  private readL2(id: number, pc: number, kind: Kind): Block {
    const held = this.l2.touch(id);
    if (held && kind !== "prefetch") held.uses++;
    if (!held) this.offerToLlc(this.l2.put(this.lookUp(id, pc, kind)));
    return fresh(id, 0);
  }

  private writeL2(id: number) {
    const held = this.l2.touch(id);
    if (held) held.dirty = true;
    else this.offerToLlc(this.l2.put({ ...(this.llc.take(id) ?? fresh(id, 0)), dirty: true, uses: 1 }));
  }

  private waysOf = (id: number) => this.l2Ways[id % this.l2Ways.length];

  private takeFromL2(id: number, pc: number, kind: Kind): Block {
    const ways = this.waysOf(id);
    const way = ways.findIndex((block) => block?.id === id);
    if (way < 0) return this.lookUp(id, pc, kind);
    const [block] = ways.splice(way, 1, undefined) as Block[];
    return { ...block, served: true, uses: block.uses + (kind === "prefetch" ? 0 : 1) };
  }

  private offerToL2(block: Block) {
    if (block.pc === 8) return this.offerToLlc(block);
    const ways = this.waysOf(block.id);
    const isVictim = (each: Block | undefined) => (ways.includes(undefined) ? !each : each?.rrpv === 7);
    while (!ways.some(isVictim)) for (const each of ways as Block[]) each.rrpv++;
    const [victim] = ways.splice(ways.findIndex(isVictim), 1, { ...block, rrpv: block.served ? 0 : 6 });
    this.offerToLlc(victim);
  }

  private lookUp(id: number, pc: number, kind: Kind): Block {
    const held = this.llc.take(id);
    this.counts[held ? "hits" : "misses"]++;
    return { ...(held ? { ...held, trips: 1 } : fresh(id, pc % 64)), served: false, uses: kind === "prefetch" ? 0 : 1 };
  }

  private offerToLlc(block: Block | undefined) {
    if (!block) return;
    const bypasses = this.llc.isFull(block.id) && block.trips === 0 && block.uses === 1 && block.pc >= 8;
    const leaving = bypasses ? block : this.llc.put(block);
    this.counts[bypasses ? "bypasses" : "llcWrites"]++;
    if (leaving && !bypasses) this.counts.evictions++;
    if (leaving?.dirty) this.counts.memoryWrites++;
  }
}

const fresh = (id: number, pc: number): Block => ({ id, pc, dirty: false, uses: 0, trips: 0, served: false, rrpv: 0 });
