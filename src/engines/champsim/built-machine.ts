// What a binary remembers of the machine that `setup` configured. It is compiled in, so its shape is part of the protocol.

import * as z from "zod";
import { energySchema } from "../../inputs/machines/energy.js";
import { LINE_BYTES, setsOf } from "../../inputs/machines/machine.js";
import type { Resolution } from "../../inputs/machines/resolve-machine.js";
import { sha256 } from "../../platform/digest.js";
import { namedPrefetchers, namedPrefetchersSchema } from "../cycle-level/named-prefetchers.js";
import { namedPolicies, namedPoliciesSchema } from "../cycle-level/other-policies.js";
import { lineBytesOf } from "./setup/host-machine.js";
import { champsimSettings, type Fields, OUR_PREFETCHER } from "./setup/settings.js";

const geometry = z.object({ sets: z.int().positive(), ways: z.int().positive() });

export const builtMachineSchema = z.object({
  name: z.string(),
  /** Of all that needs a rebuild to change: everything but the LLC's geometry and inclusion. */
  fingerprint: z.string(),
  prefetching: z.boolean(),
  exclusive: z.boolean(),
  inclusive: z.literal(true).optional(),
  megahertz: z.number(),
  l1Lines: z.int(),
  l2: geometry,
  llc: geometry,
  /** Only where it is not 64. */
  lineBytes: z.int().positive().optional(),
  dramChannels: z.int(),
  energy: energySchema,
  /** Only where the machine names any that we can run. They change with no rebuild. */
  policies: namedPoliciesSchema.optional(),
  prefetchers: namedPrefetchersSchema.optional(),
  /** Where ChampSim is not the machine of that name. */
  departures: z.array(z.string()),
});
export type BuiltMachine = z.infer<typeof builtMachineSchema>;

/** Whether our module manages the L2 and the LLC as exclusive caches. */
const EXCLUSIVE_BUILD = { "non-inclusive": false, inclusive: false, "exclusive-llc": true, exclusive: true };

/** A TypeScript prefetcher needs no rebuild, except at the L1I and ITLB, which are built for physical addresses without one. */
function withoutOurPrefetchers(settings: Record<string, Fields>): Record<string, Fields> {
  const plain = Object.entries(settings).map(([key, fields]) => {
    const isLinked = fields.prefetcher === OUR_PREFETCHER && !/^(L1I|ITLB)$/.test(key);
    return [key, isLinked ? { ...fields, prefetcher: /^(L1D|L2C)$/.test(key) ? "no" : undefined } : fields];
  });
  return Object.fromEntries(plain);
}

export function describeMachine(resolution: Resolution): BuiltMachine {
  const { machine, champsimConfig } = resolution;
  const unsupported = champsimConfig ? resolution.unsupported : [];
  const policies = namedPolicies(resolution, { onlyOurs: true });
  const prefetchers = namedPrefetchers(resolution);
  const { name, core, l1i, l1d, l2, llc, memory, inclusion, energy } = machine;
  const { settings, departures } = champsimSettings(machine, "class-api");
  const built = withoutOurPrefetchers(settings);
  const fixed = { ...built, LLC: { ...built.LLC, sets: 0, ways: 0 }, unsupported };
  const namesPrefetcher = /"prefetcher":(?!\[?"no(_instr)?"\]?[,}]|\[\])/.test(JSON.stringify(champsimConfig ?? {}));
  const lineBytes = lineBytesOf(champsimConfig);
  return {
    name,
    fingerprint: sha256(JSON.stringify(fixed)).slice(0, 16),
    prefetching: namesPrefetcher || [l1i, l1d, l2, llc].some(({ prefetcher = "none" }) => prefetcher !== "none"),
    exclusive: EXCLUSIVE_BUILD[inclusion],
    ...(inclusion === "inclusive" && { inclusive: true }),
    megahertz: core.megahertz,
    l1Lines: (l1i.size + l1d.size) / LINE_BYTES,
    l2: { sets: setsOf(l2), ways: l2.ways },
    llc: { sets: setsOf(llc), ways: llc.ways },
    ...(lineBytes !== LINE_BYTES && { lineBytes }),
    dramChannels: memory.channels,
    energy,
    ...(policies && { policies }),
    ...(prefetchers && { prefetchers }),
    departures: champsimConfig ? [] : departures,
  };
}
