import type { Engine, EngineName, EngineOptions } from "./engine.js";

export function engineNameFor({ champsim }: Pick<EngineOptions, "champsim">): EngineName {
  return champsim === undefined ? "builtin" : "champsim";
}

/** Each engine is the default export of its folder's `engine.ts`, and is loaded only when it is used. */
export async function loadEngine(name: EngineName): Promise<Engine> {
  return ((await import(`./${name}/engine.ts`)) as { default: Engine }).default;
}
