// Tunes starter.ts on some traces, and judges the winner on others. docs/search.md explains each step.
//   npx tsx search.ts TRAINING_TRACE[,...] HELD_OUT_TRACE[,...]
import { fileURLToPath } from "node:url";
import { type Result, run, sweep } from "champsim-ts";

const [training, heldOut] = process.argv.slice(2).map((list) => list.split(","));
if (!heldOut) throw new Error("Give the training traces and the held-out traces, each as a list with commas.");

const starter = fileURLToPath(new URL("starter.ts", import.meta.url));
const limits = { llc: "512KB:16", budget: "12KB" };

/** Demand misses over LRU's, as a geometric mean. Misses are counted, where IPC is only estimated. */
function missRatio(results: Result[], policy: string): number {
  const ratios = results.filter((each) => each.policy === policy).map(({ baseline }) => baseline?.missRatio ?? 1);
  return Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
}

const candidates = [2, 5, 8, 11].map((signatureBits) => ({
  policy: starter,
  params: { signatureBits },
  label: `signatureBits=${signatureBits}`,
}));

// A sweep keeps its results, so a longer search repeats nothing, and a candidate that fails stops no other.
const { results, jobs } = await sweep({
  experiment: { traces: training, policies: candidates, baseline: "lru", ...limits },
  out: "search-results",
});

const scored = candidates.flatMap((candidate) => {
  const failed = jobs.find(({ policy, state }) => policy === candidate.label && state !== "done");
  const score = missRatio(results, candidate.label);
  console.log(`${candidate.label}: ${failed ? failed.error : `${score.toFixed(4)} of LRU's misses`}`);
  // A mean over only the traces that it survived would flatter it.
  return failed ? [] : [{ candidate, score }];
});
const [best] = scored.sort((a, b) => a.score - b.score);
if (!best) throw new Error("Every candidate failed.");

// The held-out traces are used once, with `check` to trap state that is wider than it was declared.
const final = await run({
  inputs: heldOut,
  policies: [best.candidate, "drrip"],
  baseline: "lru",
  check: true,
  ...limits,
});
for (const policy of [best.candidate.label, "drrip"]) {
  console.log(`Held out, ${policy}: ${missRatio(final.results, policy).toFixed(4)} of LRU's misses`);
}
