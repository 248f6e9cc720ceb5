// `--only`: the part of a paper's tables that is about a few policies, for when runs are dear.
import { UsageError } from "../../platform/errors.js";
import { didYouMean } from "../../platform/suggest.js";
import type { Study } from "./paper.js";
import { baselineOf, policiesOf } from "./studies.js";

/** The claims between two of `only`, and their figures if it has the baseline too. */
export function narrowed(study: Study, only: string[]): Study {
  const isNamed = (policy: string): boolean => only.includes(policy);
  const claims = (study.claims ?? [])
    .map((claim) => ({ ...claim, worse: claim.worse.filter(isNamed) }))
    .filter(({ better, worse }) => isNamed(better) && worse.length > 0);
  const figures = Object.entries(study.figures).map(([measure, byPolicy]) => [
    measure,
    Object.fromEntries(Object.entries(byPolicy).filter(([policy]) => isNamed(policy))),
  ]);
  return { ...study, claims, figures: isNamed(baselineOf(study)) ? Object.fromEntries(figures) : {} };
}

/** Refuses a policy that is in no claim with another of `only`: its claims would seem to have been judged. */
export function checkOnly(only: string[], studies: Study[]): void {
  const known = [...new Set(studies.flatMap(policiesOf))].sort();
  const unknown = only.find((policy) => !known.includes(policy));
  if (unknown !== undefined) {
    throw new UsageError(
      `--only: the tables to be run have no "${unknown}".${didYouMean(unknown, known)} ` +
        `They have ${known.join(", ")}. A paper's other tables run with --all.`,
    );
  }
  const claims = studies.flatMap((study) => narrowed(study, only).claims ?? []);
  const idle = only.find((policy) => !claims.some(({ better, worse }) => [better, ...worse].includes(policy)));
  if (idle !== undefined) {
    throw new UsageError(
      `--only: the tables to be run have no claim between ${idle} and another policy of the list. ` +
        "Name both policies of a claim.",
    );
  }
}
