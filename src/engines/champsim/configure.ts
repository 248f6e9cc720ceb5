// Settles which machine a binary will simulate, and refuses every flag that it cannot honour.

import { type ChampsimMachine, resolveConfig, shapeAt } from "../../inputs/machines/champsim/resolve.js";
import { CHAMPSIM_KEYS, type Level } from "../../inputs/machines/levels.js";
import { LINE_BYTES, MOST_MACHINE_CORES } from "../../inputs/machines/machine.js";
import { contentHash } from "../../inputs/traces/content-hash.js";
import type { Handshake } from "../../platform/addon/bridge.js";
import { UsageError } from "../../platform/errors.js";
import { formatBytes } from "../../platform/units.js";
import { cacheId, FIRST_L2, LLC } from "../cycle-level/events.js";
import { type Prefetchers, preparePrefetchers } from "../cycle-level/named-prefetchers.js";
import { prepareOtherPolicies } from "../cycle-level/other-policies.js";
import type { Plan } from "../cycle-level/plan.js";
import { type Shape, type Simulated, systemAt } from "../cycle-level/simulated.js";
import type { Configuration, EngineOptions } from "../engine.js";
import { type Binary, type Feature, hasFeature, recogniseBinary } from "./binary.js";
import type { BuiltMachine } from "./built-machine.js";
import { HOSTS } from "./hosts.js";
import { linkedPrefetchers } from "./linked-prefetchers.js";
import { type MachineOfRun, machineOfRun, UNKNOWN_MACHINE } from "./machine-of-run.js";
import { llcOfFlag } from "./setup/host-machine.js";
import { withoutStandIns } from "./setup/settings.js";

export interface HostConfiguration extends Configuration, Simulated, MachineOfRun {
  binary: Binary;
  /** The flags that chose the machine, as typed; undefined where the binary's own is wanted. */
  machineFlag: string | undefined;
  llcFlag: string | undefined;
  prefetchers: Prefetchers | undefined;
  warnings: string[];
}

export type HostPlan = Plan<HostConfiguration>;

type Geometry = BuiltMachine["llc"];

const isSame = (a: Geometry, b: Geometry): boolean => a.sets === b.sets && a.ways === b.ways;
const shown = ({ sets, ways }: Geometry): string => `${formatBytes(sets * ways * LINE_BYTES)}, ${ways} ways`;

/** Why a feature is missing. */
const lacking = ({ host, label }: Binary): string =>
  HOSTS[host].hasClasses
    ? `${label} is a fork whose CACHE lacks the public members that this takes`
    : `${label} is ${HOSTS[host].title}, and this needs ChampSim 2024-12 or later`;

function requireFeature(binary: Binary, feature: Feature, what: string, otherwise: string): void {
  if (!hasFeature(binary, feature)) throw new UsageError(`${what}: ${lacking(binary)}. ${otherwise}.`);
}

function requireLevel(binary: Binary, feature: Feature, what: string): void {
  if (hasFeature(binary, feature)) return;
  if (!HOSTS[binary.host].hasClasses) throw new UsageError(`${what}: ${lacking(binary)}. Use --engine exact.`);
  throw new UsageError(`${what}: ${binary.label} has our earlier module. Run "champsim-ts setup" again, and rebuild.`);
}

const fixedLlc = (binary: Binary, flag: string, actual: Geometry): UsageError =>
  new UsageError(`${flag}: the LLC is fixed at ${shown(actual)}, and changes only with a rebuild: ${lacking(binary)}.`);

export async function configure(options: EngineOptions): Promise<HostConfiguration> {
  if (options.cores > MOST_MACHINE_CORES) {
    throw new UsageError(`The bridge carries at most ${MOST_MACHINE_CORES} cores; this run needs ${options.cores}.`);
  }
  const announced = await recogniseBinary(options.champsim as string);
  const binary = { ...announced, cores: announced.cores || options.cores };
  const chosen = await machineOfRun(binary, options);
  const { llc, lineBytes } = chosen.machine;
  const prefetching = await preparePrefetchers(linkedPrefetchers(binary, chosen));
  const { departures } = chosen.machine;
  const machine = {
    ...chosen.machine,
    llc: options.llc ? llcOfFlag(options.llc, llc.ways, lineBytes) : llc,
    departures: prefetching.prefetchers ? withoutStandIns(departures) : departures,
  };

  const { level = "llc" } = options;
  if (level !== "llc") requireLevel(binary, level === "l2" ? "l2" : "levels", `--level ${level}`);
  // Where our module is not on the other levels, those of a ChampSim configuration run ChampSim's own.
  const named = machine.policies?.isConfig && !hasFeature(binary, "levels") ? undefined : machine.policies;
  const { digests, ...others } = await prepareOtherPolicies(named, level);
  if (Object.keys(others.otherPolicies).some((each) => each !== "llc")) {
    requireLevel(binary, "levels", `The policies that machine "${machine.name}" names`);
  }
  const shape =
    level === "llc" || level === "l2"
      ? { ...machine[level], lineBytes }
      : shapeAt(resolveConfig(chosen.fields ?? {}, binary.label).machine, level, 0);
  if (machine.exclusive) {
    requireFeature(
      binary,
      "exclusive",
      "An exclusive LLC",
      `Machine "${machine.name}" also runs on the built-in engine`,
    );
    if (level === "l2") throw new UsageError("--level l2: on an exclusive machine the policy manages the LLC.");
  }
  if (machine.inclusive) requireLevel(binary, "inclusive", "An inclusive LLC");
  const traits = { lruPromotesWritebacks: binary.host === "crc2", crc2Config: binary.kitConfiguration || undefined };
  const simulated = { machine, cores: binary.cores, level, traits };
  return {
    ...chosen,
    ...simulated,
    ...others,
    prefetchers: prefetching.prefetchers,
    files: [...others.files, ...prefetching.files],
    warnings: [...others.warnings, ...prefetching.warnings],
    binary,
    machineFlag: (options.machine ?? options.machineFields) && `--machine ${options.machine ?? machine.name}`,
    llcFlag: options.llc && `--llc ${options.llc}`,
    system: systemAt(simulated, level, shape),
    fingerprint: JSON.stringify([
      await contentHash(binary),
      { ...machine, policies: undefined, prefetchers: undefined },
      ...digests,
      ...prefetching.digests,
      ...(binary.build ? [binary.build.commit, chosen.fields] : []),
    ]),
  };
}

export const resizesLlc = ({ binary, llcFlag, machineFlag }: HostConfiguration): boolean =>
  hasFeature(binary, "resize") && (llcFlag ?? machineFlag) !== undefined;

/** The configuration as the running simulator describes itself, which wins: its own may have been edited by hand. */
export function confirm(configuration: HostConfiguration, { caches, seesCores }: Handshake): HostConfiguration {
  const { binary, machine, level, machineFlag, llcFlag } = configuration;
  const setUpAgain = 'Build it from the configuration that "champsim-ts setup" writes.';
  const l2s = caches.slice(FIRST_L2, FIRST_L2 + binary.cores);
  const hasL2s = l2s.every((l2) => l2.sets > 0 && isSame(l2, l2s[0]));
  if ((level === "l2" || machine.exclusive) && !hasL2s) {
    throw new UsageError(
      `This run needs our module on every L2C, all alike, and ${binary.label} lacks that. ${setUpAgain}`,
    );
  }
  if (binary.cores > 1 && !seesCores) {
    throw new UsageError(`A mix needs the module champsim_ts_core, and ${binary.label} lacks it. ${setUpAgain}`);
  }
  const [llc, l2] = [caches[LLC], hasL2s ? l2s[0] : machine.l2].map(({ sets, ways }) => ({ sets, ways }));
  if (isSame(llc, machine.llc) && isSame(l2, machine.l2)) return configuration;
  const flag = llcFlag ?? machineFlag;
  if (flag !== undefined && !isSame(llc, machine.llc)) throw fixedLlc(binary, flag, llc);
  if (machineFlag !== undefined) {
    throw new UsageError(
      `${machineFlag}: the L2 of ${binary.label} is not that machine's but ${shown(l2)}. ${setUpAgain}`,
    );
  }
  return { ...configuration, machine: { ...machine, name: UNKNOWN_MACHINE, llc, l2 } };
}

/** The machine's timing, for a policy whose signals need it. */
export function partsInHost({ binary, fields }: HostConfiguration): ChampsimMachine {
  if (fields) return resolveConfig(fields, binary.label).machine;
  throw new UsageError(
    `A policy's signal needs the machine's timing, which ${binary.label} does not remember: it has our earlier ` +
      'module. Run "champsim-ts setup" again, and rebuild.',
  );
}

/** The geometry of a cache that a policy is to manage. */
export function shapeInHost(
  { binary, level: main }: HostConfiguration,
  { caches }: Handshake,
  level: Level,
  core: number,
): Shape {
  const what = `A policy at the ${level.toUpperCase()}`;
  if (level !== "llc" && level !== main) requireLevel(binary, "levels", what);
  const shape = caches.at(cacheId(level, core, binary.cores));
  if (!shape)
    throw new UsageError(`${what}: the bridge cannot carry that level on ${binary.cores} cores. Use --engine exact.`);
  if (shape.sets > 0) return shape;
  throw new UsageError(
    `${what} needs our module on every ${CHAMPSIM_KEYS[level]}, and ${binary.label} lacks that. "champsim-ts setup" ` +
      "puts it on each cache that has its usual name and no module of its own.",
  );
}
