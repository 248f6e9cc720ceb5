/**
 * Runs `use` on what `make` offers early, or else on its result. The first failure aborts the other, and is thrown
 * once both have stopped.
 */
export async function overlap<Made, Result>(
  make: (signal: AbortSignal, offer: (early: Made) => void) => Promise<Made>,
  use: (made: Made, signal: AbortSignal) => Promise<Result>,
  outer: AbortSignal,
): Promise<Result> {
  const failed = new AbortController();
  const signal = AbortSignal.any([outer, failed.signal]);
  let offer: (early: Made) => void = () => {};
  const offered = new Promise<Made>((resolve) => {
    offer = resolve;
  });
  const making = make(signal, offer);
  const using = Promise.race([offered, making]).then((made) => use(made, signal));
  await Promise.all([making, using].map((part) => part.catch((error: unknown) => failed.abort(error))));
  signal.throwIfAborted();
  return using;
}
