import { SPEEDUP_ERROR } from "../engines/estimate/accuracy.js";
import { groupBy } from "../platform/group-by.js";
import type { Check, Validation, Verdict } from "../studies/validate/check.js";
import { paperNamed } from "../studies/validate/papers/index.js";
import { formatClaims, signed, tallyClaims } from "./claims-text.js";
import { styled } from "./output.js";
import { type Column, formatTable } from "./table.js";

const COLOURS = { agrees: "green", differs: "red", "not comparable": "dim" } as const;
const VERDICTS = Object.keys(COLOURS) as Verdict[];
const DECIMALS: Record<string, number> = { IPC: 6, bits: 0, KB: 3 };
const SUFFIXES: Record<string, string> = { IPC: "", MPKI: "", times: "x", "%": "%", "% of the LLC": "%" };
const ESTIMATE_NOTE = `~ an estimate. Speed-ups within ${(100 * SPEEDUP_ERROR).toFixed(1)} points of each other, and more in a mix, are too close to rank.`;

const distinct = (texts: (string | null)[]): string[] => [...new Set(texts.filter((text) => text !== null))];

function amount(value: number, { unit, tolerance, figure }: Check, asPrinted = false): string {
  const isMean = unit === "%" && tolerance !== null;
  const text = value.toFixed(isMean ? 3 : (DECIMALS[unit] ?? 2));
  return `${asPrinted && !isMean && figure !== "IPC" ? Number(text) : text}${SUFFIXES[unit] ?? ` ${unit}`}`;
}

function formatSection(checks: Check[]): string {
  const isStorage = checks[0].figure === "storage";
  const reasons = distinct(checks.map(({ reason }) => reason));
  const isShared = checks.every(({ reason }) => reason === checks[0].reason);
  const mark = ({ reason }: Check): string => (reason === null || isShared ? "" : ` [${reasons.indexOf(reason) + 1}]`);
  const left = (title: string, cell: Column<Check>["cell"]): Column<Check> => ({ title, cell, align: "left" });
  const table = formatTable<Check>(
    [
      left("figure", ({ figure }) => (isStorage ? null : figure)),
      left("policy", ({ policy }) => policy),
      left("trace", ({ trace }) => trace),
      left("cache", ({ setUp }) => (isStorage ? setUp : null)),
      { title: "published", cell: (row) => amount(row.published, row, true) },
      {
        title: "ours",
        cell: (row) => (row.ours === null ? null : `${row.isEstimate ? "~" : ""}${amount(row.ours, row)}`),
      },
      {
        title: "ours in all",
        cell: (row) => (row.oursInAll === null || row.oursInAll === row.ours ? null : amount(row.oursInAll, row)),
      },
      {
        title: "distance",
        cell: ({ distance, tolerance }) => (distance === null || tolerance !== null ? null : signed(distance)),
      },
      { title: "their rank", cell: ({ publishedRank }) => publishedRank?.toString() ?? null },
      { title: "our rank", cell: ({ ourRank }) => ourRank?.toString() ?? null },
      {
        title: "tolerance",
        cell: ({ tolerance }) => (tolerance === null ? null : `±${Number(tolerance.toPrecision(1))}`),
      },
      left("verdict", (row) => styled(COLOURS[row.verdict], row.verdict) + mark(row)),
      left("source", ({ source }) => (isStorage ? source : null)),
    ],
    checks,
  );
  const [{ section, setUp, ourSetUp }] = checks;
  const unit = checks.some((check) => check.unit === "% of the LLC") ? ", as a share of the LLC's data" : "";
  return [
    styled("bold", section + unit),
    ...(isStorage ? [] : [...distinct(checks.map(({ source }) => `Source: ${source}`)), `Theirs: ${setUp}`]),
    ...(ourSetUp === null ? [] : [`Ours:   ${ourSetUp}`]),
    table,
    ...reasons.map((reason, index) => (isShared ? reason : `[${index + 1}] ${reason}`)),
  ]
    .join("\n")
    .replace(/^/gm, "  ");
}

const wasTried = (checks: Check[]): boolean =>
  checks.some(({ ours, figure, trace }) => ours !== null || trace !== null || figure === "storage");

/** Unless `inFull`, a section in which nothing of ours was measured is only counted. */
export function formatValidation({ checks, claims }: Validation, inFull: boolean): string {
  const sections = groupBy(checks, ({ paper, section }) => `${paper} ${section}`);
  const shown = sections.filter((section) => inFull || wasTried(section));
  const judged = claims.filter(({ ourSetUp }) => inFull || ourSetUp !== null);
  const papers = distinct(checks.map(({ paper }) => paper)).flatMap((name) => {
    const isOfPaper = ([{ paper }]: { paper: string }[]): boolean => paper === name;
    const tables = [
      ...shown.filter(isOfPaper).map(formatSection),
      ...groupBy(judged, ({ paper, section }) => `${paper} ${section}`)
        .filter(isOfPaper)
        .map(formatClaims),
    ];
    return tables.length === 0 ? [] : [`${styled("bold", name)}: ${paperNamed(name).citation}`, ...tables];
  });
  const hidden = sections.filter((section) => !shown.includes(section)).flat();
  const tally = VERDICTS.map((verdict) => `${verdict}: ${checks.filter((check) => check.verdict === verdict).length}`);
  const notes = [
    ...(checks.some(({ isEstimate }) => isEstimate) ? [ESTIMATE_NOTE] : []),
    ...groupBy(hidden, ({ reason }) => `${reason}`).map(
      (group) => `${group.length} more figures are not comparable (--json lists them). ${group[0].reason}`,
    ),
    ...tallyClaims(claims),
    `${checks.length} published figures. ${tally.join(", ")}.`,
  ];
  return [...papers, notes.join("\n")].join("\n\n");
}
