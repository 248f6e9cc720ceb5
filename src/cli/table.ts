import { stripVTControlCharacters } from "node:util";
import { styled } from "./output.js";

export interface Column<Row> {
  title: string;
  /** Null shows as a dash, and a column with nothing else is left out. */
  cell(row: Row): string | null;
  /** Default: right, for figures. */
  align?: "left";
}

const widthOf = (text: string): number => stripVTControlCharacters(text).length;

export function formatTable<Row>(columns: Column<Row>[], rows: Row[]): string {
  const padded = columns
    .map((column) => ({ ...column, cells: rows.map((row) => column.cell(row)) }))
    .filter(({ cells }) => cells.some((cell) => cell !== null))
    .map(({ title, align, cells }) => {
      const texts = [styled("bold", title), ...cells.map((cell) => cell ?? "-")];
      const width = texts.reduce((widest, text) => Math.max(widest, widthOf(text)), 0);
      const gap = (text: string): string => " ".repeat(width - widthOf(text));
      return texts.map((text) => (align === "left" ? text + gap(text) : gap(text) + text));
    });
  const line = (index: number): string =>
    padded
      .map((texts) => texts[index])
      .join("  ")
      .trimEnd();
  return Array.from({ length: rows.length + 1 }, (_, index) => line(index)).join("\n");
}
