import { Failure, messageOf, UsageError } from "../errors.js";
import { addonPart } from "./addon.js";
import type { ExactMachine } from "./exact.js";

export interface GuideSettings {
  /** It has one core. */
  machine: ExactMachine;
  warmup: number;
  /** The indices of the caches whose prefetchers run in JavaScript. */
  prefetched: number[];
  /** Whose prefetches it records. With none, it only places the pages, and stops after its warm-up. */
  scope: "pages" | "l1" | "all";
}

/** native/hierarchy/binding.cc reads them. There is a machine for the general model, or one core of ChampSim's. */
export type FilterSettings = ({ general: object } | { champsim: ExactMachine }) & { guide?: GuideSettings };

export interface FilterStep {
  /** Whole records. */
  records: ArrayBuffer;
  done: boolean;
  /** Run so far. */
  instructions: number;
  /** Null until the end of the trace has been reached. */
  traceLength: number | null;
  /** The share of the file that has been read. */
  progress: number;
}

/** A trace on its way through one core's private caches. */
export interface Filter {
  /** Runs some more instructions, on another thread. One call at a time. */
  step(): Promise<FilterStep>;
  /** The same on this thread, as a guide with prefetchers in JavaScript needs. It calls `notify` when `notices` has some for a `PrefetchExchange`. */
  stepHere(notify: () => void): FilterStep;
  readonly notices: ArrayBuffer;
  close(): void;
}

/** The trace starts again if it ends before `atLeast` instructions, and is cut off after `atMost`. */
export interface Extent {
  atLeast: number;
  atMost: number;
}

interface Exports {
  Filter: new (path: string, settings: FilterSettings, atLeast: number, atMost: number) => Filter;
}

function inUsersTerms<Value>(action: () => Value): Value {
  try {
    return action();
  } catch (error) {
    const { code } = Object(error) as { code?: string };
    if (code === "trace" || code === "deadlock") throw new Failure(messageOf(error));
    if (code === "machine") throw new UsageError(`The estimate cannot run this machine: ${messageOf(error)}`);
    throw error;
  }
}

export function openFilter(path: string, settings: FilterSettings, { atLeast, atMost }: Extent): Filter {
  const filter = inUsersTerms(() => new (addonPart<Exports>("hierarchy").Filter)(path, settings, atLeast, atMost));
  return {
    step: () =>
      filter.step().catch((error: unknown) => {
        throw new Failure(messageOf(error));
      }),
    stepHere: (notify) => inUsersTerms(() => filter.stepHere(notify)),
    notices: filter.notices,
    close: () => filter.close(),
  };
}
