// The root of dist/program/program.js. A module in it runs only when it is first imported, so each thread pays for its own.
import { startWorkersEarly } from "../isolation/workers.js";
import { startBundlerEarly } from "../loading/bundler.js";
import type { CachedScript } from "./cached-script.js";

/** Only a guess, made before the arguments are parsed. A wrong one costs only time. */
const MAY_NAME_SCRIPT = /\.[cm]?[jt]s\b/;

export async function command(): Promise<void> {
  const [name, ...rest] = process.argv.slice(2);
  if (name === "run") {
    startWorkersEarly();
    if (rest.some((word) => MAY_NAME_SCRIPT.test(word))) startBundlerEarly();
  }
  await (await import("../cli/main.js")).main();
}

export async function thread(): Promise<void> {
  await import("../isolation/serve-task.js");
}

export async function saveCodeCache(compiled: CachedScript): Promise<void> {
  await (await import("./save-code-cache.js")).saveCodeCache(compiled);
}
