import { createHarness } from "champsim-ts";
import lruOptBypass from "champsim-ts/policies/lru-opt-bypass";
import opt from "champsim-ts/policies/opt";
import optDemand from "champsim-ts/policies/opt-demand";
import fc from "fast-check";
import { expect, test } from "vitest";

type Request = { block: number; type: "load" | "prefetch" | "writeback" };

function demandMisses(policy, requests: Request[], ways: number) {
  const { steps } = createHarness(policy, { ways }).run(requests);
  return steps.filter(({ outcome }, index) => outcome !== "hit" && requests[index].type === "load").length;
}

/** Tries every choice at every miss. */
function fewestDemandMisses(requests: Request[], held: number[], ways: number, bypass: boolean): number {
  if (requests.length === 0) return 0;
  const [{ block, type }, ...rest] = requests;
  if (held.includes(block)) return fewestDemandMisses(rest, held, ways, bypass);
  const choices = held.length < ways ? [[...held, block]] : held.map((_, way) => held.with(way, block));
  if (bypass && type !== "writeback") choices.push(held);
  return Number(type === "load") + Math.min(...choices.map((next) => fewestDemandMisses(rest, next, ways, bypass)));
}

test.each([true, false])(
  "opt-demand has the fewest demand misses of any sequence of choices (bypass: %s)",
  (bypass) => {
    const request = fc.record({
      block: fc.nat(4),
      type: fc.constantFrom<Request["type"]>("load", "load", "prefetch", "writeback"),
    });
    fc.assert(
      fc.property(
        fc.array(request, { minLength: 7, maxLength: 11 }),
        fc.integer({ min: 1, max: 3 }),
        (requests, ways) => {
          expect(demandMisses(optDemand.with({ bypass }), requests, ways)).toBe(
            fewestDemandMisses(requests, [], ways, bypass),
          );
        },
      ),
      { seed: 1, numRuns: 300 },
    );
  },
);

test("opt-demand gives up a line that a prefetch will bring back, where opt keeps it and pays a demand miss", () => {
  const requests = [1, 2, 3, 3, -1, 2].map((n): Request => ({ block: Math.abs(n), type: n < 0 ? "prefetch" : "load" }));
  expect(demandMisses(opt, requests, 2)).toBe(4);
  expect(demandMisses(optDemand, requests, 2)).toBe(3);
});

test("lru-opt-bypass keeps four blocks of a thrashing loop, as in the OBM paper's figure 3", () => {
  const loop = [1, 2, 3, 4, 5, 6];
  const { steps } = createHarness(lruOptBypass).run([...loop, ...loop, ...loop]);
  expect(steps.slice(6, 12).map(({ outcome }) => outcome)).toEqual(["hit", "hit", "hit", "hit", "bypass", "bypass"]);
});

test("lru-opt-bypass equals a list kept in LRU order that admits only a block needed before its oldest", () => {
  fc.assert(
    fc.property(fc.array(fc.nat(7), { minLength: 30, maxLength: 80 }), (blocks) => {
      let held: number[] = [];
      const expected = blocks.map((block, position) => {
        const needed = (each: number) => blocks.indexOf(each, position + 1) + 1 || Number.POSITIVE_INFINITY;
        const outcome = held.includes(block)
          ? "hit"
          : held.length < 4
            ? "fill"
            : needed(block) >= needed(held[0])
              ? "bypass"
              : "replace";
        if (outcome !== "bypass") held = [...held.filter((each) => each !== block), block].slice(-4);
        return outcome;
      });
      expect(
        createHarness(lruOptBypass)
          .run(blocks)
          .steps.map(({ outcome }) => outcome),
      ).toEqual(expected);
    }),
    { seed: 1, numRuns: 100 },
  );
});
