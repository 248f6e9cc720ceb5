// Under any policy, inclusion holds and no dirty block is lost. inclusion-model.ts has the rules.
import { join } from "node:path";
import { expect, test } from "vitest";
import { encode } from "../../inputs/traces/fixtures.js";
import { scratchFile } from "../../support/files.js";
import { program } from "../champsim/support.js";
import { traceFile } from "./cases.js";
import { chance } from "./chance.js";
import { runExact } from "./support.js";

const MODEL = join(import.meta.dirname, "inclusion-model.ts");
/** Long enough for every write to reach the end of its way. */
const QUIET = Array.from({ length: 6000 }, () => ({ ip: 0x400000n, reads: [5], writes: [5] }));
const BASES = ["", "", "", ":base=lru", ":base=qbs", ":base=eci", ":base=olm", ":base=hawkeye"];
const rounds = Number(process.env.INCLUSION_ROUNDS ?? 1);

test.each(Array.from({ length: rounds * BASES.length }, (_, seed) => seed))("random machine %i", async (seed) => {
  const { pick, between, power } = chance(seed);
  const cache = (most: number) => {
    const ways = pick(1, 2, 4);
    return {
      size: 64 * ways * power(0, most),
      ways,
      mshrs: between(2, 8),
      prefetcher: pick("none", "next-line", "ip-stride"),
    };
  };
  const fields = { l1i: { ...cache(1), prefetcher: "none" }, l1d: cache(2), l2: cache(3), memory: { banks: 2 } };
  const cores = seed % 3 === 2 ? 2 : 1;
  // A core that finishes first must not start its trace again.
  const trace = traceFile(encode([program(2000, between(40, 300), seed), ...Array(cores ** 3).fill(QUIET)].flat()));
  const [result] = await runExact(Array(cores).fill(trace), {
    machine: scratchFile("m.json", JSON.stringify({ ...fields, inclusion: "inclusive" })),
    llc: `${64 * 8 * power(0, 2)}:8`,
    policies: [MODEL + BASES[seed % BASES.length]],
    mix: cores > 1,
    seed,
    warmup: 0,
    instructions: 7900,
  });
  const { counters, backInvalidations, traffic, warnings } = result;
  expect(warnings.filter((warning) => /never arrived/.test(warning))).toEqual([]);
  expect(counters["memory writes"]).toBeGreaterThan(20);
  if (cores > 1) return;
  expect([backInvalidations, traffic.dram?.writes]).toEqual([
    counters["back-invalidations"],
    counters["memory writes"],
  ]);
});
