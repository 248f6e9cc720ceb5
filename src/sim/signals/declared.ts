// The signals that a policy asks for in `create`. All but two are worked out from its own cache's events.
import { UsageError } from "../../platform/errors.js";
import { didYouMean } from "../../platform/suggest.js";
import type { Access } from "../../policy/access.js";
import type { BoundHooks } from "../../policy/hooks.js";
import type { Signals } from "../../policy/signals.js";
import type { SystemConfig } from "../../policy/system.js";
import { isVictimFromAbove, MissMeter } from "./miss-meter.js";

/** What a host may have. `missLatency`: cycles pass between `onMiss` and the fill. */
export type Signal = "isInstruction" | "prefetcher" | "missLatency";
type Name = keyof Signals;

/** What a host must have for each. */
const NEEDS: Record<Name, Signal | undefined> = {
  missLatency: "missLatency",
  missCost: "missLatency",
  pureMissCost: "missLatency",
  activeCycles: "missLatency",
  mshrsInUse: "missLatency",
  memoryLoad: "missLatency",
  isInstruction: "isInstruction",
  isUnusedPrefetch: undefined,
};
const NAMES = Object.keys(NEEDS) as Name[];
const NEEDING_NO_FILLS: Name[] = ["memoryLoad", "isInstruction"];

/** What only a cycle-level host knows. Each is called only if a policy needs it. */
export interface SignalSources {
  hitLatency(): number;
  memoryMeter(): (cycle: number) => number;
}

/** Refuses a policy that has declared a signal which its host, with `present`, cannot give. */
export function requireSignals(policy: string, declared: Iterable<Name>, present: readonly Signal[]): void {
  for (const name of declared) {
    const need = NEEDS[name];
    if (need === undefined || present.includes(need)) continue;
    throw new UsageError(
      `Policy "${policy}" needs the signal "${name}", ` +
        (need === "missLatency"
          ? "and here a miss takes no time. Use run or sweep with --engine exact, or with ChampSim 2024-12 or later."
          : "which this simulator or input does not give. Use an instruction trace, with --engine exact or the estimate."),
    );
  }
}

export class DeclaredSignals {
  readonly names = new Set<Name>();
  private meter: MissMeter | undefined;
  private unused: Uint8Array | undefined;
  private loadAt = (_cycle: number): number => 0;

  constructor(private readonly system: SystemConfig) {}

  declare<Wanted extends Name>(policy: string, name: Wanted): Signals[Wanted] {
    if (!NAMES.includes(name)) {
      throw new UsageError(
        `Policy "${policy}" asks for an unknown signal "${name}".${didYouMean(name, NAMES)} Signals: ${NAMES.join(", ")}.`,
      );
    }
    if (this.system.machine.exclusive && !NEEDING_NO_FILLS.includes(name)) {
      throw new UsageError(
        `Policy "${policy}" needs the signal "${name}", which follows each miss to its fill, and an exclusive cache ` +
          "fills no miss. Use a machine whose LLC is not exclusive.",
      );
    }
    this.names.add(name);
    return this.makers[name]();
  }

  connect(sources: SignalSources): void {
    const { meter, names } = this;
    if (meter && (names.has("pureMissCost") || names.has("activeCycles"))) meter.hitLatency = sources.hitLatency();
    if (names.has("memoryLoad")) this.loadAt = sources.memoryMeter();
  }

  /** The hooks for a driver to call: the policy's own, unless a signal has to follow the events too. */
  observing(hooks: BoundHooks): BoundHooks {
    const timed = this.meter ? withMeter(hooks, this.meter) : hooks;
    return this.unused ? this.withPrefetchBits(timed, this.unused) : timed;
  }

  private readonly makers: { [Each in Name]: () => Signals[Each] } = {
    missLatency: () => this.reader((meter, access) => meter.latency(access)),
    missCost: () => this.reader((meter, access) => meter.cost(access)),
    pureMissCost: () => this.reader((meter, access) => meter.pureCost(access)),
    activeCycles: () => this.reader((meter, access) => meter.activeCycles(access)),
    mshrsInUse: () => {
      const meter = this.startMeter();
      return () => meter.outstanding;
    },
    memoryLoad: () => (access) => this.loadAt(access.cycle),
    isInstruction: () => (access) => access.isInstruction,
    isUnusedPrefetch: () => {
      const { sets, ways } = this.system.cache;
      this.unused ??= new Uint8Array(sets * ways);
      const { unused } = this;
      return (set, way) => unused[set * ways + way] === 1;
    },
  };

  private startMeter(): MissMeter {
    this.meter ??= new MissMeter(this.system.cache);
    return this.meter;
  }

  private reader(read: (meter: MissMeter, access: Access) => number): (access: Access) => number {
    return read.bind(null, this.startMeter());
  }

  private withPrefetchBits(hooks: BoundHooks, unused: Uint8Array): BoundHooks {
    const { cache } = this.system;
    const { onHit, onFill, onInvalidate } = hooks;
    return {
      ...hooks,
      onHit(access, way) {
        onHit(access, way);
        if (!access.isPrefetch && !isVictimFromAbove(cache, access)) unused[access.set * cache.ways + way] = 0;
      },
      onFill(access, way) {
        unused[access.set * cache.ways + way] = Number(access.isPrefetch);
        onFill(access, way);
      },
      onInvalidate(access, way, line) {
        onInvalidate(access, way, line);
        unused[access.set * cache.ways + way] = 0;
      },
    };
  }
}

function withMeter(hooks: BoundHooks, meter: MissMeter): BoundHooks {
  const { onHit, onMiss, onFill, onBypass } = hooks;
  return {
    ...hooks,
    onHit(access, way) {
      meter.hit(access);
      onHit(access, way);
    },
    onMiss(access) {
      meter.miss(access);
      onMiss?.(access);
    },
    onFill(access, way) {
      onFill(access, way);
      meter.arrive(access);
    },
    onBypass(access) {
      onBypass(access);
      meter.arrive(access);
    },
  };
}
