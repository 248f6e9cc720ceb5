// Judges "A beats B" by the confidence interval of A's lead, paired by workload.
import { SPEEDUP_ERROR } from "../../engines/estimate/accuracy.js";
import { differenceLead, ratioLead } from "../../run/confidence.js";
import type { Claim } from "./check.js";
import { MEASURES, type Measure } from "./measures.js";
import type { MeasureName, Paper, Study } from "./paper.js";
import { baselineOf, type Measured } from "./studies.js";

type Judgement = Pick<Claim, "lead" | "low" | "high" | "workloads" | "verdict" | "reason">;

const TOO_CLOSE =
  "The lead is within the estimate's own error. Confirm it with --engine exact, and --only and the two policies.";

const notRun = (reason: string): Judgement => ({
  lead: null,
  low: null,
  high: null,
  workloads: 0,
  verdict: "not run",
  reason,
});

/** `better` and `worse` have a value for each workload. */
function judge({ ratio, lowerIsBetter }: Measure, better: number[], worse: number[]): Judgement {
  if (better.length === 0 || worse.length === 0) return notRun("One of the two has no such figure in these runs.");
  if (ratio && [...better, ...worse].includes(0)) return notRun("One of the two counted zero, so they have no ratio.");
  const { mean, low, high, verdict } = (ratio ? ratioLead : differenceLead)(better, worse);
  const wantsLess = ratio ? ratio.lowerIsBetter : lowerIsBetter;
  const [scale, even] = ratio ? [100, 1] : [1, 0];
  const asLead = (value: number): number => scale * (wantsLess ? even - value : value - even);
  const known = { lead: asLead(mean), workloads: better.length };
  if (better.length === 1)
    return { ...known, low: null, high: null, verdict: "tie", reason: "One workload gives no interval." };
  return {
    ...known,
    low: asLead(wantsLess ? high : low),
    high: asLead(wantsLess ? low : high),
    verdict: verdict === "tie" ? "tie" : verdict === (wantsLess ? "lower" : "higher") ? "holds" : "fails",
    reason: null,
  };
}

function publishedLead(study: Study, name: MeasureName, better: string, worse: string): number | null {
  const measure = MEASURES[name];
  const valuesOf = (policy: string): number[] => {
    const figure = study.figures[name]?.[policy];
    if (figure !== undefined) return [measure.ratio?.toRatio(figure) ?? figure];
    return measure.ratio && policy === baselineOf(study) ? [1] : [];
  };
  return judge(measure, valuesOf(better), valuesOf(worse)).lead;
}

/** `outcome` is the study's runs, or why there are none. */
export function claimsOf(paper: Paper, study: Study, outcome: Measured | string): Claim[] {
  return (study.claims ?? []).flatMap(({ kind, measure: name, better, worse: others, where, orEqual }) =>
    others.map((worse): Claim => {
      const measure = MEASURES[name];
      const isRun = typeof outcome !== "string";
      const judgement = isRun
        ? judge(measure, outcome.valuesOf(better, measure), outcome.valuesOf(worse, measure))
        : notRun(outcome);
      const isEstimate = Boolean(isRun && outcome.isEstimate && measure.needsIpc);
      const isDecided = judgement.verdict === "holds" || judgement.verdict === "fails";
      const error = (isRun && outcome.speedupError) || SPEEDUP_ERROR;
      if (isEstimate && isDecided && Math.abs(judgement.lead ?? 0) < 100 * error) judgement.reason = TOO_CLOSE;
      return {
        paper: paper.name,
        section: study.title,
        kind,
        claim: `${better} ${orEqual ? "is no worse than" : "beats"} ${worse}`,
        measure: measure.quantity,
        better,
        worse,
        source: where,
        ourSetUp: isRun ? outcome.setUp : null,
        unit: measure.ratio ? "%" : measure.unit,
        published: publishedLead(study, name, better, worse),
        isEstimate,
        ...judgement,
      };
    }),
  );
}
