import type { Progress, RunOptions } from "./options.js";

/** Reports the mean progress of `parts` pieces of work as one stage. */
export function stage(
  name: string,
  parts: number,
  report: RunOptions["onProgress"],
): (part: number, fraction: number) => void {
  const fractions = new Float64Array(parts);
  let total = 0;
  return (part, fraction) => {
    total += fraction - fractions[part];
    fractions[part] = fraction;
    report?.({ stage: name, fraction: total / parts } satisfies Progress);
  };
}
