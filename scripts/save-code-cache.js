// Any command saves V8's code cache if there is none for this Node. Users may not be able to write to the package
// later, so the build and the installation run one. A fresh clone has no dist/ yet when it installs.
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";

const root = join(import.meta.dirname, "..");

if (existsSync(join(root, "dist/launch/command.cjs"))) {
  execFileSync(process.execPath, [join(root, "bin/champsim-ts.js"), "run", "--help"], {
    stdio: ["ignore", "ignore", 2],
  });
}
