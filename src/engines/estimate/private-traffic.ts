import { ADDRESS_HIGH, ADDRESS_LOW, PC_HIGH, PC_LOW } from "../../inputs/streams/record.js";
import type { RecordCursor } from "../../inputs/streams/record-cursor.js";
import type { Lengths } from "../lengths.js";
import type { Flow } from "../traffic.js";

const COUNT_WORDS = [PC_LOW, PC_HIGH, ADDRESS_LOW, ADDRESS_HIGH];

/** One core's L1 and L2 traffic after warm-up, from its stream's ticks. A tick that straddles an end is prorated. */
export class PrivateTraffic {
  private readonly counts = new Float64Array(COUNT_WORDS.length);
  private lastTick = 0;
  private covered = 0;

  constructor(private lengths: Lengths) {}

  /** For a core whose measured instructions are known only after warm-up. */
  measure(lengths: Lengths): void {
    this.lengths = lengths;
  }

  /** The cursor's tick, which counts up to `instruction`. Giving it twice does nothing. */
  add(tick: RecordCursor, instruction: number): void {
    const { warmup, instructions } = this.lengths;
    const overlap = Math.min(instruction, warmup + instructions) - Math.max(this.lastTick, warmup);
    if (overlap > 0) {
      const share = overlap / (instruction - this.lastTick);
      for (let count = 0; count < COUNT_WORDS.length; count++)
        this.counts[count] += share * tick.word(COUNT_WORDS[count]);
      this.covered += overlap;
    }
    this.lastTick = instruction;
  }

  flows(): { l1: Flow; l2: Flow } {
    const scale = this.covered === 0 ? 0 : this.lengths.instructions / this.covered;
    const [l1Reads, l1Writes, l2Reads, l2Writes] = this.counts.map((count) => Math.round(count * scale));
    return { l1: { reads: l1Reads, writes: l1Writes }, l2: { reads: l2Reads, writes: l2Writes } };
  }
}
