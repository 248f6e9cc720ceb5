// Map-based adaptive insertion. A bitmap of each recent 16 KB zone shows whether its lines are touched twice, even
// after they have left the cache; a counter for each PC shows whether that instruction's are. Together they choose
// where a new line enters the LRU stack, or that it bypasses. Each core duels this against plain LRU.
//
// Ishii, Inaba and Hiraki, "Cache Replacement Policy Using Map-based Adaptive Insertion", JWAC 2010.
//
// Our reading:
// - A miss is judged on the tables as they stand, and then trains them, both at its fill. Divisions round down.
// - Every set trains the tables, whichever policy it follows. The access that allocates a map is its first touch.
// - ADSR's threshold and reduction are not given. Half of each side's leaders become followers while the selector is
//   more than a quarter of its range from the middle.
// - A writeback trains nothing and its hit promotes nothing. Its fill is placed by the map alone.
import { type Access, bitsFor, definePolicy, RecencyStack, SetDuel, z } from "champsim-ts";
import { accessMaps } from "./maip/access-maps.js";
import { duelParams } from "./shared/dueling.js";

const FILTER_BITS = 9;
/** Figure 2: a PC's counter is in the class if it lies beyond the value. */
const BYPASS = -96;
const USELESS = -64;
const USEFUL = 64;
const REUSE = 96;

export default definePolicy({
  name: "maip",
  summary: "Places or bypasses a new line by the reuse seen in its memory zone and from its PC",
  paper: "Ishii et al., JWAC 2010",
  usesPc: true,
  verification: "The paper's figures 2 and 3; the selector adapts in both directions; storage as published, to the bit",
  ownReading: "ADSR halves the leaders beyond a quarter of the selector's range; writebacks train nothing",
  params: {
    adsr: z
      .boolean()
      .default(true)
      .describe("adaptive dedicated set reduction: fewer leaders while one side is far ahead"),
    ...duelParams,
  },
  create(context) {
    const { params, state, cache } = context;
    const { ways, cores } = cache;
    const fewestSets = 8 * 2 ** bitsFor(cores);
    context.require(!params.adsr || cache.sets >= fewestSets, `ADSR needs at least ${fewestSets} sets`);
    context.require(!params.adsr || params.leaders > 1, "ADSR needs at least two leader sets a side");
    const recency = new RecencyStack(state, cache);
    const maps = accessMaps(context);
    const filter = state.grid("bypassFilter", cores, 2 ** FILTER_BITS, { bits: 8, signed: true });
    const duel = new SetDuel(context, { leaders: params.leaders, bits: params.pselBits, duels: cores });
    const quarter = (duel.psel.max + 1) / 4;

    /** Each side's leaders are odd and even sets by turns, so this halves both. */
    function standsDown(set: number): boolean {
      const owner = duel.duelOf(set);
      return params.adsr && owner >= 0 && (set & 1) === 1 && Math.abs(duel.psel.get(owner) - 2 * quarter) > quarter;
    }

    const usesMaip = ({ set, core }: Access): boolean =>
      (standsDown(set) ? duel.winner(core) : duel.side(set, core)) === 1;
    const counterOf = ({ core, pc, isWriteback }: Access): number =>
      isWriteback ? 0 : filter.get(core, pc.bits(0, FILTER_BITS));

    function isHopeless(access: Access): boolean {
      const zone = maps.find(access);
      return maps.reuseCount(zone) < maps.accessCount(zone) >> 4 || counterOf(access) < BYPASS;
    }

    /** Figure 3, in which 0 is the MRU position. */
    function insertPosition(access: Access, zone: number): number {
      const counter = counterOf(access);
      if (counter > REUSE) return 0;
      let position = ways - 1;
      if (counter < USELESS) return position;
      if (maps.hasSeen(zone, access)) position >>= 1;
      if (maps.reuseCount(zone) > maps.accessCount(zone)) position >>= 1;
      return counter > USEFUL ? position >> 1 : position;
    }

    /** Figure 2's update: a counter moves eight times as fast when the access contradicts it. */
    function train(access: Access, zone: number, isHit: boolean): void {
      if (access.isWriteback) return;
      const counter = counterOf(access);
      const index = access.pc.bits(0, FILTER_BITS);
      if (isHit) filter.add(access.core, index, counter < USELESS ? 8 : 1);
      else if (!maps.hasSeen(zone, access)) filter.add(access.core, index, counter > USEFUL ? -8 : -1);
      maps.record(zone, access);
      if (!isHit && !standsDown(access.set)) duel.miss(access.set);
    }

    return {
      victim: ({ set }) => recency.leastRecent(set),
      nextVictim: ({ set }, spared) => recency.leastRecent(set, spared),
      bypass: (access) => access.mayBypass && !access.hasFreeWay && usesMaip(access) && isHopeless(access),
      onHit(access, way) {
        if (!access.isWriteback) recency.promote(access.set, way);
        train(access, maps.find(access), true);
      },
      onFill(access, way) {
        const zone = maps.find(access);
        const position = usesMaip(access) ? insertPosition(access, zone) : 0;
        if (position === ways - 1) recency.demote(access.set, way);
        else recency.moveTo(access.set, way, position);
        train(access, zone, false);
      },
      onBypass: (access) => train(access, maps.find(access), false),
    };
  },
});
