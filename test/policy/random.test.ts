import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { GlibcRandom } from "../../src/policy/random.js";
import { scratchFolder } from "../support/files.js";

const draw = (random: GlibcRandom, count: number) => Array.from({ length: count }, () => random.next());
const hasGlibc = "glibcVersionRuntime" in (process.report.getReport() as { header: object }).header;

test.skipIf(!hasGlibc)("the sequence is that of glibc's rand() for any seed", () => {
  const folder = scratchFolder({
    "draw.cc": `#include <stdio.h>
      #include <stdlib.h>
      int main(int, char** argv) { srand(strtoul(argv[1], 0, 10)); for (int i = 0; i < 100; i++) printf("%d ", rand()); }`,
  });
  execFileSync("c++", ["draw.cc", "-o", "draw"], { cwd: folder });
  for (const seed of [0, 1, 42, 2 ** 31 - 1, 2 ** 31, 2 ** 31 + 5, 2 ** 32 - 1]) {
    const expected = execFileSync(join(folder, "draw"), [String(seed)], { encoding: "utf8" });
    expect(draw(new GlibcRandom(seed), 100).join(" "), `seed ${seed}`).toBe(expected.trim());
  }
});

test("peek shows the next draw without making it", () => {
  const random = new GlibcRandom(1);
  expect([random.peek(), random.peek(), random.next(), random.next()]).toEqual([
    1804289383, 1804289383, 1804289383, 846930886,
  ]);
});

test("a generator resumes from 31 words, oldest first", () => {
  const words = Array.from({ length: 31 }, (_, index) => 2 * (index + 1));
  // Word n is word n-31 plus word n-3, and a draw is its upper 31 bits.
  expect(draw(new GlibcRandom(words), 4)).toEqual([1 + 29, 2 + 30, 3 + 31, 4 + 30]);
});
