import { readdirSync, readFileSync, statSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { setup } from "../../../../src/index.js";
import { PRESETS } from "../../../../src/inputs/machines/presets.js";
import { resolveMachineSource } from "../../../../src/inputs/machines/resolve-machine.js";
import { command } from "../../../support/command.js";
import { scratchFile, scratchFolder } from "../../../support/files.js";

const OWN = {
  ooo_cpu: [{ branch_predictor: "bimodal", btb: "basic_btb" }],
  LLC: { sets: 2048, ways: 16, max_fill: 1 },
};
const configurable = { "champsim_config.json": JSON.stringify(OWN), "src/cache.cc": "" };
const CHECKOUTS = {
  develop: { ...configurable, "inc/modules.h": "virtual void replacement_cache_fill(" },
  "class-api": { ...configurable, "inc/modules.h": "replacement_cache_fill" },
  "2023-08": { ...configurable, "src/cache.cc": "impl_find_victim" },
  "2022-01": { ...configurable, "src/cache.cc": "impl_replacement_find_victim" },
  dpc3: {
    "inc/cache.h": readFileSync(join(import.meta.dirname, "../hosts/older/inc/cache.h"), "utf8"),
    "src/cache.cc": "",
    "inc/champsim_crc2.h": "GetVictimInSet",
    "build_champsim.sh": `[ $# -eq 3 ] || exit
LLC_REPLACEMENT=$2
NUM_CORE=$3
cp replacement/$LLC_REPLACEMENT.llc_repl replacement/llc_replacement.cc
mv bin/champsim bin/$1-$2-\${3}core`,
  },
  crc2: { "inc/champsim_crc2.h": "GetVictimInSet" },
};

/** Each file with the time of its last change. */
function snapshot(folder: string) {
  const files = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((file) =>
    statSync(join(folder, file)).isFile(),
  );
  return Object.fromEntries(files.map((file) => [file, statSync(join(folder, file), { bigint: true }).mtimeNs]));
}
const configurationIn = (folder: string) => JSON.parse(readFileSync(join(folder, "champsim-ts/config.json"), "utf8"));

test.each([
  ["develop", "make", "bin/champsim"],
  ["class-api", "./config.sh champsim-ts/config.json", "bin/champsim-ts"],
  ["2023-08", "./config.sh champsim-ts/config.json", "bin/champsim-ts"],
  ["2022-01", "./config.sh champsim-ts/config.json", "bin/champsim-ts"],
  ["dpc3", "./build_champsim.sh no champsim_ts 1", "bin/no-champsim_ts-1core"],
  [
    "crc2",
    "g++ -O2 --std=c++11 -o champsim-ts-config1 champsim-ts/crc2/champsim_ts.cc lib/config1.a",
    "champsim-ts-config1",
  ],
] as const)(
  "%s gets its adapter, keeps its own files, and a second setup changes nothing",
  async (host, build, binary) => {
    const folder = scratchFolder(CHECKOUTS[host]);
    const before = snapshot(folder);
    const done = await setup({ folder });
    expect([done.buildCommands[0], done.binary]).toEqual([build, join(folder, binary)]);
    expect(readdirSync(join(folder, "champsim-ts"))).toContain(host);
    const after = snapshot(folder);
    expect(after).toMatchObject(before);
    await setup({ folder });
    expect(snapshot(folder)).toEqual(after);
  },
);

test("a user's configuration is kept, with our modules added and another L2 policy left alone", async () => {
  const own = { num_cores: 2, branch_predictor: "gshare", L2C: { prefetcher: "spp_dev", replacement: "my_module" } };
  const folder = scratchFolder(CHECKOUTS["class-api"]);
  await setup({ folder, machine: scratchFile("lab.json", JSON.stringify(own)), llc: "1MB:8" });
  const replacement = "champsim-ts/class-api/champsim_ts";
  expect(configurationIn(folder)).toEqual({
    executable_name: "champsim-ts-lab-2core",
    num_cores: 2,
    ooo_cpu: [{ branch_predictor: ["champsim-ts/class-api/champsim_ts_core", "gshare"] }],
    L2C: own.L2C,
    ...Object.fromEntries(["L1D", "DTLB", "STLB"].map((key) => [key, { replacement }])),
    ...Object.fromEntries(["L1I", "ITLB"].map((key) => [key, { replacement, virtual_prefetch: false }])),
    LLC: { sets: 2048, ways: 8, replacement },
  });
  expect(readFileSync(join(folder, "champsim-ts/machine.h"), "utf8")).toContain('\\"prefetching\\":true');
});

test("a preset becomes the matching configuration, over the checkout's own", async () => {
  const folder = scratchFolder(CHECKOUTS["class-api"]);
  const { warnings } = await setup({ folder, machine: "crc2-4" });
  expect(configurationIn(folder)).toMatchObject({
    num_cores: 4,
    ooo_cpu: [{ rob_size: 256, btb: "basic_btb" }],
    L1D: { sets: 64, ways: 8, prefetcher: "next_line" },
    L2C: { sets: 512, ways: 8, prefetcher: "ip_stride" },
    LLC: { sets: 8192, ways: 16, max_fill: 1 },
  });
  expect(warnings.join()).toContain("page tables are walked through the caches");
});

test.each([
  ["a key of its own", { ooo_cpu: [{ rob_size: 256, loop_buffer_entries: 24 }] }],
  ["another page size and line size", { page_size: "2MB", block_size: 128 }],
  ["64 cores and a giant ROB", { num_cores: 64, ooo_cpu: [{ rob_size: 1_000_000 }] }],
])("a fork's configuration with %s is passed through", async (_, own) => {
  const folder = scratchFolder({ ...CHECKOUTS["class-api"], "champsim_config.json": JSON.stringify(own) });
  await setup({ folder });
  expect(configurationIn(folder)).toMatchObject(own);
});

test("--llc counts the configuration's own lines, and a key that nothing reads is pointed out", async () => {
  const folder = scratchFolder({
    ...CHECKOUTS["class-api"],
    "config/parse.py": "block_size executable_name replacement L1I L1D L2C ITLB DTLB STLB virtual_prefetch rob_size",
  });
  const machine = scratchFile("wide.json", JSON.stringify({ block_size: 128, rob_sze: 64 }));
  const { warnings } = await setup({ folder, machine, llc: "1MB:16" });
  expect(configurationIn(folder).LLC).toMatchObject({ sets: 512, ways: 16 });
  expect(warnings.filter((warning) => warning.startsWith("Nothing"))).toEqual([expect.stringContaining('"rob_sze"')]);
});

test("every preset is written with its own cache sizes", async () => {
  for (const [name, { inclusion }] of PRESETS) {
    if (inclusion === "exclusive") continue;
    const folder = scratchFolder(CHECKOUTS["class-api"]);
    await setup({ folder, machine: name });
    const written = configurationIn(folder);
    const { machine } = await resolveMachineSource({ machine: name });
    const sizes = ["L1I", "L1D", "L2C", "LLC"].map((cache) => 64 * written[cache].sets * written[cache].ways);
    expect(sizes, name).toEqual([machine.l1i, machine.l1d, machine.l2, machine.llc].map(({ size }) => size));
  }
});

test.each([
  ["no simulator", { "README.md": "" }, {}, /not a simulator's folder/],
  [
    "an unknown version",
    { "src/cache.cc": "", "inc/cache.h": "" },
    {},
    /version of ChampSim whose replacement API we do not know/,
  ],
  ["the folder above a simulator", { "sim/a/inc/modules.h": "replacement_cache_fill" }, {}, /Try .*sim\/a\./],
  ["an unknown machine", CHECKOUTS["class-api"], { machine: "crc2-7" }, /neither a preset nor a file/],
  ["three exclusive levels", CHECKOUTS["class-api"], { machine: "film" }, /--engine exact/],
  ["a machine that the kit is not", CHECKOUTS.crc2, { machine: "pdp" }, /six fixed machines/],
  ["a machine that is set in headers", CHECKOUTS.dpc3, { llc: "1MB:16" }, /inc\/cache\.h/],
])("%s is refused, and the folder stays as it was", async (_, files, options, message) => {
  const folder = scratchFolder(files);
  const before = snapshot(folder);
  await expect(setup({ folder, ...options })).rejects.toThrow(message);
  expect(snapshot(folder)).toEqual(before);
});

test("the command prints the build, quoted for a shell", async () => {
  const cwd = scratchFolder({ "my kit/inc/champsim_crc2.h": "GetVictimInSet" });
  const { status, stdout } = await command(["setup", "my kit", "--machine", "crc2-3"], { cwd });
  expect(status).toBe(0);
  expect(stdout).toMatch(
    / {2}cd 'my kit'\n {2}g\+\+ .* lib\/config3\.a\n.*--champsim '.*my kit\/champsim-ts-config3'/s,
  );
});

test("a change to one header renews the module's source too, since make does not follow our headers", async () => {
  const folder = scratchFolder(CHECKOUTS["class-api"]);
  await setup({ folder });
  const source = join(folder, "champsim-ts/class-api/champsim_ts/champsim_ts.cc");
  utimesSync(source, 0, 0);
  await setup({ folder, llc: "1MB:8" });
  expect(statSync(source).mtimeMs).toBeGreaterThan(0);
});

test.each([
  ["class-api", 200],
  ["develop", 50],
] as const)("a page fault of 200 cycles at 4 GHz is given to %s as %i, in its own unit", async (host, penalty) => {
  const folder = scratchFolder(CHECKOUTS[host]);
  await setup({ folder, machine: "champsim" });
  expect(configurationIn(folder).virtual_memory.minor_fault_penalty).toBe(penalty);
});
