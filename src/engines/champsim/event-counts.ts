import { ACCESS_TYPE_NAMES, type MutableAccess } from "../../policy/access.js";
import type { RawCounts } from "../measurement.js";

const TYPES = ACCESS_TYPE_NAMES.length;

interface CoreCounts extends RawCounts {
  hits: number[];
  misses: number[];
}

export function sumCounts(parts: RawCounts[]): RawCounts {
  const total = (read: (part: RawCounts) => number): number => parts.reduce((sum, part) => sum + read(part), 0);
  return {
    hits: ACCESS_TYPE_NAMES.map((_, type) => total(({ hits }) => hits[type])),
    misses: ACCESS_TYPE_NAMES.map((_, type) => total(({ misses }) => misses[type])),
    bypasses: total(({ bypasses }) => bypasses),
    evictions: total(({ evictions }) => evictions),
  };
}

/** One level's events for each core, counted while that core is measured. */
export class EventCounts {
  readonly cores: CoreCounts[];

  constructor(cores: number) {
    const zeros = (): number[] => new Array<number>(TYPES).fill(0);
    this.cores = Array.from({ length: cores }, () => ({ hits: zeros(), misses: zeros(), bypasses: 0, evictions: 0 }));
  }

  hit({ core, type }: MutableAccess): void {
    this.cores[core].hits[type]++;
  }

  miss({ core, type }: MutableAccess): void {
    this.cores[core].misses[type]++;
  }

  bypass({ core }: MutableAccess): void {
    this.cores[core].bypasses++;
  }

  eviction({ core }: MutableAccess): void {
    this.cores[core].evictions++;
  }
}
