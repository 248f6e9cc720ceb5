import { nameSome } from "../../../platform/name-some.js";
import { isTooCloseToCall } from "../../../run/compare.js";
import { leftOutNote } from "../../../run/zero-counts.js";
import { counted } from "../../pages/numbers.js";
import type { Finding } from "../../pages/page.js";
import type { PolicySummary, SuiteRows } from "../../sweep/summarize.js";
import { type Group, isBaseline, isOracle, restsOnEstimate } from "./groups.js";
import { areTied, meanOver, rankOver, sampleOf } from "./means.js";

const workloads = ({ cores }: Group, count: number): string =>
  cores === 1 ? counted(count, "benchmark") : counted(count, "mix", "mixes");

function shown({ lead }: Group, value: number | null): string {
  return lead.format(value ?? 0) + (lead.label.endsWith("(%)") ? "%" : "");
}

const labelsOf = (policies: PolicySummary[]): string =>
  nameSome(
    policies.map(({ policy }) => policy),
    4,
  );

interface Standings {
  /** Best first. Oracles compete only if nothing else has a mean. */
  contenders: PolicySummary[];
  /** Those that the best does not beat by more than the interval of its lead. */
  tied: PolicySummary[];
}

export function standingsOf(group: Group, suite?: SuiteRows): Standings {
  const sample = sampleOf(group, group.lead, suite);
  const ranked = rankOver(group.policies, sample);
  const real = ranked.filter((policy) => !isOracle(policy));
  const contenders = real.length > 0 ? real : ranked;
  return { contenders, tied: contenders.slice(1).filter((other) => areTied(contenders[0], other, sample)) };
}

/** The policy's interval, and its best and worst workloads. */
function spread(group: Group, subject: PolicySummary): string[] {
  const { lead, rows } = group;
  const sample = sampleOf(group, lead);
  const { interval } = meanOver(subject, sample);
  if (!interval) return [];
  const values = sample.rows
    .map((row) => ({ name: rows[row], value: lead.of(subject.cells[row]) ?? 0 }))
    .sort((a, b) => a.value - b.value);
  const [low, high] = [values[0], values[values.length - 1]].map(
    ({ name, value }) => `${shown(group, value)} on ${name}`,
  );
  const ends = interval.map((end) => shown(group, end)).join(" to ");
  return [`${subject.policy} ranges from ${low} to ${high}. Its mean's 95% confidence interval is ${ends}.`];
}

function suiteLine(group: Group, suite: SuiteRows): string[] {
  const { contenders, tied } = standingsOf(group, suite);
  if (contenders.length < 2) return [];
  const sample = sampleOf(group, group.lead, suite);
  const [best] = contenders;
  const result = `${best.policy} has the best mean, ${shown(group, meanOver(best, sample).value)}`;
  const tie = tied.length > 0 ? `, but ties with ${labelsOf(tied)}` : "";
  return [`${suite.name} (${workloads(group, sample.rows.length)}): ${result}${tie}.`];
}

/** These belong to the headline, which is often all that is read. */
function caveats(group: Group, { contenders: [best, next], tied }: Standings): string[] {
  const level = ({ mean }: PolicySummary): number => (group.lead.ratio ? 100 : 0) + (group.lead.of(mean) ?? 0);
  const isClose = next && restsOnEstimate(group, group.lead) && isTooCloseToCall(level(best) / level(next), group);
  return [
    ...(tied.length > 0
      ? [`${best.policy} ties with ${labelsOf(tied)}: its lead is inside the 95% confidence interval.`]
      : []),
    ...(isClose ? [`The lead over ${next.policy} is within the error of the estimated IPC.`] : []),
  ];
}

/** A brief finding has only what a reader must not miss. */
export function findingOf(group: Group, isBrief: boolean): Finding {
  const { lead, experiment } = group;
  const where = group.name ? `${group.name}: ` : "";
  const standings = standingsOf(group);
  const [best, next] = standings.contenders;
  if (!best) return { headline: `${where}No mean can be taken yet: no workload has a result under every policy.` };

  const what = lead.label.replace(" (%)", "").replace(/^[A-Z](?=[a-z])/, (letter) => letter.toLowerCase());
  const figure = (policy: PolicySummary): string => shown(group, lead.of(policy.mean));
  const count = sampleOf(group, lead).rows.length;
  const over = `${lead.ratio ? "geometric mean" : "mean"} of ${workloads(group, count)}`;
  const isUnbeaten = lead.ratio !== undefined && isBaseline(group, best);
  const subject = isUnbeaten ? next : best;
  const others = group.ranked.filter(
    (policy) => lead.of(policy.mean) !== null && policy !== subject && !(lead.ratio && isBaseline(group, policy)),
  );
  const listed = (label: string, policies: PolicySummary[]): string[] =>
    policies.length > 0
      ? [`${label}: ${policies.map((policy) => `${policy.policy} ${figure(policy)}`).join(", ")}.`]
      : [];

  let verdict = `${best.policy} is the only policy with results: there is nothing to compare it with.`;
  if (subject) {
    const result = `${what} ${figure(subject)}${lead.ratio ? ` against ${experiment.baseline}` : ""} (${over})`;
    verdict = isUnbeaten
      ? `No policy beats ${best.policy}. ${subject.policy} is nearest, with ${result}.`
      : `${best.policy} ${standings.tied.length > 0 ? "has the best mean" : "does best"}, with ${result}.`;
  } else if (others.length > 0) verdict = `Only oracles were run beside ${best.policy}.`;
  const headline = where + [verdict, ...caveats(group, standings)].join(" ");
  const isEstimate = restsOnEstimate(group, lead);
  if (isBrief) return { headline, details: isEstimate ? ["IPC is the built-in engine's estimate."] : [] };
  return {
    headline,
    details: [
      ...(subject ? spread(group, subject) : []),
      ...(count === 1 ? ["One workload gives no confidence interval, so a tie cannot be ruled out."] : []),
      ...listed("Next", others.filter((policy) => !isOracle(policy)).slice(0, 4)),
      ...listed("Oracles, which see the future", others.filter(isOracle).slice(0, 4)),
      ...group.suites.flatMap((suite) => suiteLine(group, suite)),
      ...(isEstimate
        ? ["IPC is the built-in engine's estimate. Confirm it with --engine exact before you publish it."]
        : []),
    ],
  };
}

/** What the means leave out. */
export function gapWarnings(group: Group): string[] {
  const where = group.name ? ` (${group.name})` : "";
  const absent = group.policies.filter(({ cells }) => cells.every((cell) => cell === null)).map(({ policy }) => policy);
  const common = new Set(group.common);
  const left = group.rows.filter((row) => !common.has(row));
  const cover = `The means${where} cover ${common.size} of ${workloads(group, group.rows.length)}, the same for every policy.`;
  const { misses } = group.leftOut;
  return [
    ...(left.length > 0 && common.size > 0 ? [`${cover} A run is missing for ${nameSome(left, 6)}.`] : []),
    ...(absent.length > 0 ? [`There is no complete result${where} for ${nameSome(absent, 6)}.`] : []),
    ...(misses.length > 0 ? [(group.name && `${group.name}: `) + leftOutNote("demand misses", misses)] : []),
  ];
}
