// Bundles src/ into dist/, as docs/architecture.md describes. --types adds the declarations.
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";

const root = join(import.meta.dirname, "..");
const withTypes = process.argv.includes("--types");
const bundledPackages = /^(zod|commander|fastest-levenshtein|papaparse|champsim-ts)(\/|$)/;
/** Only pages need these, so each is a file of its own in dist/. Plot alone is some 700 modules. */
const pagePackages = { plot: "@observablehq/plot", dom: "linkedom/worker" };

/** @type {import("esbuild").BuildOptions} */
const common = {
  absWorkingDir: root,
  bundle: true,
  format: "cjs",
  platform: "node",
  target: "node20",
  minifyWhitespace: true,
  minifySyntax: true,
  logLevel: "error",
};

/** @type {import("esbuild").Plugin} */
const packages = {
  name: "packages",
  setup(bundler) {
    // Translations are half of zod, and every worker would parse them.
    bundler.onLoad({ filter: /zod\/v4\/locales\/index\.js$/ }, () => ({
      contents: 'export { default as en } from "./en.js";',
    }));
    bundler.onResolve({ filter: /^[^./]/ }, ({ path, kind }) => {
      if (kind === "entry-point" || bundledPackages.test(path)) return undefined;
      const file = Object.entries(pagePackages).find(([, name]) => name === path)?.[0];
      // Relative to dist/program/ and to dist/chunks/.
      return { path: file ? `../packages/${file}.cjs` : path, external: true };
    });
  },
};

/** @type {import("esbuild").BuildOptions} */
const library = {
  entryPoints: ["src/index.ts", "src/policies/*.ts", "src/**/*-entry.ts"],
  outdir: "dist",
  outbase: "src",
  chunkNames: "chunks/[name]-[hash]",
  splitting: true,
  format: "esm",
  sourcemap: "linked",
  plugins: [packages],
};

/**
 * One script, whose value is a function, since V8's code cache serves only scripts: see src/cli/launch/load-program.ts.
 * @type {import("esbuild").BuildOptions}
 */
const program = {
  entryPoints: ["src/cli/launch/program.ts"],
  outfile: "dist/program/program.js",
  banner: { js: '(function (require, moduleUrl) { "use strict"; const module = {};' },
  footer: { js: "return module.exports; })" },
  define: { "import.meta.url": "moduleUrl" },
  supported: { "dynamic-import": false },
  sourcemap: "linked",
  plugins: [packages],
};

/**
 * CommonJS, which Node starts sooner than a module.
 * @type {import("esbuild").BuildOptions}
 */
const launchers = {
  entryPoints: ["src/cli/launch/command.ts", "src/cli/launch/thread.ts", "src/cli/launch/child.ts"],
  outdir: "dist/launch",
  outExtension: { ".js": ".cjs" },
  banner: { js: '"use strict"; const moduleUrl = require("node:url").pathToFileURL(__filename).href;' },
  define: { "import.meta.url": "moduleUrl" },
};

/** @type {import("esbuild").BuildOptions} */
const forPages = { entryPoints: pagePackages, outdir: "dist/packages", outExtension: { ".js": ".cjs" } };

if (withTypes) rmSync(join(root, "dist"), { recursive: true, force: true });

await Promise.all([library, program, launchers, forPages].map((options) => build({ ...common, ...options })));
await import("./save-code-cache.js");

if (withTypes) {
  execFileSync(join(root, "node_modules/.bin/tsc"), ["-p", "tsconfig.types.json"], { cwd: root, stdio: "inherit" });
}
