// Builds the native addon with cmake-js, unless it is newer than all its sources.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, statSync, utimesSync } from "node:fs";
import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { join } from "node:path";

const root = join(import.meta.dirname, "..");
const addon = join(root, "build/Release/addon.node");

/** @type {(path: string) => number} */
const newestChange = (path) => {
  if (!existsSync(path)) return 0;
  const status = statSync(path);
  if (!status.isDirectory()) return status.mtimeMs;
  return Math.max(status.mtimeMs, ...readdirSync(path).map((name) => newestChange(join(path, name))));
};

/** @type {(program: string, what: string, debian: string, fedora: string) => void} */
const requireProgram = (program, what, debian, fedora) => {
  if (spawnSync(`${program} --version`, { shell: true, stdio: "ignore" }).status === 0) return;
  console.error(
    `champsim-ts needs ${what} to build its addon, and "${program}" does not run.\n` +
      `  Debian, Ubuntu: sudo apt-get install ${debian}\n  Fedora, RHEL:   sudo dnf install ${fedora}`,
  );
  process.exit(1);
};

const sources = ["native", "champsim-patch", "CMakeLists.txt"].map((name) => newestChange(join(root, name)));
if (newestChange(addon) < Math.max(...sources)) {
  requireProgram(process.env.CXX ?? "c++", "a C++17 compiler", "g++", "gcc-c++");
  requireProgram("cmake", "CMake", "cmake", "cmake");
  requireProgram("make", "make", "make", "make");
  console.error("Building the native addon...");
  const cmakeJs = createRequire(import.meta.url).resolve("cmake-js/bin/cmake-js");
  const jobs = String(availableParallelism());
  const build = spawnSync(process.execPath, [cmakeJs, "compile", "--parallel", jobs, "--log-level", "error"], {
    cwd: root,
    encoding: "utf8",
  });
  if (build.status !== 0) {
    console.error(`${build.stdout}${build.stderr}\nThe addon did not build: see the first error above.`);
    process.exit(1);
  }
  if (build.stderr.includes("warning")) console.error(build.stderr);
  // A change that needs no relinking must not make the addon look stale for ever.
  utimesSync(addon, new Date(), new Date());
}
