// CHROME learns online, by SARSA, what to do with each access: bypass it, or give its block one of three eviction
// priorities. The state is the PC and the page. An action on a sampled set waits in an evaluation queue for its reward,
// which is larger, either way, while its core is obstructed: when the LLC serves it no faster than memory would.
//
// Lu, Najafi, Liu and Sun, "CHROME: Concurrency-Aware Holistic Cache Management Framework with Online Reinforcement
// Learning", HPCA 2024. This follows their code, whose exploration has a fixed seed. Unlike the paper it leaves hit or
// miss out of the signature, marks prefetched blocks, and keeps Q-values as 32-bit floats, so it needs more storage
// than the paper's. Unlike the code, we match addresses by block and not by byte. To find a core obstructed, it needs
// an engine on which a miss takes time.
import { type Access, definePolicy, rrip, SampledSets, z } from "champsim-ts";
import { evaluationQueues } from "./chrome/evaluation-queue.js";
import { obstructionMonitor } from "./chrome/obstruction.js";
import { Action, Decision, QTable } from "./chrome/q-table.js";
import { Minstd } from "./shared/minstd.js";

const { Moderate, High, Low, Bypass } = Action;
// The actions open to each kind of access. Ties go to the first.
const ON_MISS = [Moderate, High, Low, Bypass];
const ON_MISS_THAT_MUST_FILL = [Moderate, High, Low];
const ON_HIT = [Low, Moderate, High];
const ON_PREFETCH_AGAIN = [Moderate, High, Low];
const ON_FIRST_USE_OF_PREFETCH = [High, Moderate, Low];
const SEED = 200;

export default definePolicy({
  name: "chrome",
  summary: "Learns to bypass, insert and promote by online reinforcement learning, with feedback on concurrency",
  paper: "Lu et al., HPCA 2024",
  usesPc: true,
  verification: "The same decisions as the authors' C++ while no core is obstructed",
  ownReading: "How obstruction is measured from the cache's events",
  params: {
    alpha: z.number().min(0).max(1).default(0.04978706836).describe("learning rate"),
    gamma: z.number().min(0).lt(1).default(0.36787944117).describe("discount factor"),
    epsilon: z.number().min(0).max(1).default(0.001).describe("share of actions that are chosen at random"),
    sampledSets: z.int().min(1).default(64).describe("sets that train the Q-table"),
    queueLength: z.int().min(1).max(1024).default(28).describe("actions that wait in each evaluation queue"),
    memoryLatency: z.int().min(0).default(150).describe("active cycles an access above which a core is obstructed"),
    obstruction: z
      .boolean()
      .default(true)
      .describe("whether rewards depend on obstruction, which the estimate cannot tell"),
  },
  needs: { victimWhileFree: true },
  create(context) {
    const { params, state, cache, lines, report } = context;
    const { rrpv: epv, distant, long, hooks } = rrip(state, 2);
    const prefetched = state.perLine("prefetched", { bits: 1 });
    const table = new QTable(context);
    const sampled = SampledSets.drawn(cache, params.sampledSets, context.random, state);
    const explorerState = state.register("exploration generator", { bits: 31, initial: SEED });
    const explorer = new Minstd(SEED);
    const decision = new Decision();

    const monitor = obstructionMonitor(context);
    const queues = evaluationQueues(context, sampled.count, table, monitor.obstructed);
    report.series("obstructed", () => monitor.obstructed.get(0));

    function choose(access: Access, actions: readonly Action[]): Action {
      explorer.state = explorerState.get();
      table.observe(access, decision);
      if (explorer.chance(params.epsilon)) decision.explore(explorer.below(actions.length) as Action);
      else table.exploit(decision, actions);
      return decision.action;
    }

    function act(access: Access, actions: readonly Action[], isHit: boolean): Action {
      const action = choose(access, actions);
      explorerState.set(explorer.state);
      const slot = sampled.indexOf(access.set);
      if (slot >= 0) queues.record(slot, access, decision, isHit);
      return action;
    }

    function apply({ set, isPrefetch }: Access, way: number, action: Action): void {
      epv.set(set, way, action === Low ? Number(isPrefetch) : action === Moderate ? long : distant);
    }

    return {
      victim: hooks.victim,
      bypass: (access) => access.mayBypass && !access.isWriteback && choose(access, ON_MISS) === Bypass,
      onMiss: monitor.lookUp,
      onBypass(access) {
        monitor.arrive(access);
        act(access, ON_MISS, false);
      },
      onEvict(access, way) {
        hooks.onEvict(access, way);
        const slot = sampled.indexOf(access.set);
        if (slot >= 0) queues.evict(slot, lines.address(access.set, way));
      },
      onInvalidate: ({ set }, way) => epv.set(set, way, distant),
      onHit(access, way) {
        monitor.lookUp(access);
        const { set, isPrefetch } = access;
        const ofPrefetched = isPrefetch ? ON_PREFETCH_AGAIN : ON_FIRST_USE_OF_PREFETCH;
        const actions = prefetched.get(set, way) ? ofPrefetched : ON_HIT;
        if (!access.isWriteback) apply(access, way, act(access, actions, true));
        prefetched.set(set, way, Number(isPrefetch));
      },
      onFill(access, way) {
        monitor.arrive(access);
        const actions = access.mayBypass ? ON_MISS : ON_MISS_THAT_MUST_FILL;
        apply(access, way, access.isWriteback ? High : act(access, actions, false));
        prefetched.set(access.set, way, Number(access.isPrefetch));
      },
    };
  },
});
