// The engine that needs no simulator. docs/builtin-engine.md describes it.
import { waitUntilWhole } from "../../streams/growth.js";
import type { BuildPolicy, Engine } from "../engine.js";
import { type BuiltinConfiguration, configure } from "./configure.js";
import { execute } from "./execute.js";
import { type Plan, plan } from "./plan.js";

/** An oracle cannot start on an early plan's streams, which are still being written. */
function holdingOracles({ sources }: Plan, buildPolicy: BuildPolicy): BuildPolicy {
  return (...given) => {
    const instance = buildPolicy(...given);
    if (instance.needs.future) for (const { stream } of sources) waitUntilWhole(stream);
    return instance;
  };
}

export default {
  configure,
  plan,
  execute: (planned, buildPolicy, context) => execute(planned, holdingOracles(planned, buildPolicy), context),
} satisfies Engine<BuiltinConfiguration, Plan>;
