// The library: the policy API, and a typed call for each command. Whatever is exported here is kept working.

export { type ExplainOptions, explain } from "./analysis/explain.js";
export type { Explanation } from "./analysis/explanation.js";
export { type DiffOptions, diff } from "./diff/diff.js";
export type { DiffResult } from "./diff/result.js";
export { type Setup, type SetupOptions, setup } from "./engines/champsim/setup/setup.js";
export { Failure, UsageError } from "./errors.js";
export type { Experiment } from "./experiments/file/schema.js";
export { type SweepOptions, type SweepOutcome, sweep } from "./experiments/sweep.js";
export { learn } from "./learn/index.js";
export type { LearnOptions } from "./learn/options.js";
export type { Learned } from "./learn/result.js";
export type { PolicyDescription } from "./library/describe.task.js";
export { type ListOptions, listPolicies, type PolicyList } from "./library/list-policies.js";
export { newPolicy } from "./library/new-policy.js";
export type { PolicySpec } from "./loading/policy-spec.js";
export * from "./policy/index.js";
export { type ReportOptions, report, type WrittenReport } from "./report/report.js";
export type { Progress, RunOptions } from "./run/options.js";
export type { Result, Results } from "./run/result.js";
export { run } from "./run/run.js";
export { type CacheInfo, cacheInfo, clearCache } from "./storage/cache-contents.js";
export { type Catalogue, listTraces, type OfficialTrace } from "./traces/catalogue.js";
export { type CutOptions, cutTrace, type WrittenTrace } from "./traces/tools/cut.js";
export { type ExportedStream, type ExportOptions, exportStream } from "./traces/tools/export.js";
export { type InfoOptions, type TraceInfo, traceInfo } from "./traces/tools/info.js";
export { type RecordOptions, recordTrace } from "./traces/tools/record.js";
export { type Verification, type VerifyOptions, verifyTraces } from "./traces/tools/verify.js";
