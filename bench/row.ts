/** One line of the benchmark's table. Each file in bench/ but the frame default-exports `async (): Promise<Row[]>`. */
export type Row =
  | {
      what: string;
      /** Two measurements of the same run, divided. */
      ratio: number;
      atMost?: number;
      atLeast?: number;
      /** The measurements behind it, with their units. */
      detail?: string;
    }
  | { what: string; skipped: string };
