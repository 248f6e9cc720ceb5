import type { Level } from "../../inputs/machines/levels.js";
import { LINE_BYTES } from "../../inputs/machines/machine.js";
import { type Geometry, type MachineTraits, type SystemConfig, systemOf } from "../../policy/system.js";
import type { BuiltMachine } from "../champsim/built-machine.js";

/** What a cycle-level simulator runs, as far as policies and measurements need to know. Plain data. */
export interface Simulated {
  machine: BuiltMachine;
  cores: number;
  /** That of `--policy`. */
  level: Level;
  /** Whether the L1s of an exclusive machine are exclusive too, as no ChampSim's are. */
  exclusiveL1s?: boolean;
  /** Where the simulator is not ChampSim's like. */
  traits?: Pick<Partial<MachineTraits>, "lruPromotesWritebacks" | "crc2Config">;
}

/** A TLB's line is a page. */
export type Shape = Pick<Geometry, "sets" | "ways" | "lineBytes">;

/** What the LLC's policy is told. */
export function llcSystem({ machine, cores, exclusiveL1s, traits }: Simulated): SystemConfig {
  const { name, prefetching, inclusive, l1Lines, l2, llc, lineBytes = LINE_BYTES } = machine;
  const levels: 2 | 3 = exclusiveL1s ? 3 : 2;
  const exclusive = machine.exclusive ? { levels, l1Lines, l2Sets: l2.sets, l2Ways: l2.ways } : undefined;
  return systemOf({ ...llc, lineBytes, cores }, { name, prefetching, inclusive, exclusive, ...traits });
}

/** What the policy of a cache at `level` is told. */
export function systemAt(simulated: Simulated, level: Level, { sets, ways, lineBytes }: Shape): SystemConfig {
  const ofLlc = llcSystem({ ...simulated, machine: { ...simulated.machine, ...(level === "llc" && { lineBytes }) } });
  if (level === "llc") return ofLlc;
  return systemOf(
    { sets, ways, lineBytes, name: level.toUpperCase() },
    { ...ofLlc.machine, exclusive: undefined, inclusive: undefined },
  );
}
