import { groupBy } from "../platform/group-by.js";
import { nameSome } from "../platform/name-some.js";
import { formatBits } from "../platform/units.js";
import { isTooCloseToCall } from "../run/compare.js";
import { ratioLead } from "../run/confidence.js";
import { leftOutNote } from "../run/zero-counts.js";
import type { SweptExperiment, SweptJob } from "../studies/sweep/read-sweep.js";
import { type Cell, type PolicySummary, rowsInMean, type Summary, summarize } from "../studies/sweep/summarize.js";
import { change, fixed, percent, TOO_CLOSE_NOTE } from "./cells.js";
import { styled } from "./output.js";
import { type Column, formatTable } from "./table.js";

function columnsFor(summary: Summary, baseline: string | null): Column<PolicySummary>[] {
  const { suites, ipcIsEstimate, policies } = summary;
  const ratios = ({ policy }: PolicySummary, cell: Cell | null) => (policy === baseline ? null : cell?.ratios);
  const speedup = (ratio: number | null | undefined): string | null =>
    change(ratio, "higher", ipcIsEstimate && typeof ratio === "number" && isTooCloseToCall(ratio, summary));
  // A text file has no IPC.
  const lead = policies.some(({ mean }) => mean?.figures.ipc) ? "speedup" : "misses";
  const shown = (ratio: number | null | undefined) => (lead === "speedup" ? speedup(ratio) : change(ratio, "lower"));
  const spread = (row: PolicySummary): string | null => {
    const values = row.mean?.seeds?.flatMap((cell) => ratios(row, cell)?.[lead] ?? []) ?? [];
    return values.length > 1 ? `${shown(Math.min(...values))} to ${shown(Math.max(...values))}` : null;
  };
  const interval = (row: PolicySummary): string | null => {
    const values = rowsInMean(summary, lead).flatMap((place) => ratios(row, row.cells[place])?.[lead] ?? []);
    if (values.length < 2) return null;
    const { low, high, verdict } = ratioLead(
      values,
      values.map(() => 1),
    );
    const ends = [low, high].map((end) => change(end, lead === "speedup" ? "higher" : "lower"));
    return `${verdict === "tie" ? "tie: " : ""}${ends.join(" to ")}`;
  };
  const detail: Column<PolicySummary>[] = [
    { title: "95% interval", cell: interval },
    { title: "over seeds", cell: spread },
    ...suites.map((each, suite) => ({
      title: `${each.name} (${rowsInMean(summary, lead, each).length})`,
      cell: (row: PolicySummary) => shown(ratios(row, row.suites[suite])?.[lead]),
    })),
  ];
  return [
    { title: "policy", align: "left", cell: ({ policy }) => policy },
    {
      title: `IPC${ipcIsEstimate ? " (est.)" : ""} vs ${baseline}`,
      cell: (row) => speedup(ratios(row, row.mean)?.speedup),
    },
    ...(lead === "speedup" ? detail : []),
    { title: `weighted vs ${baseline}`, cell: (row) => change(ratios(row, row.mean)?.weightedSpeedup, "higher") },
    { title: "MPKI", cell: ({ mean }) => fixed(mean?.figures.mpki, 3) },
    { title: `misses vs ${baseline}`, cell: (row) => change(ratios(row, row.mean)?.misses, "lower") },
    ...(lead === "misses" ? detail : []),
    { title: "hit rate", cell: ({ mean }) => percent(mean?.figures.hitRate ?? null) },
    { title: "storage", cell: ({ storageBits }) => (storageBits === null ? null : formatBits(storageBits)) },
  ];
}

function formatSummary(summary: Summary, baseline: string | null, namesEngine: boolean): string {
  const { engine, machine, llc, cores, rows, common, leftOut, seeds, policies } = summary;
  const table = formatTable(columnsFor(summary, baseline), policies);
  const share = common.length === rows.length ? rows.length : `${common.length} of ${rows.length}`;
  const over = `Means over ${share} ${cores === 1 ? "benchmarks" : `${cores}-core mixes`}`;
  const title = [over, seeds.length > 1 && `${seeds.length} seeds`, machine, llc, namesEngine && `engine ${engine}`];
  const notes = [
    ...(leftOut.misses.length > 0 ? [leftOutNote("demand misses", leftOut.misses)] : []),
    ...(/~[+-]\d/.test(table) ? [TOO_CLOSE_NOTE] : []),
  ];
  return [styled("bold", title.filter(Boolean).join(", ")), table, ...notes, ""].join("\n");
}

/** A table for each engine, machine, LLC and number of cores, and then what the filter did. */
export function formatSummaries(experiments: SweptExperiment[]): string[] {
  const tables = experiments.flatMap((experiment) =>
    summarize(experiment).flatMap((summary) =>
      summary.common.length > 0 ? formatSummary(summary, experiment.baseline, experiments.length > 1) : [],
    ),
  );
  const { failing = [], undecided = [] } = experiments[0].filtered ?? {};
  return [
    ...tables,
    ...(failing.length > 0 ? [`The filter leaves out ${nameSome(failing)}.`] : []),
    ...(undecided.length > 0
      ? [`The filter's figure is missing for ${nameSome(undecided)}, so no mean has them.`]
      : []),
  ];
}

/** One line for each kind of warning on each machine, however many runs gave it, with the first run's figures. */
export function groupedWarnings(experiments: SweptExperiment[]): string[] {
  const all = experiments.flatMap(({ jobs, engine }) =>
    jobs.flatMap((job) =>
      (job.result?.warnings ?? []).map((text) => {
        const where = [
          `machine ${job.machine ?? job.result?.machine}`,
          job.llc,
          experiments.length > 1 && `engine ${engine}`,
        ];
        const kind = job.traces.reduce(
          (rest, name) => rest.replace(new RegExp(`^${name.replace(/\W/g, "\\$&")}\\b`), ""),
          text,
        );
        return { job, text, where: where.filter(Boolean).join(", "), kind: kind.replace(/\d[\d.,]*[KMGB]?/g, "") };
      }),
    ),
  );
  return groupBy(all, ({ where, kind }) => JSON.stringify([where, kind])).map((group) => {
    const [{ where, text }] = group;
    const named = (name: (job: SweptJob) => string): string => nameSome(group.map(({ job }) => name(job)));
    const runs = `${named(({ policy }) => policy)} on ${named(({ traces }) => traces.join("+"))}`;
    const differ = group.some((each) => each.text !== text);
    return `${runs} (${where}${group.length > 1 ? `; ${group.length} runs` : ""}${differ ? ", of which the first" : ""}): ${text}`;
  });
}
