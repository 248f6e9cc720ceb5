import { createExclusiveHarness, type Policy } from "champsim-ts";
import char from "champsim-ts/policies/char";
import drripEx from "champsim-ts/policies/drrip-ex";
import flexclusion from "champsim-ts/policies/flexclusion";
import hawkeyeEx from "champsim-ts/policies/hawkeye-ex";
import mpppbEx from "champsim-ts/policies/mpppb-ex";
import shipEx from "champsim-ts/policies/ship++-ex";
import { describe, expect, test } from "vitest";
import { blocks, from, hitRate, interleave, laps } from "../../support/exclusive.js";

const SHAPE = { sets: 64, ways: 16, l2Sets: 16, l2Ways: 2, check: false };
const LINES = SHAPE.sets * SHAPE.ways;

test.each([shipEx, hawkeyeEx, mpppbEx].map((policy) => [policy.name, policy as Policy] as const))(
  "%s learns which PC's blocks return, and inserts the other's as the next victims",
  (_, policy) => {
    const [reusing, scanning, untouchedSet] = [0x401230, 0x77a9c4, 5];
    const training = interleave(from(reusing, laps(32, blocks(LINES / 4))), from(scanning, blocks(8 * LINES, 2 ** 21)));
    const harness = createExclusiveHarness(policy, SHAPE);
    const { bypasses } = harness.run(training.filter(({ block }) => block % SHAPE.sets !== untouchedSet));
    harness.run([...from(scanning, [untouchedSet]), ...from(reusing, [untouchedSet + 64]), 21, 37]);
    const [scanned, reused, free] = harness.state(untouchedSet).rrpv as number[];
    expect([scanned, reused < scanned, bypasses]).toEqual([free, true, 0]);
  },
);

describe("drrip-ex", () => {
  test("inserts a block that the LLC has served as near", () => {
    const harness = createExclusiveHarness(drripEx, { sets: 4, ways: 2 });
    harness.run([0, 4, 0, 8]);
    expect(harness.state(0).rrpv).toEqual([6, 0]);
  });

  test("takes BRRIP for a loop too large, and SRRIP for short reuse", () => {
    const harness = createExclusiveHarness(drripEx, SHAPE);
    harness.run(laps(5, blocks(2 * LINES)));
    expect(harness.series("psel")).toBeGreaterThanOrEqual(512);
    harness.run(interleave(blocks(12 * LINES, 2 ** 20 + 257), blocks(12 * LINES, 2 ** 20)));
    expect(harness.series("psel")).toBeLessThan(512);
  });
});

describe("char", () => {
  test("bypasses a class that never returns, and takes it back when it does", () => {
    const harness = createExclusiveHarness(char, SHAPE);
    harness.run(blocks(2 * LINES, 2 ** 20));
    // One set in 64 is sampled, and takes every block.
    expect(harness.run(blocks(640, 2 ** 21)).bypasses).toBe(630);
    harness.run(laps(4, blocks(LINES / 2)));
    expect(hitRate(harness.run(blocks(LINES / 2)))).toBeGreaterThan(0.9);
  });

  test.each([
    [true, 0],
    [false, 100],
  ])("with keepCopies %s, a clean loop that hits costs %i writes", (keepCopies, llcWrites) => {
    const harness = createExclusiveHarness(char.with({ keepCopies }), SHAPE);
    harness.run(laps(2, blocks(100)));
    expect(harness.run(blocks(100))).toMatchObject({ hits: 100, llcWrites });
  });

  test("a write to a block with a copy in the LLC reaches memory", () => {
    const harness = createExclusiveHarness(char, { ways: 2 });
    expect(harness.run([0, 1, { block: 0, type: "rfo" }, ...blocks(40, 2)]).written).toEqual([0]);
  });
});

describe("flexclusion", () => {
  const shape = { ...SHAPE, ways: 4, l2Sets: 64 };
  const [EXCLUSIVE, NON_INCLUSIVE, BYPASS] = [0, 1, 2];

  test("takes the mode that each phase calls for", () => {
    const harness = createExclusiveHarness(flexclusion, shape);
    harness.run(laps(30, blocks(192)));
    expect(harness.series("mode")).toBe(NON_INCLUSIVE);
    // It fits the L2 and the LLC together, but not the LLC alone.
    harness.run(laps(30, blocks(384, 1024)));
    expect(harness.series("mode")).toBe(EXCLUSIVE);
    harness.run(blocks(5000, 2 ** 20));
    expect(harness.series("mode")).toBe(BYPASS);
  });

  test("as a non-inclusive cache it writes a clean loop once, and still saves dirty blocks", () => {
    const harness = createExclusiveHarness(flexclusion.with({ leaders: 1, epoch: 16 }), shape);
    harness.run(laps(10, blocks(192)));
    // The one exclusive leader set holds three blocks of the loop.
    expect(harness.run(blocks(192))).toMatchObject({ hits: 192, llcWrites: 3 });
    const { written } = harness.run(blocks(2000, 4096).map((block) => ({ block, type: "rfo" })));
    const unsaved = blocks(2000, 4096).filter((block) => !written.includes(block));
    expect(unsaved.filter((block) => harness.where(block).length === 0)).toEqual([]);
  });
});
