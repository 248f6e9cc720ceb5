import { type Binary, recogniseBinary } from "../../engines/champsim/binary.js";
import { engineNameFor } from "../../engines/load-engine.js";
import { UsageError } from "../../platform/errors.js";
import { nameSome } from "../../platform/name-some.js";
import { type Claim, VALIDATION_VERSION, type Validation } from "./check.js";
import { claimsOf } from "./claims.js";
import { checksOf } from "./figures.js";
import { checkOnly, narrowed } from "./only.js";
import { parseValidateOptions, type ValidateOptions } from "./options.js";
import type { Paper, Study } from "./paper.js";
import { crc2 } from "./papers/crc2.js";
import { PAPERS, paperNamed } from "./papers/index.js";
import { BASELINE, checkSeries, comparableSeries, type Kit } from "./per-trace.js";
import { Runner } from "./runner.js";
import { publishedSeries, readSeries, type Series } from "./series.js";
import type { EngineChoice } from "./simulator.js";
import { checkStandIns } from "./stand-ins.js";
import { checkStorage } from "./storage.js";
import { type Measured, measureStudy, policiesOf } from "./studies.js";
import { type FoundTrace, findTraces } from "./trace-folder.js";
import { type Lengths, missingPrograms, tracesFor, whyNoTraces } from "./workloads.js";

const NO_TRACES = "It needs traces: add --traces DIR.";
const NOT_RUN = "Not run: add --all.";
const MOST_NAMED = 6;

const kitOf = (binary: Binary | undefined): Kit | undefined =>
  binary?.host === "crc2" && binary.cores === 1
    ? { path: binary.path, configuration: binary.kitConfiguration }
    : undefined;

/** All of them for `crc2`; otherwise those of the papers' own policies, with their baseline. */
function seriesFor(papers: Paper[], all: Series[]): Series[] {
  if (papers.includes(crc2)) return all;
  const own = all.filter(({ policy }) => papers.some(({ name }) => name === policy));
  const isBeside = (baseline: Series): boolean =>
    own.some((series) =>
      (["configuration", "warmup", "instructions"] as const).every((key) => series[key] === baseline[key]),
    );
  return all.filter((series) => own.includes(series) || (series.policy === BASELINE && isBeside(series)));
}

/** A user who gives figures expects a comparison, so where there can be none it is an error. */
function referenceSeries(file: string, series: Series[], traces: FoundTrace[], kit: Kit | undefined): Series[] {
  if (!kit) throw new UsageError("--reference holds figures from the CRC2 kit. Name a one-core kit with --champsim.");
  const comparable = comparableSeries(series, traces, kit);
  if (comparable.length > 0) return comparable;
  throw new UsageError(
    `${file} has no row for these papers' policies in configuration ${kit.configuration} on any of the traces ` +
      `(${traces.map(({ name }) => name).join(", ")}).`,
  );
}

function whyNotComparable(paper: Paper, study: Study, traces: FoundTrace[]): string {
  if (!traces.every(({ isOfficial }) => isOfficial))
    return "The workloads differ from the paper's. Compare only the order, which may rightly differ too.";
  const missing = missingPrograms(study, traces);
  const lack = missing.length > 0 ? ` Of its programs, the folder lacks ${nameSome(missing, MOST_NAMED)}.` : "";
  return `${paper.obstacle}${lack} ${study.official ? "So some distance is to be expected." : "Compare only the order."}`;
}

type Findings = Pick<Validation, "checks" | "claims">;

const mainStudy = (paper: Paper, found: FoundTrace[]): Study | undefined =>
  paper.studies.find((study) => tracesFor(paper, study, found).length > 0);

type Choice = Pick<ValidateOptions, "all" | "only">;

/** `isWanted` is whether the paper's main study runs even without `all`. */
async function checkStudies(
  paper: Paper,
  found: FoundTrace[],
  { all, only, isWanted, ...settings }: EngineChoice & Lengths & Choice & { isWanted: boolean },
  runner: Runner,
): Promise<Findings> {
  const findings: Findings = { checks: [], claims: [] };
  const main = mainStudy(paper, found);
  for (const whole of paper.studies) {
    const study = only ? narrowed(whole, only) : whole;
    if (only && !study.claims?.length) continue;
    const traces = tracesFor(paper, study, found);
    let outcome: Measured | string = NOT_RUN;
    if (traces.length === 0) outcome = found.length === 0 ? NO_TRACES : whyNoTraces(study);
    else if (all || (isWanted && whole === main)) outcome = await measureStudy(paper, study, traces, settings, runner);
    findings.claims.push(...claimsOf(paper, { ...whole, claims: study.claims }, outcome));
    findings.checks.push(
      ...(typeof outcome === "string"
        ? checksOf(paper, study, outcome)
        : checksOf(paper, study, whyNotComparable(paper, study, traces), outcome)),
    );
  }
  return findings;
}

export async function validate(options: ValidateOptions): Promise<Validation> {
  const { warmup, instructions, jobs } = parseValidateOptions(options);
  const { reference, champsim, all, only, signal } = options;
  const engine = engineNameFor(options);
  const named = [...new Set((options.papers ?? []).map(paperNamed))];
  const papers = named.length > 0 ? named : PAPERS;
  const series = seriesFor(papers, reference === undefined ? publishedSeries() : readSeries(reference));
  const standIns = new Map(Object.entries(options.policies ?? {}));
  await checkStandIns(standIns, [
    ...papers.flatMap(({ storage, studies }) => [
      ...storage.map(({ policy }) => policy),
      ...studies.flatMap(policiesOf),
    ]),
    ...series.map(({ policy }) => policy),
  ]);

  const runner = new Runner(standIns, options);
  const binary = champsim === undefined ? undefined : await recogniseBinary(champsim);
  const kit = kitOf(binary);
  const traces = options.traces === undefined ? [] : await findTraces(options.traces, runner.warnings, signal);
  if (only) {
    const toRun = papers.flatMap((paper) => (all ? paper.studies : (mainStudy(paper, traces) ?? [])));
    checkOnly(only, toRun);
  }
  const official = traces.filter(({ isOfficial }) => isOfficial);
  const hasOwnLengths = (warmup ?? instructions) !== undefined;
  let exact: Series[] = [];
  if (reference !== undefined) exact = referenceSeries(reference, series, traces, kit);
  else if (kit && !hasOwnLengths && !only) exact = comparableSeries(series, official, kit);

  const others = new Set(
    series.map(({ configuration }) => configuration).filter((each) => each !== kit?.configuration),
  );
  if (exact.length > 0 && others.size > 0) {
    runner.warnings.add(
      `The figures of configuration ${[...others].join(" and ")} were left out: they need their own kit.`,
    );
  }

  const checks = await checkStorage(papers, standIns, { jobs, signal });
  if (kit) checks.push(...(await checkSeries(exact, traces, kit, runner)));
  const claims: Claim[] = [];
  for (const paper of papers) {
    // Where the exact test applies, hours of rankings would add little to it.
    if (paper === crc2 && exact.length > 0) continue;
    const isWanted =
      exact.length === 0 || (named.includes(paper) && !exact.some(({ policy }) => policy === paper.name));
    const settings = { engine, binary, warmup, instructions, all, only, isWanted };
    const findings = await checkStudies(paper, traces, settings, runner);
    checks.push(...findings.checks);
    claims.push(...findings.claims);
  }

  const order = [...papers, crc2].map(({ name }) => name);
  const failures = [...runner.failures.values()];
  return {
    version: VALIDATION_VERSION,
    passed: failures.length === 0 && checks.every(({ verdict }) => verdict !== "differs"),
    checks: checks.sort((a, b) => order.indexOf(a.paper) - order.indexOf(b.paper)),
    claims,
    failures,
    folder: runner.folder,
    warnings: [...runner.warnings],
  };
}
