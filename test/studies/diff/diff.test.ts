import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { packagePath } from "../../../src/platform/package-root.js";
import { diff } from "../../../src/studies/diff/diff.js";
import { command } from "../../support/command.js";
import { sampleTrace, scratchFile } from "../../support/files.js";

const moody = packagePath("test/loader/cpp/policies/moody.cc");
const hex = (value: number) => `0x${value.toString(16)}`;
/** Loads of blocks, or of [block, PC]. */
const rowsOf = (blocks: (number | number[])[]) =>
  scratchFile(
    "rows.csv",
    blocks
      .map((item) => [item].flat())
      .map(([block, pc = 0x400]) => `${hex(pc)},${hex(64 * block)}\n`)
      .join(""),
  );

// In one set of two ways, block 3 makes LRU evict block 2, and FIFO block 1.
const input = rowsOf([1, 2, 1, 3, 1, 4]);
const llc = "128B:2";

describe("the library call", () => {
  test("stops at the first different decision, and shows the set as it was before it", async () => {
    const { accesses, divergence, agreement } = await diff({ policies: ["lru", "fifo"], input, llc, history: 2 });
    const lines = [{ address: "0x40" }, { address: "0x80" }];
    expect([accesses, agreement]).toEqual([4, null]);
    expect(divergence).toMatchObject({
      access: { number: 4, set: 0, type: "load", pc: "0x400", address: "0xc0" },
      earlierDecisions: 2,
      sides: [
        { policy: "lru", choice: { outcome: "replace", way: 1, evicted: "0x80" }, lines, state: { recency: [0, 1] } },
        { policy: "fifo", choice: { outcome: "replace", way: 0, evicted: "0x40" }, lines },
      ],
      history: [
        { number: 2, address: "0x80", outcome: "fill", way: 1 },
        { number: 3, address: "0x40", outcome: "hit", way: 0 },
      ],
    });
  });

  test("counts agreement to the end", async () => {
    const { divergence, agreement } = await diff({ policies: ["lru", "fifo"], input, llc, toEnd: true });
    // Only LRU hits the fifth access. Both then evict block 3.
    expect(agreement).toEqual({ sameOutcome: 5, decisions: 4, sameDecision: 3, misses: [4, 5] });
    expect(divergence?.access.number).toBe(4);
  });

  test("points at the first access that a changed threshold decides", async () => {
    const source = readFileSync(packagePath("src/policies/sdbp.ts"), "utf8");
    const copy = scratchFile("bolder.ts", source.replace("sum >= threshold", "sum >= threshold - 2"));
    // The sampler has three ways, so from the fourth block on each adds 3 to the sum: the sixth sees 6.
    const scan = rowsOf([1, 2, 3, 4, 5, 6, 7, 8]);
    const { divergence } = await diff({ policies: ["sdbp", copy], input: scan, llc: "256B:4" });
    expect(divergence).toMatchObject({
      access: { number: 6 },
      sides: [{ choice: { outcome: "replace" } }, { choice: { outcome: "bypass", way: null } }],
    });
  });

  test("gives both the same seed, and an oracle the future", async () => {
    const many = rowsOf(Array.from({ length: 300 }, (_, index) => (index * index) % 11));
    expect((await diff({ policies: ["random", "random"], input: many, llc, seed: 9 })).divergence).toBeNull();
    const { agreement } = await diff({ policies: ["opt", "lru"], input: rowsOf([1, 2, 3, 1]), llc, toEnd: true });
    expect(agreement?.misses).toEqual([3, 4]);
  });

  test("gives each core of a mix its own addresses", async () => {
    const options = { machine: "champsim-2025", warmup: 0, instructions: 20_000, llc: "8MB:16" };
    const alone = await diff({ policies: ["lru", "lru"], input: sampleTrace, ...options });
    const mixed = await diff({ policies: ["lru", "lru"], input: [sampleTrace, sampleTrace], ...options });
    expect(alone.accesses).toBeGreaterThan(100);
    expect(mixed.agreement?.misses[0]).toBe(2 * (alone.agreement?.misses[0] ?? 0));
  });

  test("warns when no set ever filled", async () => {
    const { divergence, warnings } = await diff({ policies: ["lru", "fifo"], input });
    expect([divergence, warnings]).toEqual([null, [expect.stringMatching(/neither policy made a choice/)]]);
  });

  test("refuses an option that it does not have", async () => {
    await expect(diff({ policies: ["lru", "fifo"], input, toend: true } as never)).rejects.toThrow(/"toEnd"/);
  });
});

describe("the command", () => {
  test("exits with 1 and shows each side's choice", async () => {
    const { status, stdout } = await command(["diff", "lru", "fifo", input, "--llc", llc]);
    expect(status).toBe(1);
    expect(stdout).toMatch(
      /First divergence at access 4\b[\s\S]*lru +evicts way 1 \(0x80\)[\s\S]*fifo +evicts way 0 \(0x40\)/,
    );
  });

  test("exits with 0 for two policies that evict the same blocks from different ways", async () => {
    const crowded = rowsOf(Array.from({ length: 200 }, (_, index) => 2048 * ((index * index) % 43)));
    const { status, stdout } = await command(["diff", "lru", moody, crowded, "--json"]);
    expect([status, JSON.parse(stdout)]).toMatchObject([0, { accesses: 200, divergence: null, warnings: [] }]);
  });

  test("blames a crash on the policy that crashed", async () => {
    const restless = packagePath("test/loader/cpp/policies/restless.cc");
    const { status, stderr } = await command(["diff", restless, moody, rowsOf([[1, 0xbad1]])]);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/error: Policy "[^"]*moody\.cc" crashed with SIGSEGV/)]);
  });
});
