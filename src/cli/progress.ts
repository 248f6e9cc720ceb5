import type { Progress } from "../run/options.js";

const BAR_WIDTH = 24;
const TERMINAL_INTERVAL_MS = 200;
const LOG_INTERVAL_MS = 30_000;

export function formatDuration(seconds: number): string {
  const whole = Math.ceil(seconds);
  if (whole < 60) return `${whole} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  return `${Math.floor(whole / 3600)} h ${Math.floor(whole / 60) % 60} min`;
}

/** Shows the progress of `work` and its time left on standard error: a bar in a terminal, a line now and then in a log. */
export async function withProgress<Result>(
  work: (onProgress: (progress: Progress) => void) => Promise<Result>,
): Promise<Result> {
  const { stderr } = process;
  const interval = stderr.isTTY ? TERMINAL_INTERVAL_MS : LOG_INTERVAL_MS;
  let start = { stage: "", time: 0, fraction: 0 };
  let shownAt = performance.now();
  let drawn = false;

  const show = ({ stage, fraction }: Progress): void => {
    const now = performance.now();
    if (stage !== start.stage) start = { stage, time: now, fraction };
    if (now - shownAt < interval) return;
    shownAt = now;
    const rate = (fraction - start.fraction) / ((now - start.time) / 1000);
    const left = rate > 0 ? `, ${formatDuration((1 - fraction) / rate)} left` : "";
    const figures = `${Math.floor(100 * fraction)}%${left}`;
    if (!stderr.isTTY) return void stderr.write(`${stage}: ${figures}\n`);
    const bar = "█".repeat(Math.round(BAR_WIDTH * fraction)).padEnd(BAR_WIDTH, "░");
    // The cursor returns to the start of the line, so anything that a policy prints overwrites the bar.
    stderr.write(`${`${stage} ${bar} ${figures}`.slice(0, (stderr.columns || 80) - 1)}\x1b[K\r`);
    drawn = true;
  };

  try {
    return await work(show);
  } finally {
    if (drawn) stderr.write("\x1b[K");
  }
}
