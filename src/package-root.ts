import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

function findRoot(directory: string): string {
  if (existsSync(join(directory, "CMakeLists.txt"))) return directory;
  if (dirname(directory) === directory) throw new Error("champsim-ts cannot find its own files; reinstall it.");
  return findRoot(dirname(directory));
}

const root = findRoot(dirname(fileURLToPath(import.meta.url)));

/** The absolute path of a file shipped in this package, whether the caller runs from `src/` or `dist/`. */
export function packagePath(...segments: string[]): string {
  return join(root, ...segments);
}
