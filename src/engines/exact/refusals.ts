// The machines that the exact engine will not run, each by name. It never stands one part in for another.
import type { ChampsimCache } from "../../inputs/machines/champsim/cache.js";
import { PREDICTORS } from "../../inputs/machines/champsim/predictors.js";
import type { ChampsimMachine, ResolvedConfig } from "../../inputs/machines/champsim/resolve.js";
import { CHAMPSIM_KEYS, isTlb, type Level, PRIVATE_LEVELS } from "../../inputs/machines/levels.js";
import { isOurPrefetcher } from "../../inputs/machines/prefetchers.js";
import { UsageError } from "../../platform/errors.js";
import { OUR_PREFETCHER } from "../champsim/setup/settings.js";
import { NATIVE_PREFETCHERS } from "../cycle-level/named-prefetchers.js";

const cachesOf = ({ cores, llc }: ChampsimMachine): [Level, ChampsimCache][] => [
  ...cores.flatMap(({ caches }) => PRIVATE_LEVELS.map((level): [Level, ChampsimCache] => [level, caches[level]])),
  ["llc", llc],
];

function unmodelledParts(machine: ChampsimMachine): (string | false)[] {
  return [
    ...PRIVATE_LEVELS.map(
      (level) =>
        new Set(machine.cores.map(({ caches }) => caches[level].replacement.join())).size > 1 &&
        `${CHAMPSIM_KEYS[level]}.replacement: policies that differ from core to core`,
    ),
    ...PRIVATE_LEVELS.map((level) => {
      const names = new Set(machine.cores.map(({ caches }) => caches[level].prefetchers.join()));
      const isNative = [...names].every((name) => name === "" || NATIVE_PREFETCHERS.includes(name));
      return names.size > 1 && !isNative && `${CHAMPSIM_KEYS[level]}.prefetcher: ones that differ from core to core`;
    }),
    ...machine.cores.flatMap(({ predictor, btb }) => [
      !PREDICTORS.includes(predictor) && `branch_predictor: "${predictor}"`,
      btb !== "basic_btb" && `btb: "${btb}"`,
    ]),
    ...cachesOf(machine).flatMap(([level, { prefetchers, replacement }]) => [
      ...prefetchers.map(
        (name) => name !== OUR_PREFETCHER && !isOurPrefetcher(name) && `${CHAMPSIM_KEYS[level]}.prefetcher: "${name}"`,
      ),
      prefetchers.length > 1 && `${CHAMPSIM_KEYS[level]}.prefetcher: several at one cache`,
      replacement.length > 1 && `${CHAMPSIM_KEYS[level]}.replacement: several at one cache`,
    ]),
  ];
}

/** A TLB and the LLC have nothing to translate an address for them. */
function crashes(machine: ChampsimMachine): (string | false)[] {
  return cachesOf(machine).map(
    ([level, { prefetchers, virtualPrefetch }]) =>
      (isTlb(level) || level === "llc") &&
      prefetchers.length > 0 &&
      virtualPrefetch &&
      `${CHAMPSIM_KEYS[level]}.virtual_prefetch`,
  );
}

/** Those that can be told from the fields alone. The simulator finds the rest when it stops. */
function deadlocks(machine: ChampsimMachine): (string | false)[] {
  return cachesOf(machine).flatMap(([level, { hitLatency, fillLatency, fillWidth, readQueue }]) => {
    const key = CHAMPSIM_KEYS[level];
    return [
      hitLatency < 1 &&
        `${key} has a hit latency of ${hitLatency} beside its fill latency of ${fillLatency}, so it starts no tag check`,
      fillWidth === 0 && `${key}.max_fill is 0, so it fills no line`,
      readQueue === 0 && `${key}.rq_size is 0, so it takes no read`,
    ];
  });
}

/** `name` is the machine's, as the user gave it. */
export function refuseUnmodelled({ machine, unmodelled, unbuildable }: ResolvedConfig, name: string): void {
  const refuse = (parts: (string | false)[], sentence: (list: string) => string): void => {
    const distinct = [...new Set(parts.filter((part) => part !== false))];
    if (distinct.length > 0) throw new UsageError(`${name} ${sentence(distinct.join("; "))}`);
  };
  refuse(
    [...unmodelled, ...unmodelledParts(machine)],
    (list) => `asks for what the exact engine does not have (${list}). Change that, or run it with --champsim.`,
  );
  refuse(unbuildable, (list) => `has what ChampSim 2026-04 cannot configure: ${list}.`);
  refuse(crashes(machine), (list) => `would crash ChampSim with its first prefetch. Set ${list} to false.`);
  refuse(deadlocks(machine), (list) => `would deadlock, here as in ChampSim: ${list}. Make that at least 1.`);
}
