// Not every host can fill in every field of an access. A policy that reads an empty one runs on, and its result says so.
import { MutableAccess } from "../policy/access.js";
import type { PolicyInstance } from "./instance.js";
import { requireSignals, type Signal } from "./signals/declared.js";
import { withVariableFields } from "./variable-fields.js";

export type { Signal };

const WARNINGS: Record<Signal, string> = {
  isInstruction:
    "The policy reads access.isInstruction, which this engine or input does not give: it was always false.",
  prefetcher: "The policy reads access.prefetcher, which this engine or input does not give: it was always 0.",
  missLatency:
    "The policy reads access.cycle in onMiss, but this engine fills a miss at once, so no time passes until onFill. " +
    "For a miss's latency, use --engine exact, or ChampSim 2024-12 or later.",
};

/** Where an access keeps a field that has become an accessor. */
type Watched = MutableAccess & { heldIsInstruction: boolean; heldPrefetcher: number; heldCycle: number };

/** Notices a policy's use of the signals that its host does not promise. */
export class SignalWatch {
  private readonly read = { isInstruction: false, prefetcher: false, missLatency: false };
  /** A recorded stream may turn out to hold them. */
  private readonly seen = withVariableFields({ isInstruction: 0, prefetcher: 0, missLatency: 0 });
  private isInMiss = false;

  constructor(private readonly present: readonly Signal[]) {}

  get warnings(): string[] {
    const signals = Object.keys(WARNINGS) as Signal[];
    return signals.filter((signal) => this.read[signal] && !this.seen[signal]).map((signal) => WARNINGS[signal]);
  }

  /** The instance, to be driven under this watch. */
  watch(instance: PolicyInstance): PolicyInstance {
    requireSignals(instance.name, instance.signals.names, this.present);
    const { onMiss } = instance.hooks;
    const watchesCycle = onMiss !== undefined && !this.present.includes("missLatency");
    const hooks = { ...instance.hooks };
    if (watchesCycle) {
      hooks.onMiss = (access) => {
        this.isInMiss = true;
        onMiss(access);
        this.isInMiss = false;
      };
    }
    return { ...instance, hooks, newAccess: () => this.newAccess(watchesCycle) };
  }

  /** The watched fields are accessors. The setters are short and have no branch, so that V8 always inlines them. */
  private newAccess(watchesCycle: boolean): MutableAccess {
    const watch = this;
    const { read, seen, present } = this;
    class WatchedAccess extends MutableAccess {}
    const define = (name: keyof MutableAccess, accessor: PropertyDescriptor & ThisType<Watched>): void =>
      void Object.defineProperty(WatchedAccess.prototype, name, accessor);
    if (!present.includes("isInstruction")) {
      define("isKnownInstruction", {
        get() {
          return this.heldIsInstruction;
        },
      });
      define("isInstruction", {
        get() {
          read.isInstruction = true;
          return this.heldIsInstruction;
        },
        set(value: boolean) {
          seen.isInstruction |= +value;
          this.heldIsInstruction = value;
        },
      });
    }
    if (!present.includes("prefetcher")) {
      define("prefetcher", {
        get() {
          if (this.isPrefetch) read.prefetcher = true;
          return this.heldPrefetcher;
        },
        set(value: number) {
          seen.prefetcher |= value;
          this.heldPrefetcher = value;
        },
      });
    }
    if (watchesCycle) {
      define("cycle", {
        get() {
          if (watch.isInMiss) read.missLatency = true;
          return this.heldCycle;
        },
        set(value: number) {
          this.heldCycle = value;
        },
      });
    }
    return new WatchedAccess();
  }
}
