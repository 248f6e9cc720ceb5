import { Failure } from "../platform/errors.js";
import { formatBits, formatBytes } from "../platform/units.js";
import type { MutableAccess } from "../policy/access.js";
import type { Needs, Policy } from "../policy/define-policy.js";
import type { BoundHooks } from "../policy/hooks.js";
import { LineTable } from "../policy/lines.js";
import { collectSampledSets, trainingWarning } from "../policy/parts/sampled-sets.js";
import { GlibcRandom } from "../policy/random.js";
import { ReportLog } from "../policy/report.js";
import { Guard } from "../policy/state/guard.js";
import { StateLedger } from "../policy/state/ledger.js";
import type { SystemConfig } from "../policy/system.js";
import { bindHooks } from "./bind-hooks.js";
import { BlockStore, NO_BLOCK } from "./exclusive/block-store.js";
import { checkHooksAreNeeded, levelsNeeded, unmetNeed } from "./exclusive/needs.js";
import { type ManagedLevels, manager } from "./managed-levels.js";
import { recordParams, resolveParams } from "./params.js";
import { DeclaredSignals } from "./signals/declared.js";

export interface InstanceOptions {
  /** The argument of `srand` (default 1, as in C), or a running generator's state: see `GlibcRandom`. */
  readonly seed?: number | ArrayLike<number>;
  readonly check?: boolean;
  readonly budgetBits?: number;
  /** Whether the host runs what a policy asks for with `manage`. */
  readonly managesLevels?: boolean;
  /** Another copy of the same policy, whose cache this one is to look on. */
  readonly beside?: PolicyInstance;
}

/** A policy built for one cache, with everything that a host needs to drive it and to report on it. */
export interface PolicyInstance extends SystemConfig {
  readonly name: string;
  readonly hooks: BoundHooks;
  /** Its own and those of the policies it wraps. */
  readonly needs: Needs;
  /** Its own promise: a wrapper does not inherit it. */
  readonly setLocalVictim: boolean;
  /** Every parameter's value, as plain data. */
  readonly params: Record<string, unknown>;
  readonly lines: LineTable;
  /** Only on an exclusive machine. */
  readonly blocks: BlockStore | undefined;
  readonly storage: StateLedger;
  readonly report: ReportLog;
  /** What it asked for with `manage`. */
  readonly managed: ManagedLevels;
  readonly signals: DeclaredSignals;
  readonly random: GlibcRandom;
  /** Makes the access that the hooks are given, where a plain one will not do. */
  readonly newAccess?: () => MutableAccess;
}

/** A policy's own refusal of a cache or machine. */
export class Refusal extends Failure {}

/** Null where no figure would be true: for an oracle, and for a policy whose state is hidden from us. */
export function storageBitsOf({ needs, storage }: PolicyInstance): number | null {
  return needs.future || needs.undeclaredState ? null : storage.totalBits;
}

function enforceBudget({ name, storage, needs }: PolicyInstance, budgetBits: number): void {
  if (needs.undeclaredState)
    throw new Failure(`Policy "${name}" does not declare its state, so --budget cannot be checked.`);
  if (storage.totalBits <= budgetBits) return;
  const items = [...storage.items]
    .sort((a, b) => b.bits - a.bits)
    .map((item) => `${item.name} ${formatBits(item.bits)}`);
  throw new Failure(
    `Policy "${name}" needs ${formatBits(storage.totalBits)} (${storage.totalBits} bits), over the budget of ` +
      `${formatBits(budgetBits)}: ${items.join(", ")}. Shrink its state or raise --budget.`,
  );
}

export function instantiate(policy: Policy, system: SystemConfig, options: InstanceOptions = {}): PolicyInstance {
  const { cache, machine } = system;
  const guard = options.check ? new Guard() : undefined;
  const storage = new StateLedger(cache, guard);
  const blocks = options.beside
    ? options.beside.blocks
    : machine.exclusive && new BlockStore(cache, machine.exclusive, guard);
  const report = new ReportLog(() => blocks?.census.clear());
  const lines = options.beside?.lines ?? new LineTable(cache);
  const signals = options.beside?.signals ?? new DeclaredSignals(system);
  const random = new GlibcRandom(options.seed ?? 1, guard);
  const needs: Record<string, boolean> = {};

  const managed: ManagedLevels = new Map();

  const build = (part: Policy, prefix: string): BoundHooks => {
    for (const [need, wanted] of Object.entries(part.definition.needs ?? {})) needs[need] ||= Boolean(wanted);
    const refusal = unmetNeed(part.name, part.definition.needs, system);
    if (refusal) throw new Refusal(refusal);
    const state = storage.scope(prefix);
    const hooks = part.definition.create({
      params: resolveParams(part, system),
      cache,
      machine,
      lines,
      random,
      state,
      block: blocks && levelsNeeded(part.definition.needs) > 0 ? blocks.scope(state, prefix) : NO_BLOCK,
      report: report.scope(prefix),
      use: (inner, name = inner.name) => build(inner, `${prefix}${name}.`),
      manage: manager(part.name, managed, options.managesLevels === true),
      signal: (name) => signals.declare(part.name, name),
      require(condition, reason) {
        if (condition) return;
        const shape = `${formatBytes(cache.bytes)}, ${cache.sets} sets, ${cache.ways} ways, ${cache.cores} core(s)`;
        throw new Refusal(`Policy "${part.name}" cannot run on this cache (${shape}): ${reason}.`);
      },
    });
    return bindHooks(part.name, hooks, guard);
  };

  const [hooks, samples] = collectSampledSets(() => build(policy, ""));
  report.scope("").warning(() => trainingWarning(samples, cache, lines));
  checkHooksAreNeeded(policy.name, hooks, needs);
  storage.close();
  const params = recordParams(policy, system);
  // Another level's events may change what the two share.
  const setLocalVictim = policy.definition.setLocalVictim === true && managed.size === 0;
  const instance = {
    name: policy.name,
    cache,
    machine,
    hooks,
    needs,
    setLocalVictim,
    params,
    lines,
    blocks,
    storage,
    report,
    managed,
    signals,
    random,
  };
  if (options.budgetBits !== undefined) enforceBudget(instance, options.budgetBits);
  return instance;
}
