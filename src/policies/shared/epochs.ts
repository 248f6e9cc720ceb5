import { bitsFor, type Context } from "champsim-ts";

/**
 * For a policy that learns once in `interval` accesses. Returns a function to call on each of them, which is true when
 * an epoch ends. Warns if none ever did; `untrained` says what the policy did instead.
 */
export function accessEpochs({ state, report }: Context, interval: number, untrained: string): () => boolean {
  const accesses = state.register("epoch", { bits: bitsFor(interval) });
  let epochs = 0;
  report.warning(() => {
    const seen = accesses.get();
    if (epochs > 0) return undefined;
    return (
      `The run was too short to train this policy: it learns every ${interval} accesses and saw ${seen}, so ` +
      `${untrained}. Run more instructions, or lower its "interval".`
    );
  });
  return () => {
    const ends = accesses.get() === interval - 1;
    accesses.set(ends ? 0 : accesses.get() + 1);
    if (ends) epochs++;
    return ends;
  };
}
