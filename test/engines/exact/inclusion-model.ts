// A policy for the LLC, the L2s and the L1s that feeds what it hears to a plain model of an inclusive hierarchy, and
// fails as soon as the simulator breaks the model's rules. It chooses at random, but for an LLC with a `base`.
import { type Access, type Context, definePolicy, type Hooks, policyParam, type Word } from "champsim-ts";

const anything = definePolicy({
  name: "anything",
  create: ({ cache: { ways }, random }) => ({
    victim: () => random.peek() % ways,
    earlyVictim: () => ((random.peek() >> 8) % (ways + 1)) - 1,
    bypass: ({ mayBypass }) => mayBypass && (random.peek() >> 16) % 8 === 0,
    onFill: () => void random.next(),
    onBypass: () => void random.next(),
  }),
});

const blockOf = (address: Word) => address.bits(6, 53);
const add = (counts: Map<number, number>, block: number, more: number) => {
  const count = (counts.get(block) ?? 0) + more;
  if (count < 0) throw new Error(`A write of block ${block} came from nowhere`);
  if (count > 0) counts.set(block, count);
  else counts.delete(block);
};

class Level {
  readonly lines = new Map<string, { block: number; dirty: boolean }>();
  /** Writes that the level above has sent, and those that have missed here and wait for their fill. */
  readonly sent = new Map<number, number>();
  readonly waiting = new Map<number, number>();

  holds(block: number) {
    return [...this.lines.values()].some((line) => line.block === block);
  }

  take(set: number, way: number) {
    const line = this.lines.get(`${set} ${way}`);
    if (!line) throw new Error("An empty way was used");
    return line;
  }
}

export default definePolicy({
  name: "inclusion-model",
  needs: { undeclaredState: true },
  params: { base: policyParam(anything, "the LLC's policy") },
  create(outer) {
    const { report, cache, params } = outer;
    const [recalls, writes, keptOut] = ["back-invalidations", "memory writes", "kept out"].map((name) =>
      report.counter(name),
    );
    const llc = new Level();
    const cores = Array.from({ length: cache.cores }, () => ({ l1i: new Level(), l1d: new Level(), l2: new Level() }));
    const privates = cores.flatMap(Object.values) as Level[];
    /** The copies that have been removed since the LLC's last fill, and whether any of each was dirty. */
    const removed = new Map<number, boolean>();
    const check = (holds: boolean, rule: string) => {
      if (!holds) throw new Error(rule);
    };
    const isHeld = (block: number) => privates.some((level) => level.holds(block));

    function modelled(level: Level, below: Level | undefined, takesStores: boolean, own: Hooks): Hooks {
      const receive = (access: Access) => {
        if (access.isWriteback && !takesStores) add(level.sent, blockOf(access.address), -1);
      };
      /** ChampSim forgets a write that waits for its fill if a read joins it, so any fill of the line ends the wait. */
      const arrive = (access: Access) => {
        const block = blockOf(access.address);
        if (level.waiting.has(block)) add(level.waiting, block, -1);
        return block;
      };
      return {
        ...own,
        onHit(access, way) {
          receive(access);
          const line = level.take(access.set, way);
          check(line.block === blockOf(access.address), "A hit found another block");
          line.dirty ||= access.isWriteback;
          own.onHit?.(access, way);
        },
        onMiss(access) {
          receive(access);
          if (access.isWriteback && !takesStores) add(level.waiting, blockOf(access.address), 1);
          own.onMiss?.(access);
        },
        onEvict(access, way, line) {
          const { block, dirty } = level.take(access.set, way);
          if (below) {
            if (dirty) add(below.sent, block, 1);
          } else {
            check(!isHeld(block), "The LLC's victim is still in a private cache");
            if (removed.has(block)) recalls.add();
            const isDirty = dirty || removed.get(block) === true;
            check(isDirty === line.dirty, "The LLC's victim has lost its written data, or gained some");
            if (isDirty) writes.add();
            removed.delete(block);
          }
          own.onEvict?.(access, way, line);
        },
        onFill(access, way) {
          const block = arrive(access);
          check(level === llc || llc.holds(block), "A private cache took a line that the LLC lacks");
          level.lines.set(`${access.set} ${way}`, { block, dirty: access.isWriteback });
          for (const [early, dirty] of level === llc ? removed : []) {
            const kept = [...llc.lines].filter(([, line]) => line.block === early);
            check(kept.length > 0 && !isHeld(early), "An early victim left the LLC, or kept a copy");
            // Of two copies, the model cannot tell which took the data until one leaves.
            kept[0][1].dirty ||= dirty;
          }
          if (level === llc) removed.clear();
          own.onFill?.(access, way);
        },
        onBypass(access) {
          const block = arrive(access);
          check(below !== undefined && !(access.isWriteback && llc.holds(block)), "A line bypassed that had to stay");
          if (!llc.holds(block)) keptOut.add();
          if (below && access.isWriteback) add(below.sent, block, 1);
          own.onBypass?.(access);
        },
        onInvalidate(access, way, line) {
          const { block, dirty } = level.take(access.set, way);
          removed.set(block, dirty || removed.get(block) === true);
          level.lines.delete(`${access.set} ${way}`);
          own.onInvalidate?.(access, way, line);
        },
      };
    }

    for (const name of ["l1i", "l1d", "l2"] as const) {
      outer.manage(name, (context: Context, core) => {
        const below = name === "l2" ? llc : cores[core].l2;
        const { earlyVictim: _, ...own } = context.use(anything);
        return modelled(cores[core][name], below, name === "l1d", own);
      });
    }
    report.warning(() => {
      const lost = [llc, ...privates].reduce((sum, { sent, waiting }) => sum + sent.size + waiting.size, 0);
      return lost > 0 ? `${lost} writes never arrived` : undefined;
    });
    const base = outer.use(params.base);
    return modelled(llc, undefined, false, {
      ...base,
      victim(access) {
        for (let way = 0; way < cache.ways; way++) {
          const line = llc.lines.get(`${access.set} ${way}`);
          check(
            outer.lines.isInPrivateCache(access.set, way) === (line !== undefined && isHeld(line.block)),
            "isInPrivateCache is wrong",
          );
        }
        return base.victim(access);
      },
    });
  },
});
