// Makes a fresh clone ready: installs the dependencies if they are missing or out of date, then builds.
import { spawnSync } from "node:child_process";
import { statSync } from "node:fs";
import { join } from "node:path";

const root = join(import.meta.dirname, "..");

/** @type {(path: string) => number} */
const changedAt = (path) => statSync(join(root, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** @type {(program: string, ...args: string[]) => void} */
const step = (program, ...args) => {
  const { status } = spawnSync(program, args, { cwd: root, stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
};

if (changedAt("node_modules/.package-lock.json") < changedAt("package-lock.json")) {
  step("npm", "ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund");
}
step(process.execPath, "scripts/build-addon.js");
step(process.execPath, "scripts/build.js", "--types");
