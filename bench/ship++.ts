// The speed of ship++ against the same policy and cache in C++. Both replay the same accesses from memory.
//
//   SPEED_TRACE   a trace with a million LLC accesses or more (default: the sample, which has far fewer)
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { findCompiler, runCompiler } from "../src/cpp/compiler.js";
import { planAccesses, readAccesses } from "../src/engines/builtin/accesses.js";
import type { Plan } from "../src/engines/builtin/plan.js";
import { packagePath } from "../src/package-root.js";
import shipPlusPlus from "../src/policies/ship++.js";
import type { AccessType } from "../src/policy/access.js";
import { instantiate } from "../src/policy/hosting/instance.js";
import { createSimulatedCache, Outcome } from "../src/policy/hosting/simulated-cache.js";
import type { Row } from "./row.js";

const ACCESSES = 20e6;
const WORDS = 5;

interface Replay {
  misses: number;
  seconds: number;
}

function wordsOf(plan: Plan): Int32Array {
  const words: number[] = [];
  for (const { count, pcLow, pcHigh, addressLow, addressHigh, type } of readAccesses(plan)) {
    for (let at = 0; at < count; at++) words.push(pcLow[at], pcHigh[at], addressLow[at], addressHigh[at], type[at]);
  }
  return Int32Array.from(words);
}

function inTypeScript(plan: Plan, words: Int32Array, passes: number): Replay {
  const { access, request } = createSimulatedCache(instantiate(shipPlusPlus, plan.setting));
  const replay = (): number => {
    let misses = 0;
    for (let at = 0; at < words.length; at += WORDS) {
      access.pc.set(words[at], words[at + 1]);
      access.address.set(words[at + 2], words[at + 3]);
      access.type = words[at + 4] as AccessType;
      if (request() !== Outcome.Hit) misses++;
    }
    return misses;
  };
  const before = process.cpuUsage();
  let misses = 0;
  for (let pass = 0; pass < passes; pass++) misses += replay();
  const { user, system } = process.cpuUsage(before);
  return { misses, seconds: (user + system) / 1e6 };
}

function inCpp(words: Int32Array, passes: number): Replay {
  const folder = mkdtempSync(join(tmpdir(), "champsim-ts-bench-"));
  try {
    const [source, program] = [packagePath("bench/ship++/replay.cc"), join(folder, "replay")];
    const { ok, stderr } = runCompiler(findCompiler(source), ["-std=c++17", "-O2", "-o", program, source]);
    if (!ok) throw new Error(stderr);
    const printed = execFileSync(program, [String(passes)], { input: words, encoding: "utf8" });
    const [misses, seconds] = printed.split(" ").map(Number);
    return { misses, seconds };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export default async function shipSpeed(): Promise<Row[]> {
  const input = process.env.SPEED_TRACE ?? packagePath("traces/sample.champsimtrace.xz");
  const plan = await planAccesses(input, { machine: "crc2-1" });
  const words = wordsOf(plan);
  const passes = Math.ceil((ACCESSES * WORDS) / words.length);
  const [ours, native] = [inTypeScript(plan, words, passes), inCpp(words, passes)];
  if (ours.misses !== native.misses) throw new Error(`ship++ missed ${ours.misses} times, its C++ ${native.misses}.`);
  const each = ({ seconds }: Replay): string => ((1e9 * seconds * WORDS) / (passes * words.length)).toFixed(1);
  const detail = `${each(ours)} ns an access against ${each(native)} ns, on ${plan.name}`;
  return [{ what: "ship++, speed over that of C++", ratio: native.seconds / ours.seconds, atLeast: 0.5, detail }];
}
