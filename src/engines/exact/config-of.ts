import { type ResolvedConfig, resolveConfig } from "../../inputs/machines/champsim/resolve.js";
import { STOCK_FIELDS } from "../../inputs/machines/champsim/stock.js";
import { overlay } from "../../inputs/machines/overlay.js";
import type { Resolution } from "../../inputs/machines/resolve-machine.js";
import { champsimSettings } from "../champsim/setup/settings.js";

/** One of our own machines is what `setup --machine` would build from it in a checkout of 2026-04. */
export function configOf({ resolvedConfig, machine }: Resolution): ResolvedConfig {
  if (resolvedConfig) return resolvedConfig;
  const { core, ...rest } = champsimSettings(machine, "class-api").settings;
  return resolveConfig(overlay(STOCK_FIELDS, { ...rest, num_cores: machine.cores, ooo_cpu: [core] }), machine.name);
}
