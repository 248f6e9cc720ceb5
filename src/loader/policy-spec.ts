import { UsageError } from "../platform/errors.js";

/** A policy as a user names it: `pdp:bits=3`, `./mine.ts:threshold=5`, or the same as an object. */
export type PolicySpec = string | { policy: string; params?: Record<string, unknown>; label?: string };

export interface ParsedSpec {
  /** A built-in policy's name, or a file's path. */
  target: string;
  params: Record<string, unknown>;
}

const SCRIPT = /\.[cm]?[jt]s$/;
const CPP = /\.(cc|cpp|cxx|c\+\+|llc_repl)$/;
const ASSIGNMENT = /^([\w.-]+)=(.*)$/s;

export const isScriptFile = (target: string): boolean => SCRIPT.test(target);
export const isCppFile = (target: string): boolean => CPP.test(target);

/** Splits at each match of `separator` that lies outside the brackets or quotes of a parameter's value. */
function splitOutsideValues(text: string, separator: RegExp): string[] {
  const parts = [""];
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(/(?<=[=[{,:])"(?:\\.|[^"\\])*"|./gs)) {
    if (/^[[{]$/.test(token) && (depth > 0 || text[index - 1] === "=")) depth++;
    else if (/^[\]}]$/.test(token) && depth > 0) depth--;
    if (depth === 0 && separator.test(text.slice(index))) parts.push("");
    else parts[parts.length - 1] += token;
  }
  return parts;
}

/** Splits `lru,pdp:bits=3,./mine.ts`. In `pdp:bits=3,bypass=false` the last item continues the one before it. */
export function splitPolicyList(list: string): string[] {
  const specs: string[] = [];
  for (const item of splitOutsideValues(list, /^,/).map((each) => each.trim())) {
    if (item === "") continue;
    if (ASSIGNMENT.test(item) && specs.length > 0) specs[specs.length - 1] += `:${item}`;
    else specs.push(item);
  }
  if (specs.length === 0)
    throw new UsageError('The list of policies needs a name or a file. "champsim-ts policies" lists the names.');
  return specs;
}

function parseText(text: string): ParsedSpec {
  // A path may hold colons, so only a colon before `name=` starts a parameter.
  const [target, ...assignments] = splitOutsideValues(text, /^:[\w.-]+=/);
  if (target.includes(":") && !isScriptFile(target) && !isCppFile(target)) {
    throw new UsageError(`Cannot read the policy "${text}". Write parameters as name=value: srrip:bits=3.`);
  }
  const params: Record<string, unknown> = {};
  for (const assignment of assignments) {
    const [, name, value] = ASSIGNMENT.exec(assignment) as RegExpExecArray;
    if (Object.hasOwn(params, name)) throw new UsageError(`"${text}" gives the parameter "${name}" twice.`);
    params[name] = value;
  }
  return { target, params };
}

export function parsePolicySpec(spec: PolicySpec): ParsedSpec {
  if (typeof spec === "string") return parseText(spec);
  const { target, params } = parseText(spec.policy);
  return { target, params: { ...params, ...spec.params } };
}

/** The name of a result's row: the spec as the user wrote it, in a form that `--policy` takes back. */
export function labelOf(spec: PolicySpec): string {
  if (typeof spec === "string") return spec;
  const text = (value: unknown): string =>
    typeof value === "string" && !/,|:[\w.-]+=/.test(value) ? value : JSON.stringify(value);
  const assignments = Object.entries(spec.params ?? {}).map(([name, value]) => `${name}=${text(value)}`);
  return spec.label ?? [spec.policy, ...assignments].join(":");
}
