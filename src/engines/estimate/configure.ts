import { PREDICTORS } from "../../inputs/machines/champsim/predictors.js";
import type { ChampsimMachine } from "../../inputs/machines/champsim/resolve.js";
import { estimatedMachine } from "../../inputs/machines/estimated.js";
import { setsOf } from "../../inputs/machines/machine.js";
import {
  type Resolution,
  type ResolvedMachine,
  resolveMachineSource,
  systemOfMachine,
} from "../../inputs/machines/resolve-machine.js";
import { sha256 } from "../../platform/digest.js";
import { UsageError } from "../../platform/errors.js";
import type { Prefetchers } from "../cycle-level/named-prefetchers.js";
import type { Configuration, EngineOptions } from "../engine.js";
import { configOf } from "../exact/config-of.js";
import { hasRecordedPrefetches } from "./filter/guide.js";

export interface BuiltinConfiguration extends Configuration {
  machine: ResolvedMachine;
  /** What ChampSim 2026-04 builds for it, if the estimate follows that or needs a guide. */
  parts?: ChampsimMachine;
  /** The guide's TypeScript prefetchers, and the digests of their code. */
  prefetchers?: Prefetchers;
  digests?: string[];
  /** What the user chose, as against defaults that a recorded stream may replace. */
  chosen: { machine: boolean; llc: boolean };
  warnings: string[];
}

function partsOf(resolution: Resolution): ChampsimMachine {
  const { llc } = resolution.machine;
  const parts = configOf(resolution).machine;
  return {
    ...parts,
    cores: parts.cores.map((core) => (PREDICTORS.includes(core.predictor) ? core : { ...core, predictor: "gshare" })),
    llc: { ...parts.llc, sets: setsOf(llc), ways: llc.ways },
  };
}

export async function configure(options: EngineOptions): Promise<BuiltinConfiguration> {
  if (options.level !== undefined && options.level !== "llc") {
    throw new UsageError(
      `--level ${options.level} needs --engine exact or --champsim: the estimate passes a trace through its private caches and TLBs only once, under LRU.`,
    );
  }
  const resolution = await resolveMachineSource(options);
  const { machine, warnings } = estimatedMachine(resolution, options.machine);
  const parts = machine.follows || hasRecordedPrefetches(machine) ? partsOf(resolution) : undefined;
  const named = hasRecordedPrefetches(machine) ? await import("../cycle-level/named-prefetchers.js") : undefined;
  const prefetching = await named?.preparePrefetchers(named.namedPrefetchers(resolution));
  return {
    ...prefetching,
    machine,
    parts,
    warnings: [...warnings, ...(prefetching?.warnings ?? [])],
    chosen: { machine: options.machine !== undefined, llc: options.llc !== undefined },
    system: systemOfMachine(machine),
    fingerprint: sha256(JSON.stringify([machine, parts, prefetching?.digests])),
    seedsFromName: machine.translation.pages === "crc2",
  };
}
