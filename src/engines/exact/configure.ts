import { type ChampsimMachine, shapeAt } from "../../inputs/machines/champsim/resolve.js";
import { inclusionOf } from "../../inputs/machines/inclusion.js";
import type { Machine } from "../../inputs/machines/machine.js";
import { resolveMachineSource } from "../../inputs/machines/resolve-machine.js";
import { sha256 } from "../../platform/digest.js";
import { describeMachine } from "../champsim/built-machine.js";
import { llcOfFlag } from "../champsim/setup/host-machine.js";
import { withoutStandIns } from "../champsim/setup/settings.js";
import { namedPrefetchers, type Prefetchers, preparePrefetchers } from "../cycle-level/named-prefetchers.js";
import { namedPolicies, prepareOtherPolicies } from "../cycle-level/other-policies.js";
import { type Simulated, systemAt } from "../cycle-level/simulated.js";
import type { Configuration, EngineOptions } from "../engine.js";
import { configOf } from "./config-of.js";
import { refuseUnmodelled } from "./refusals.js";

export interface ExactConfiguration extends Configuration, Simulated {
  parts: ChampsimMachine;
  inclusion: Machine["inclusion"];
  prefetchers: Prefetchers | undefined;
  warnings: string[];
}

export async function configure(options: EngineOptions): Promise<ExactConfiguration> {
  const resolution = await resolveMachineSource(options);
  const config = configOf(resolution);
  const { departures, ...described } = describeMachine(resolution);
  const machine = { ...described, departures: withoutStandIns(departures) };
  refuseUnmodelled(config, options.machine ?? machine.name);
  const { inclusion } = resolution.machine;
  // As in the bridge, --llc changes the geometry and nothing that ChampSim would derive from it.
  const llc = options.llc === undefined ? {} : llcOfFlag(options.llc, machine.llc.ways, machine.lineBytes);
  const parts = { ...config.machine, llc: { ...config.machine.llc, ...llc } };
  const { level = "llc" } = options;
  const simulated = {
    machine: { ...machine, llc: { ...machine.llc, ...llc } },
    cores: parts.cores.length,
    level,
    exclusiveL1s: inclusionOf(resolution.machine).exclusiveLevels === 3,
  };
  const { digests, warnings, ...others } = await prepareOtherPolicies(namedPolicies(resolution), level);
  const prefetching = await preparePrefetchers(namedPrefetchers(resolution));
  return {
    ...simulated,
    ...others,
    parts,
    inclusion,
    prefetchers: prefetching.prefetchers,
    files: [...others.files, ...prefetching.files],
    warnings: [...config.warnings, ...warnings, ...prefetching.warnings],
    system: systemAt(simulated, level, shapeAt(parts, level, 0)),
    fingerprint: sha256(
      JSON.stringify([
        { ...machine, policies: undefined, prefetchers: undefined },
        parts,
        inclusion,
        [...digests, ...prefetching.digests],
      ]),
    ),
  };
}
