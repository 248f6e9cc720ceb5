// Whether a writeback hit counts as a use of its line. Simulators and papers differ, so it is a parameter.
import { type MachineTraits, z } from "champsim-ts";

/** For a policy whose paper says that it does not. */
export const writebacksIgnored = {
  promoteWritebacks: z.boolean().default(false).describe("whether a writeback hit counts as a use"),
};

/** For a policy that stands in for the machine's LRU. Pair it with `machineWritebacks`. */
export const writebacksAsMachine = {
  promoteWritebacks: z.boolean().describe("whether a writeback hit counts as a use (default: the machine's)"),
};

export function machineWritebacks({ machine }: { machine: MachineTraits }): { promoteWritebacks: boolean } {
  return { promoteWritebacks: machine.lruPromotesWritebacks };
}
