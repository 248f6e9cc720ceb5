// FILM's Prediction Learning Table and Result Table (Wang et al., PACT 2019, section III-A). Each core has its own.
import { bitsFor, type Grid, hash, type Report, type State, type Table, type Word } from "champsim-ts";
import { INSERT_AT_BOTH, ReuseCounters } from "./reuse-counters.js";

export interface LearningTableShape {
  readonly cores: number;
  readonly offsetBits: number;
  readonly entries: number;
  readonly tagBits: number;
  readonly counterBits: number;
  /** A power of two. */
  readonly filterBits: number;
  /** The insertions after which a filter is cleared. */
  readonly filterCapacity: number;
}

export const NO_ENTRY = -1;
/** With 4096 bits and 256 blocks, the fewest that keep false positives within the paper's 1%. */
const HASHES = 3;
const FREQUENCY_BITS = 8;

export class LearningTable {
  /** By entry. A core's entries are numbered together. */
  readonly counters: ReuseCounters;
  private readonly tags: Table;
  /** How often the instruction has fetched a sampled block lately. 0 marks a free entry. */
  private readonly frequency: Grid;
  private readonly footprints: Grid;
  private readonly insertions: Table;
  private readonly results: Grid;
  private readonly hashBits: number;
  private readonly searches;
  private readonly multipleMatches;

  constructor(
    state: State,
    report: Report,
    private readonly shape: LearningTableShape,
  ) {
    const { cores, entries, tagBits, filterBits } = shape;
    this.tags = state.table("tag", cores * entries, { bits: tagBits });
    this.footprints = state.grid("footprint container", cores * entries, filterBits, { bits: 1 });
    this.counters = new ReuseCounters(state, "demand", cores * entries, shape.counterBits);
    this.insertions = state.table("insertions", cores * entries, { bits: bitsFor(shape.filterCapacity + 1) });
    this.frequency = state.grid("frequency", cores, entries, { bits: FREQUENCY_BITS });
    this.results = state.grid("result table", cores, 1 << tagBits, { bits: 2, initial: INSERT_AT_BOTH });
    this.hashBits = bitsFor(filterBits);
    this.searches = report.counter("footprint searches");
    this.multipleMatches = report.counter("multiple matches");
  }

  /** The learning table's hints for an instruction, or failing that the result table's. */
  hintsFor(core: number, pc: Word): number {
    const tag = pc.hash(this.shape.tagBits);
    const entry = this.find(core, tag);
    return entry === NO_ENTRY ? this.results.get(core, tag) : this.counters.hints(entry);
  }

  /** Adds a block to an instruction's footprint, and returns the instruction's entry, which may be new. */
  record(core: number, pc: Word, address: Word): number {
    const tag = pc.hash(this.shape.tagBits);
    const found = this.find(core, tag);
    const entry = found === NO_ENTRY ? this.allocate(core, tag) : found;
    this.countUse(core, entry - core * this.shape.entries);
    if (this.insertions.get(entry) === this.shape.filterCapacity) this.clearFootprint(entry);
    this.insertions.increment(entry);
    const block = this.blockOf(address);
    for (let index = 0; index < HASHES; index++) this.footprints.set(entry, this.bitOf(block, index), 1);
    return entry;
  }

  /** The one entry whose footprint has this block. With none, or with several, there is nothing to train. */
  owner(core: number, address: Word): number {
    const block = this.blockOf(address);
    const first = core * this.shape.entries;
    let owner = NO_ENTRY;
    this.searches.add();
    for (let entry = first; entry < first + this.shape.entries; entry++) {
      let matched = 0;
      while (matched < HASHES && this.footprints.get(entry, this.bitOf(block, matched)) === 1) matched++;
      if (matched < HASHES) continue;
      if (owner !== NO_ENTRY) {
        this.multipleMatches.add();
        return NO_ENTRY;
      }
      owner = entry;
    }
    return owner;
  }

  private find(core: number, tag: number): number {
    const { entries } = this.shape;
    for (let way = 0; way < entries; way++) {
      const entry = core * entries + way;
      if (this.tags.get(entry) === tag && this.frequency.get(core, way) > 0) return entry;
    }
    return NO_ENTRY;
  }

  /** The least frequent instruction makes room, and leaves its hints in the result table. */
  private allocate(core: number, tag: number): number {
    const way = this.frequency.firstSmallest(core);
    const entry = core * this.shape.entries + way;
    if (this.frequency.get(core, way) > 0) this.results.set(core, this.tags.get(entry), this.counters.hints(entry));
    this.frequency.set(core, way, 0);
    this.tags.set(entry, tag);
    this.counters.start(entry, this.results.get(core, tag));
    this.clearFootprint(entry);
    return entry;
  }

  /** Halving lets the instructions of a new phase displace those of the last. It rounds up, so no entry is freed. */
  private countUse(core: number, way: number): void {
    if (this.frequency.increment(core, way) < this.frequency.max) return;
    for (let each = 0; each < this.shape.entries; each++) {
      this.frequency.set(core, each, (this.frequency.get(core, each) + 1) >> 1);
    }
  }

  private clearFootprint(entry: number): void {
    this.footprints.fillSet(entry, 0);
    this.insertions.set(entry, 0);
  }

  private blockOf(address: Word): number {
    return address.bits(this.shape.offsetBits, 32) | 0;
  }

  private bitOf(block: number, index: number): number {
    return hash(block + Math.imul(index, 0x9e3779b1), this.hashBits);
  }
}
