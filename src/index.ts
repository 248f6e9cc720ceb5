// The library: the policy API, and a typed call for each command. Whatever is exported here is kept working.
export { Failure, UsageError } from "./errors.js";
export type { PolicySpec } from "./loading/policy-spec.js";
export * from "./policy/index.js";
export type { Progress, RunOptions } from "./run/options.js";
export type { Result, Results } from "./run/result.js";
export { run } from "./run/run.js";
