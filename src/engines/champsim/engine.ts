// The engine that runs a policy inside a real simulator. docs/champsim.md describes the bridge.
import type { Engine } from "../engine.js";
import { configure, type HostConfiguration } from "./configure.js";
import { execute } from "./execute.js";
import { type HostPlan, plan } from "./plan.js";

export default { configure, plan, execute } satisfies Engine<HostConfiguration, HostPlan>;
