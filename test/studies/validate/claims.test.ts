import { expect, test } from "vitest";
import { parsePolicySpec } from "../../../src/loader/policy-spec.js";
import { claimsOf } from "../../../src/studies/validate/claims.js";
import { order } from "../../../src/studies/validate/paper.js";
import { PAPERS, paperNamed } from "../../../src/studies/validate/papers/index.js";
import { policiesOf } from "../../../src/studies/validate/studies.js";

function judged(measure, values, { figures = {}, isEstimate = false, speedupError } = {}) {
  const study = { title: "T", where: "", setUp: "", figures, claims: [order(measure, "a", ["b"], "")] };
  const measured = {
    setUp: "ours",
    isEstimate,
    speedupError,
    isOfficial: false,
    valuesOf: (policy) => values[policy] ?? [],
  };
  return claimsOf(PAPERS[0], study, measured)[0];
}

test.each([
  ["speedup", "holds", 1],
  ["missReduction", "fails", -1],
  ["dramTraffic", "fails", -1],
])("in %s a ratio steadily over the rival's %s", (measure, verdict, sign) => {
  // The logarithms of a over b are 0.09, 0.10 and 0.11, and t is 4.3027 for two degrees of freedom.
  const b = [1, 2, 0.5];
  const a = b.map((value, row) => value * Math.exp(0.09 + row / 100));
  const half = (4.3027 * 0.01) / Math.sqrt(3);
  const [low, lead, high] = [-sign * half, 0, sign * half].map((by) =>
    expect.closeTo(sign * 100 * (Math.exp(0.1 + by) - 1), 3),
  );
  expect(judged(measure, { a, b })).toMatchObject({ verdict, lead, low, high, workloads: 3, unit: "%" });
});

test("a lead in MPKI is the misses saved", () => {
  const claim = judged("mpki", { a: [1, 10, 0], b: [3, 12, 2] }, { figures: { mpki: { a: 2, b: 2.5 } } });
  expect(claim).toMatchObject({ verdict: "holds", lead: 2, published: 0.5, unit: "MPKI" });
});

test("a lead that comes from one workload of three is a tie, and so is any lead on a lone workload", () => {
  expect(judged("speedup", { a: [2, 1, 1], b: [1, 1, 1] })).toMatchObject({ verdict: "tie", reason: null });
  expect(judged("speedup", { a: [2], b: [1] })).toMatchObject({ verdict: "tie", lead: 100, low: null, high: null });
});

test("a claim is not judged without both policies' figures, nor on a count of zero", () => {
  expect(judged("speedup", { a: [2, 2] })).toMatchObject({ verdict: "not run", lead: null });
  expect(judged("missReduction", { a: [0], b: [1] })).toMatchObject({ verdict: "not run", lead: null });
});

test("a verdict within the estimate's error says so", () => {
  const values = { a: [1.001, 1.001], b: [1, 1] };
  expect(judged("speedup", values, { isEstimate: true }).reason).toContain("--engine exact");
  expect(judged("missReduction", values, { isEstimate: true }).reason).toBeNull();
});

test("a lead of two points is close only where the estimate is that far off, as in a mix", () => {
  const values = { a: [1.02, 1.02], b: [1, 1] };
  expect(judged("speedup", values, { isEstimate: true, speedupError: 0.013 }).reason).toBeNull();
  expect(judged("speedup", values, { isEstimate: true, speedupError: 0.025 }).reason).toContain("--engine exact");
});

test("the published lead follows from the two figures", () => {
  const ehc = paperNamed("ehc");
  const leads = claimsOf(ehc, ehc.studies[0], "no traces").filter(({ claim }) => claim === "ehc beats hawkeye");
  expect(leads.map(({ published }) => published)).toEqual([
    expect.closeTo(100 * (1.0519 / 1.0476 - 1), 9),
    expect.closeTo(100 * (1 - 0.825 / 0.846), 9),
  ]);
});

test.each(PAPERS.slice(0, 9))("$name has claims for each table, and its own figures bear them out", (paper) => {
  for (const study of paper.studies) {
    const claims = claimsOf(paper, study, "no traces");
    expect(claims).not.toEqual([]);
    expect(claims.filter(({ published }) => published !== null && published <= 0)).toEqual([]);
  }
});

test.each(PAPERS.slice(0, 9))("$name runs the variant of each policy whose storage it checks", (paper) => {
  const nameOf = (policy) => parsePolicySpec(policy).target;
  for (const study of paper.studies) {
    const ran = policiesOf(study);
    const sized = paper.storage.filter(({ cores = 1 }) => cores === (study.cores ?? 1)).map(({ policy }) => policy);
    for (const name of new Set(ran.map(nameOf))) {
      const variants = sized.filter((policy) => nameOf(policy) === name);
      // A further table may be about another of the paper's own variants.
      if (variants.length === 0 || (name === paper.name && study !== paper.studies[0])) continue;
      expect(
        ran.filter((policy) => variants.includes(policy)),
        `${study.title}: ${name}`,
      ).not.toEqual([]);
    }
  }
});
