import * as z from "zod";
import { type Block, EXCLUSIVE_NEEDS, type ExclusiveNeeds } from "./exclusive.js";
import type { BoundHooks, Hooks } from "./hooks.js";
import type { Lines } from "./lines.js";
import type { Random } from "./random.js";
import type { Report } from "./report.js";
import type { Signals } from "./signals.js";
import type { State } from "./state/ledger.js";
import type { SystemConfig } from "./system.js";

export type ParamSchemas = Record<string, z.ZodType>;
export type Values<Schemas extends ParamSchemas> = { [Name in keyof Schemas]: z.output<Schemas[Name]> };

export type ManagedLevel = "l1i" | "l1d" | "l2" | "itlb" | "dtlb" | "stlb";

/** What `create` is given. */
export interface Context<Params = unknown> extends SystemConfig {
  readonly params: Params;
  readonly state: State;
  readonly lines: Lines;
  /** With `needs.exclusive`: the block that a hook is about, and the state that travels with it. */
  readonly block: Block;
  readonly random: Random;
  readonly report: Report;
  /** Builds another policy inside this one. Its state counts towards this one's storage, under `name`. */
  use(policy: Policy, name?: string): BoundHooks;
  /**
   * Manages a private level too. `create` is called for each core's cache there, and what it shares with this
   * policy by closure is stored once. Needs the exact engine or ChampSim.
   */
  manage(level: ManagedLevel, create: (context: Context<unknown>, core: number) => Hooks): void;
  /** Declares a signal that the policy needs, and returns its reader. A host that lacks it refuses the policy. */
  signal<Name extends keyof Signals>(name: Name): Signals[Name];
  /** Refuses to run, with `reason` (such as "needs at least 64 sets"), unless `condition` holds. */
  require(condition: boolean, reason: string): void;
}

/** What a policy needs beyond the portable contract. */
export interface Needs extends ExclusiveNeeds {
  /** `access.nextUse`. Only the built-in engine knows it. */
  readonly future?: boolean;
  /**
   * Ask `victim` for every fill, even when a way is free, as the CRC2 kit does. For exact ports of its policies.
   * A host that fills free ways without asking still does so.
   */
  readonly victimWhileFree?: boolean;
  /** Its state is not all declared, so results give no storage cost and `--budget` refuses it. */
  readonly undeclaredState?: boolean;
}

/** What `champsim-ts policies` and the docs say of a policy. */
export interface About {
  /** The idea, in one line. */
  readonly summary?: string;
  /** A short citation, such as "Jaleel et al., ISCA 2010". */
  readonly paper?: string;
  readonly usesPc?: boolean;
  /** How the implementation was checked. */
  readonly verification?: string;
  /** What the sources leave open and the implementation decides. */
  readonly ownReading?: string;
}

export interface PolicyDefinition<Schemas extends ParamSchemas = ParamSchemas> extends About {
  readonly name: string;
  /** A zod schema for each parameter, with its default and description. */
  readonly params?: Schemas;
  readonly needs?: Needs;
  /**
   * Promises that `victim` depends only on the set, and on state that only that set's events change. A real simulator
   * is then told victims ahead, and seldom waits. Results do not change: a broken promise ends the run with an error.
   */
  readonly setLocalVictim?: boolean;
  /** Defaults that depend on the machine. They override those in `params`, and are recorded in the result. */
  defaults?(system: SystemConfig): Partial<Values<Schemas>>;
  create(context: Context<Values<Schemas>>): Hooks;
}

export interface Policy<Params = Record<string, unknown>> {
  readonly name: string;
  readonly definition: PolicyDefinition;
  /** The parameters fixed so far by `with`. */
  readonly given: Readonly<Record<string, unknown>>;
  /** The same policy with some parameters fixed. */
  with(params: Partial<Params>): Policy<Params>;
}

const callable = z.custom((value) => typeof value === "function", "expected a function");
const schema = z.custom((value) => value instanceof z.ZodType, "expected a zod schema, such as z.int().default(2)");
const text = z.string().optional();
/** Those that a prefetcher's definition has too. */
export const DEFINITION_FIELDS = {
  name: z.string().min(1),
  params: z.record(z.string(), schema).optional(),
  create: callable,
  summary: text,
  paper: text,
  usesPc: z.boolean().optional(),
  verification: text,
  ownReading: text,
};
const definitionSchema = z.strictObject({
  ...DEFINITION_FIELDS,
  needs: z
    .partialRecord(z.enum(["future", "victimWhileFree", "undeclaredState", ...EXCLUSIVE_NEEDS]), z.boolean().optional())
    .optional(),
  setLocalVictim: z.boolean().optional(),
  defaults: callable.optional(),
});

export function checkDefinition(caller: string, fields: z.ZodType, definition: unknown): void {
  const issue = fields.safeParse(definition).error?.issues[0];
  if (issue) throw new TypeError(`${caller}: ${[issue.path.join("."), issue.message].filter(Boolean).join(": ")}`);
}

function configured<Params>(definition: PolicyDefinition, given: Record<string, unknown>): Policy<Params> {
  return {
    name: definition.name,
    definition,
    given,
    with: (params) => configured(definition, { ...given, ...params }),
  };
}

/** The default export of a policy file. */
export function definePolicy<Schemas extends ParamSchemas = Record<never, never>>(
  definition: PolicyDefinition<Schemas>,
): Policy<Values<Schemas>> {
  checkDefinition("definePolicy", definitionSchema, definition);
  return configured(definition as unknown as PolicyDefinition, {});
}

export function isPolicy(value: unknown): value is Policy {
  return typeof value === "object" && value !== null && "definition" in value && "given" in value && !("kind" in value);
}

/** A parameter whose value is a policy, for wrappers: `obm:base=srrip:base.bits=3`, or `obm:base=./mine.ts`. */
export function policyParam(fallback: Policy, description: string): z.ZodType<Policy> {
  return z
    .custom<Policy>(isPolicy, "expected a policy")
    .default(() => fallback)
    .meta({ description, takesPolicy: true });
}
