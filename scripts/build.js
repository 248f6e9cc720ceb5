// Bundles src/ into dist/. Few files and a bundled zod keep start-up short. --types adds the declarations.
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";

const root = join(import.meta.dirname, "..");
const withTypes = process.argv.includes("--types");
const bundledPackages = /^(zod|commander|fastest-levenshtein|champsim-ts)(\/|$)/;
// Plot and its dependencies are some 700 modules, which take a second to import one by one.
const chartPackages =
  /^(@observablehq\/plot|d3(-[\w-]+)?|internmap|isoformat|delaunator|robust-predicates|interval-tree-1d|binary-search-bounds)$/;

if (withTypes) rmSync(join(root, "dist"), { recursive: true, force: true });

await build({
  absWorkingDir: root,
  // Policies, commands, engines and tasks are loaded by name: see moduleUrl in src/package-root.ts.
  entryPoints: [
    "src/index.ts",
    "src/cli/main.ts",
    "src/cli/commands/*.ts",
    "src/engines/**/engine.ts",
    "src/**/*-entry.ts",
    "src/policies/*.ts",
    "src/**/*.task.ts",
  ],
  outdir: "dist",
  outbase: "src",
  chunkNames: "chunks/[name]-[hash]",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  sourcemap: "linked",
  minifyWhitespace: true,
  minifySyntax: true,
  logLevel: "error",
  // commander is CommonJS, and requires Node's own modules.
  banner: {
    js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
  },
  plugins: [
    {
      // Translations are half of zod, and every worker would parse them.
      name: "english-zod",
      setup(bundler) {
        bundler.onLoad({ filter: /zod\/v4\/locales\/index\.js$/ }, () => ({
          contents: 'export { default as en } from "./en.js";',
        }));
      },
    },
    {
      name: "external-packages",
      setup(bundler) {
        bundler.onResolve({ filter: /^[^./]/ }, ({ path, kind }) =>
          kind === "entry-point" || bundledPackages.test(path) || chartPackages.test(path)
            ? undefined
            : { path, external: true },
        );
      },
    },
  ],
});

if (withTypes) {
  execFileSync(join(root, "node_modules/.bin/tsc"), ["-p", "tsconfig.types.json"], { cwd: root, stdio: "inherit" });
}
