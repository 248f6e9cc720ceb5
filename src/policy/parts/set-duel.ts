import type { Context } from "../define-policy.js";
import type { Table } from "../state/containers.js";

export interface SetDuelOptions {
  /** Of the selector, in the storage list and as a series. Default "psel". */
  readonly name?: string;
  /** Sets dedicated to each side: a power of two. Default 32; fewer if half of the sets could not follow. */
  readonly leaders?: number;
  /** The selector's width. Default 10. */
  readonly bits?: number;
  /** Independent duels, each with leaders and a selector of its own: one a core for a thread-aware policy. Default 1. */
  readonly duels?: number;
}

const FOLLOWER = -1;

/**
 * Set dueling (Qureshi et al., ISCA 2007): a few leader sets always use side 0 and a few side 1, and the others follow
 * the side whose leaders miss less. Leaders are placed by the paper's complement-select rule. Side 0 starts ahead.
 */
export class SetDuel {
  /** One selector for each duel. Side 1 is winning while the top bit is set. */
  readonly psel: Table;
  private readonly midpoint: number;
  /** For each set, twice the duel that it leads in, plus its side. Hardware decodes this from the set index. */
  private readonly roles: Int16Array;
  /** For the warning only. */
  private readonly hasVoted = [false, false];
  private followerMisses = 0;

  constructor({ cache, state, report, require }: Context, options: SetDuelOptions = {}) {
    const { name = "psel", leaders = 32, bits = 10, duels = 1 } = options;
    require(leaders >= 1 && Number.isInteger(Math.log2(leaders)), `${leaders} leader sets is not a power of two`);
    require(cache.sets >= 4 * duels, `set dueling needs at least ${4 * duels} sets`);
    this.midpoint = 1 << (bits - 1);
    this.psel = state.table(name, duels, { bits, initial: this.midpoint - 1 });

    const size = Math.max(cache.sets / leaders, 2 ** Math.ceil(Math.log2(4 * duels)));
    this.roles = Int16Array.from({ length: cache.sets }, (_, set) => {
      const constituency = Math.floor(set / size);
      const code = (set ^ constituency) % size;
      const complement = size - 1 - code;
      return code < duels ? 2 * code : complement < duels ? 2 * complement + 1 : FOLLOWER;
    });

    for (let duel = 0; duel < duels; duel++)
      report.series(duels > 1 ? `${name}[${duel}]` : name, () => this.psel.get(duel));
    report.warning(() =>
      this.followerMisses > cache.sets * cache.ways && this.hasVoted.includes(false)
        ? `The input never missed in the leader sets of one side of "${name}", so set dueling compared nothing. ` +
          "Use an input that covers every set."
        : undefined,
    );
  }

  /** The side that `set` always uses in this duel, or -1 if it follows. */
  leaderSide(set: number, duel = 0): number {
    const role = this.roles[set];
    return role >> 1 === duel ? role & 1 : FOLLOWER;
  }

  /** The duel that `set` leads in, or -1. */
  duelOf(set: number): number {
    return this.roles[set] >> 1;
  }

  /** The side that the followers use. */
  winner(duel = 0): number {
    return this.psel.get(duel) >= this.midpoint ? 1 : 0;
  }

  /** The side to use in `set`: 0 or 1. */
  side(set: number, duel = 0): number {
    const side = this.leaderSide(set, duel);
    return side === FOLLOWER ? this.winner(duel) : side;
  }

  /** Call from an event, for every miss that should count. In a leader set it counts `cost` against that set's side. */
  miss(set: number, cost = 1): void {
    const role = this.roles[set];
    if (role === FOLLOWER) {
      this.followerMisses++;
      return;
    }
    this.hasVoted[role & 1] = true;
    this.psel.add(role >> 1, role & 1 ? -cost : cost);
  }
}
