// One of our machines in the words of ChampSim's JSON configuration.

import { inclusionOf } from "../../../inputs/machines/inclusion.js";
import { type Machine, type PrivateCache, setsOf } from "../../../inputs/machines/machine.js";
import { overlay } from "../../../inputs/machines/overlay.js";
import { isEstimated, type PrefetcherName, type PrefetcherSpec } from "../../../inputs/machines/prefetchers.js";
import type { ResolvedMachine } from "../../../inputs/machines/resolve-machine.js";
import { UsageError } from "../../../platform/errors.js";
import { HOSTS, type HostName } from "../hosts.js";

export type Fields = Record<string, unknown>;

export interface Translation {
  /** To lay over the checkout's own configuration. `core` goes into each entry of `ooo_cpu`. */
  settings: Record<string, Fields>;
  /** Where ChampSim has nothing that matches. */
  departures: string[];
}

/** The module that runs a TypeScript prefetcher. */
export const OUR_PREFETCHER = "champsim_ts_prefetcher";
/** ChampSim's nearest. Where our module can run, it takes the place of the last two. */
const PREFETCHERS: Record<PrefetcherName, string> = {
  none: "no",
  "next-line": "next_line",
  "ip-stride": "ip_stride",
  stream: "next_line",
  vldp: "spp_dev",
};
/** A tag check and a fill take a cycle each. */
const LEAST_LATENCY = 2;
const MOST_REGISTERS = 512;
const BURST_CYCLES = 4;

const moduleOf = (spec: PrefetcherSpec): string => (isEstimated(spec) ? PREFETCHERS[spec] : OUR_PREFETCHER);

/** For a run in which our own prefetchers took the place of the stand-ins. */
export const withoutStandIns = (departures: string[]): string[] =>
  departures.filter((departure) => !/ stands in for the \w+ prefetcher$/.test(departure));

/** Refuses a hierarchy that our module cannot make of ChampSim's. */
export function refuseWhatChampsimLacks(machine: Machine): void {
  if (inclusionOf(machine).exclusiveLevels < 3) return;
  throw new UsageError(
    `Machine "${machine.name}" has three exclusive levels, and in ChampSim our module makes only the L2 and the LLC ` +
      "exclusive. Run it on the estimate or with --engine exact, or use the machine exclusive-bypass-insertion.",
  );
}

function memorySettings({ memory, core }: Machine, host: HostName): Fields {
  const { dataRate, channels, ranks, banks, fixedLatency } = memory;
  const megahertz = dataRate / 2;
  // With rows that open at once, every read takes the column's time.
  const flat = fixedLatency && Math.max(1, Math.round((fixedLatency * megahertz) / core.megahertz) - BURST_CYCLES);
  const [tCAS, tRCD, tRP] = flat ? [flat, 0, 0] : [memory.tCAS, memory.tRCD, memory.tRP];
  if (HOSTS[host].hasClasses) {
    const bankgroups = Math.max(2, banks / 4);
    return {
      data_rate: dataRate,
      channels,
      ranks,
      bankgroups,
      banks: Math.max(1, banks / bankgroups),
      ...(host === "develop" ? { nCAS: tCAS, nRCD: tRCD, nRP: tRP } : { tCAS, tRCD, tRP }),
    };
  }
  const [cas, rcd, rp] = [tCAS, tRCD, tRP].map((cycles) => (1000 * cycles) / megahertz);
  return { frequency: dataRate, channels, ranks, banks, tCAS: cas, tRCD: rcd, tRP: rp };
}

/** Develop takes whole nanoseconds, and every other ChampSim takes cycles. */
function faultPenalty({ translation, core }: Machine, host: HostName): number {
  const { faultLatency } = translation;
  return host === "develop" ? Math.round((1000 * faultLatency) / core.megahertz) : faultLatency;
}

function departuresOf({ core, l1i, l1d, l2, translation, memory }: Machine): string[] {
  const standIns = [l1i, l1d, l2]
    .map(({ prefetcher }) => prefetcher)
    .filter((name) => name === "stream" || name === "vldp");
  return [
    ...new Set(standIns.map((name) => `${PREFETCHERS[name]} stands in for the ${name} prefetcher`)),
    ...(core.branchPredictor === "perfect" ? ["hashed_perceptron stands in for a perfect branch predictor"] : []),
    ...([l1i, l1d, l2].some(({ latency }) => latency < LEAST_LATENCY) ? ["a cache takes at least 2 cycles"] : []),
    ...(translation.walks === "cached" ? [] : ["page tables are walked through the caches"]),
    ...(translation.pages === "identity" ? ["pages are mapped in the order of their first use"] : []),
    ...(memory.fixedLatency === null ? [] : ["memory has banks, so its latency is fixed only when it is idle"]),
  ];
}

export function champsimSettings(machine: ResolvedMachine, host: HostName): Translation {
  const { core, llc, translation } = machine;
  const cache = (level: PrivateCache | Machine["llc"]): Fields => ({
    sets: setsOf(level),
    ways: level.ways,
    latency: Math.max(LEAST_LATENCY, level.latency),
    mshr_size: level.mshrs,
  });
  const privateCache = (level: PrivateCache, suffix = ""): Fields => ({
    ...cache(level),
    prefetcher: moduleOf(level.prefetcher) + suffix,
  });
  const optional = (spec: PrefetcherSpec | undefined): Fields => (spec ? { prefetcher: moduleOf(spec) } : {});
  const tlb = ({ sets, ways, latency, prefetcher }: Machine["translation"]["stlb"]): Fields => ({
    sets,
    ways,
    latency,
    ...optional(prefetcher),
  });
  const settings = {
    core: {
      frequency: core.megahertz,
      fetch_width: core.width,
      decode_width: core.width,
      dispatch_width: core.width,
      retire_width: core.retireWidth,
      rob_size: core.rob,
      lq_size: core.loadQueue,
      sq_size: core.storeQueue,
      mispredict_penalty: core.mispredictPenalty,
      branch_predictor: core.branchPredictor === "perfect" ? "hashed_perceptron" : core.branchPredictor,
      ...(HOSTS[host].hasClasses && { register_file_size: Math.min(core.registers ?? MOST_REGISTERS, MOST_REGISTERS) }),
    },
    L1I: privateCache(machine.l1i, HOSTS[host].hasClasses ? "" : "_instr"),
    L1D: privateCache(machine.l1d),
    L2C: privateCache(machine.l2),
    LLC: { ...cache(llc), frequency: core.megahertz, ...optional(llc.prefetcher) },
    ITLB: tlb(translation.itlb),
    DTLB: tlb(translation.dtlb),
    STLB: tlb(translation.stlb),
    physical_memory: memorySettings(machine, host),
    virtual_memory: {
      minor_fault_penalty: faultPenalty(machine, host),
      ...(HOSTS[host].hasClasses && { randomization: ["random", "crc2"].includes(translation.pages) ? 1 : false }),
    },
  };
  const { ooo_cpu, ...further } = machine.champsimFields ?? {};
  const all = overlay(settings, { ...further, core: ooo_cpu }) as Translation["settings"];
  return { settings: all, departures: departuresOf(machine) };
}
