/** The memory that lies below a machine's LLC. */
export interface MemoryRate {
  /** In cycles of the core. */
  cyclesPerLine: number;
  /** 4096 of memory's cycles, in those of the core: the span of DPC4's meter. */
  window: number;
}

const SAMPLES = 16;
const METER_CYCLES = 4096;

/** In cycles of a clock of `megahertz`. */
export function memoryRate(
  megahertz: number,
  { dataRate, channels, channelBytes = 8 }: { dataRate: number; channels: number; channelBytes?: number },
  lineBytes: number,
): MemoryRate {
  const cyclesPerTransfer = megahertz / dataRate;
  return {
    cyclesPerLine: (cyclesPerTransfer * lineBytes) / channelBytes / channels,
    window: 2 * cyclesPerTransfer * METER_CYCLES,
  };
}

/** Works out how busy memory is from a running count of the lines sent to it. */
export class MemoryLoad {
  /** Oldest first. */
  private readonly samples: { cycle: number; lines: number }[] = [];

  constructor(private readonly rate: MemoryRate) {}

  /** `lines` wraps round at 32 bits. */
  at(cycle: number, lines: number): number {
    this.note(cycle, lines);
    return this.peek(cycle, lines);
  }

  note(cycle: number, lines: number): void {
    const { samples } = this;
    const { window } = this.rate;
    if (samples.length === 0 || cycle - samples[samples.length - 1].cycle >= window / SAMPLES)
      samples.push({ cycle, lines });
    while (samples.length > 1 && cycle - samples[1].cycle >= window) samples.shift();
  }

  /** Changes nothing, so the load does not depend on how often it is read. */
  peek(cycle: number, lines: number): number {
    const { samples } = this;
    const { cyclesPerLine, window } = this.rate;
    if (samples.length === 0) return 0;
    let first = 0;
    while (first + 1 < samples.length && cycle - samples[first + 1].cycle >= window) first++;
    const oldest = samples[first];
    return Math.min(1, (((lines - oldest.lines) >>> 0) * cyclesPerLine) / Math.max(window, cycle - oldest.cycle));
  }
}
