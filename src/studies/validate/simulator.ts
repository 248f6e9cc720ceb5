// Which simulator runs a study.
import type { Binary } from "../../engines/champsim/binary.js";
import type { EngineName } from "../../engines/engine.js";
import { loadEngine } from "../../engines/load-engine.js";
import { UsageError } from "../../platform/errors.js";
import type { SystemConfig } from "../../policy/system.js";
import { listPolicies } from "../../run/library/list-policies.js";
import type { Experiment } from "../sweep/file/schema.js";
import type { Paper, Study } from "./paper.js";
import type { Runner } from "./runner.js";
import { actual } from "./stand-ins.js";

/** What the user asked for. */
export interface EngineChoice {
  engine: EngineName;
  binary?: Binary;
}

const llcOf = ({ cache }: SystemConfig): string =>
  `${(cache.sets * cache.ways * cache.lineBytes) / 1024}KB:${cache.ways}`;

export type Simulator = Pick<Experiment, "machine" | "engine" | "champsim" | "llc">;

/** The user's simulator if it has the study's cores, inclusion, prefetching and LLC; otherwise the built-in engine. */
async function simulatorFor(machine: string, cores: number, binary: Binary | undefined): Promise<Simulator> {
  if (binary?.cores !== cores) return { machine };
  const { system: wanted } = await (await loadEngine("builtin")).configure({ machine, cores });
  const { system: built } = await (await loadEngine("champsim")).configure({ champsim: binary.path, cores });
  const kindOf = (system: SystemConfig): string => `${system.machine.prefetching} ${system.machine.exclusive?.levels}`;
  if (kindOf(wanted) !== kindOf(built)) return { machine };
  if (llcOf(wanted) === llcOf(built)) return { champsim: binary.path };
  return binary.host === "class-api" ? { champsim: binary.path, llc: llcOf(wanted) } : { machine };
}

/** The exact engine if it has the study's machine; otherwise the built-in one. */
async function exactFor(machine: string, cores: number, { warnings }: Runner): Promise<Simulator> {
  try {
    await (await loadEngine("exact")).configure({ machine, cores });
    return { machine, engine: "exact" };
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    warnings.add(`The built-in engine ran the machine ${machine}, since the exact one refuses it: ${error.message}`);
    return { machine };
  }
}

/** Leaves out, with a warning, those that only the estimate runs. */
export async function cycleLevelPolicies(policies: string[], { standIns, warnings }: Runner): Promise<string[]> {
  const described = (await listPolicies({ policies: policies.map((policy) => actual(policy, standIns)) })).policies;
  return policies.filter((_, index) => {
    const { name, oracle, keepsCopies } = described[index];
    const reason = oracle ? "needs the future" : keepsCopies && "keeps copies in an exclusive LLC";
    if (reason) warnings.add(`${name} ${reason}, so it is left out on a cycle-level simulator.`);
    return !reason;
  });
}

export async function chooseSimulator(
  paper: Paper,
  study: Study,
  { engine, binary }: EngineChoice,
  runner: Runner,
): Promise<Simulator> {
  const { machine = paper.machine, cores = 1 } = study;
  if (engine === "exact") return exactFor(machine, cores, runner);
  const simulator = await simulatorFor(machine, cores, binary);
  if (binary && !simulator.champsim) {
    runner.warnings.add(
      `${binary.label} is unlike the machine of ${paper.name} (${study.title}), so the built-in engine ran that.`,
    );
  }
  return simulator;
}
