// From `--machine`, `--llc` and the number of inputs to one definite machine.

import { existsSync } from "node:fs";
import { UsageError } from "../../platform/errors.js";
import { didYouMean } from "../../platform/suggest.js";
import { formatBytes, parseBytes } from "../../platform/units.js";
import { type SystemConfig, systemOf } from "../../policy/system.js";
import { inclusionOf } from "./inclusion.js";
import {
  geometryProblem,
  LINE_BYTES,
  type Machine,
  MOST_LLC_BYTES,
  MOST_MACHINE_CORES,
  MOST_MSHRS,
  MOST_WAYS,
  setsOf,
} from "./machine.js";
import type { MachineSource } from "./machine-file.js";
import { DEFAULT_MACHINE, PRESETS } from "./presets.js";

export interface MachineChoice {
  /** A preset's name or a file. */
  machine?: string;
  /** Fields to lay over those of the preset or the file. */
  machineFields?: Record<string, unknown>;
  /** The whole LLC's size and ways, such as `2MB:16`, or its size alone. */
  llc?: string;
  /** The inputs that run together, which must suit the machine. Default: the machine's own count, or 1. */
  cores?: number;
}

/** Its core count is definite, and `llc` describes the whole cache. Plain data. */
export type ResolvedMachine = Machine & { cores: number };

export interface Resolution extends MachineSource {
  machine: ResolvedMachine;
}

/** `ways` stands where the text gives only a size. */
export function parseLlc(text: string, ways = 16): { size: number; ways: number } {
  const match = /^([^:]+)(?::(\d+))?$/.exec(text.trim());
  if (!match) throw new UsageError(`--llc must be a size and ways, such as 2MB:16; got "${text}".`);
  const geometry = { size: parseBytes(match[1], "The size in --llc"), ways: match[2] ? Number(match[2]) : ways };
  if (geometry.ways < 1 || geometry.ways > MOST_WAYS) {
    throw new UsageError(`--llc ${text}: the ways must be from 1 to ${MOST_WAYS}.`);
  }
  if (geometry.size > MOST_LLC_BYTES) {
    throw new UsageError(`--llc ${text}: the size must be at most ${formatBytes(MOST_LLC_BYTES)}.`);
  }
  const problem = geometryProblem(geometry.size, geometry.ways);
  if (problem) throw new UsageError(`--llc ${text}: ${problem}.`);
  return geometry;
}

async function findMachine({ machine: name = DEFAULT_MACHINE, machineFields }: MachineChoice): Promise<MachineSource> {
  const preset = PRESETS.get(name);
  if (preset && machineFields)
    return (await import("./machine-file.js")).machineOfFields({ base: name, ...machineFields }, name);
  if (preset) return { machine: preset, unsupported: [], warnings: [] };
  if (existsSync(name)) return (await import("./machine-file.js")).readMachineFile(name, machineFields);
  const names = [...PRESETS.keys()];
  throw new UsageError(
    `--machine: "${name}" is neither a preset nor a file.${didYouMean(name, names)} The presets are ${names.join(", ")}.`,
  );
}

function coresOf({ name, cores: fixed }: Machine, asked: number | undefined): number {
  const cores = asked ?? fixed ?? 1;
  if (cores > MOST_MACHINE_CORES) {
    throw new UsageError(`A machine has at most ${MOST_MACHINE_CORES} cores; this run needs ${cores}.`);
  }
  if (fixed === null || fixed === cores) return cores;
  const fix = fixed === 1 ? "Drop --mix" : `Give ${fixed} traces with --mix`;
  throw new UsageError(
    `Machine "${name}" has cores: ${fixed}, and this run has ${cores} trace${cores === 1 ? "" : "s"} at a time. ` +
      `${fix}, or choose another machine.`,
  );
}

function withWholeQueues({ champsimFields }: Machine, shares: number): Pick<Machine, "champsimFields"> {
  if (!champsimFields?.LLC) return {};
  const scaled = Object.entries(champsimFields.LLC).map(([name, value]) => [
    name,
    /^[rwp]q_size$/.test(name) && typeof value === "number" ? value * shares : value,
  ]);
  return { champsimFields: { ...champsimFields, LLC: Object.fromEntries(scaled) } };
}

/** For any engine. The built-in one must heed `unsupported` and `warnings`, as `estimatedMachine` does. */
export async function resolveMachineSource(choice: MachineChoice): Promise<Resolution> {
  const source = await findMachine(choice);
  const { llc } = source.machine;
  const cores = coresOf(source.machine, choice.cores);
  // Sets come in powers of two, so three cores get the LLC of four.
  const shares = llc.perCore ? 2 ** Math.ceil(Math.log2(cores)) : 1;
  const geometry = choice.llc === undefined ? { size: llc.size * shares } : parseLlc(choice.llc, llc.ways);
  if (geometry.size > MOST_LLC_BYTES) {
    throw new UsageError(`llc.size: ${cores} cores' shares come to more than ${formatBytes(MOST_LLC_BYTES)}.`);
  }
  const whole = { ...llc, ...geometry, mshrs: Math.min(MOST_MSHRS, llc.mshrs * shares), perCore: false };
  return { ...source, machine: { ...source.machine, ...withWholeQueues(source.machine, shares), cores, llc: whole } };
}

/** What a policy is told of the machine. */
export function systemOfMachine(machine: ResolvedMachine): SystemConfig {
  const { name, cores, l1i, l1d, l2, llc, lruPromotesWritebacks } = machine;
  const prefetching = [l1i, l1d, l2].some(({ prefetcher }) => prefetcher !== "none");
  const levels = inclusionOf(machine).exclusiveLevels;
  const l1Lines = (l1i.size + l1d.size) / LINE_BYTES;
  const exclusive = levels === 0 ? undefined : { levels, l1Lines, l2Sets: setsOf(l2), l2Ways: l2.ways };
  return systemOf(
    { sets: setsOf(llc), ways: llc.ways, cores },
    { name, prefetching, lruPromotesWritebacks, exclusive },
  );
}
