import { bitSlicedRrip, createHarness, definePolicy, rrip } from "champsim-ts";
import fc from "fast-check";
import { expect, test } from "vitest";

/** Inserts at the RRPV that the PC names. With `second`, it evicts its second choice, as a wrapper might. */
const policyOver = (isSliced: boolean, second: boolean) =>
  definePolicy({
    name: "inserter",
    create({ state, cache }) {
      const { rrpv, hooks } = isSliced ? bitSlicedRrip(state, cache) : rrip(state, 2);
      return {
        ...hooks,
        victim: (access) => (second ? hooks.nextVictim(access, hooks.victim(access)) : hooks.victim(access)),
        onFill: ({ set, pc }, way) => rrpv.set(set, way, pc.lo),
      };
    },
  });

test("it makes the decisions, and holds the RRPVs, of plain 2-bit RRIP", () => {
  const accesses = fc.array(fc.record({ block: fc.nat(99), pc: fc.nat(3) }), { minLength: 150, maxLength: 200 });
  const property = fc.property(accesses, fc.constantFrom(1, 3, 16, 31, 32), fc.boolean(), (stream, ways, second) => {
    const [sliced, plain] = [true, false].map((isSliced) => {
      const harness = createHarness(policyOver(isSliced, second), { sets: 2, ways });
      return [harness.run(stream).evicted, harness.state(1), harness.storageBits];
    });
    expect(sliced).toEqual(plain);
  });
  fc.assert(property, { seed: 2, numRuns: 30 });
});
