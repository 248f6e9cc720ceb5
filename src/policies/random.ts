// Random replacement: every way is equally likely to go. The draws come from the run's seeded generator, whose state
// is not counted as storage.
import { definePolicy } from "champsim-ts";

export default definePolicy({
  name: "random",
  summary: "Evicts a line at random",
  usesPc: false,
  verification: "Its victims are glibc's rand() modulo the ways",
  create: ({ cache: { ways }, random }) => ({
    victim: () => random.peek() % ways,
    nextVictim: (_, spared) => (ways > 1 ? (spared + 1 + (Math.floor(random.peek() / ways) % (ways - 1))) % ways : 0),
    onEvict: () => void random.next(),
    // A wrapper that spares the candidate gets a new one next time.
    onBypass: () => void random.next(),
  }),
});
