import { createHarness } from "champsim-ts";
import opt from "champsim-ts/policies/opt";
import optBypass from "champsim-ts/policies/opt-bypass";
import fc from "fast-check";
import { expect, test } from "vitest";

type Request = { block: number; type: "load" | "writeback" };

/** Tries every choice at every miss. */
function mostHits(requests: Request[], held: number[], ways: number, mayBypass: boolean): number {
  if (requests.length === 0) return 0;
  const [{ block, type }, ...rest] = requests;
  if (held.includes(block)) return 1 + mostHits(rest, held, ways, mayBypass);
  const choices = held.length < ways ? [[...held, block]] : held.map((_, way) => held.with(way, block));
  if (mayBypass && type !== "writeback") choices.push(held);
  return Math.max(...choices.map((next) => mostHits(rest, next, ways, mayBypass)));
}

test.each([
  ["opt", opt, false],
  ["opt-bypass", optBypass, true],
] as const)("%s has the most hits that any sequence of choices has", (_, policy, mayBypass) => {
  const request = fc.record({ block: fc.nat(4), type: fc.constantFrom("load" as const, "writeback" as const) });
  fc.assert(
    fc.property(
      fc.array(request, { minLength: 6, maxLength: 11 }),
      fc.integer({ min: 1, max: 3 }),
      (requests, ways) => {
        expect(createHarness(policy, { ways }).run(requests).hits).toBe(mostHits(requests, [], ways, mayBypass));
      },
    ),
    { seed: 1, numRuns: 300 },
  );
});

test("opt-bypass keeps four blocks of a thrashing loop and bypasses the rest, as in the OBM paper's figure 3", () => {
  const loop = [1, 2, 3, 4, 5, 6];
  const { steps } = createHarness(optBypass).run([...loop, ...loop, ...loop]);
  expect(steps.slice(6, 12).map(({ outcome }) => outcome)).toEqual(["hit", "hit", "hit", "hit", "bypass", "bypass"]);
});
