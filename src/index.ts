// The library: the policy API, and a typed call for each command. Whatever is exported here is kept working.
export { Failure, UsageError } from "./errors.js";
export type { PolicyDescription } from "./library/describe.task.js";
export { type ListOptions, listPolicies, type PolicyList } from "./library/list-policies.js";
export { newPolicy } from "./library/new-policy.js";
export type { PolicySpec } from "./loading/policy-spec.js";
export * from "./policy/index.js";
export type { Progress, RunOptions } from "./run/options.js";
export type { Result, Results } from "./run/result.js";
export { run } from "./run/run.js";
