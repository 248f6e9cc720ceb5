import { statSync } from "node:fs";
import { type Setting, settingOf } from "../../policy/setting.js";
import type { Configuration, EngineOptions } from "../engine.js";
import { type Binary, recogniseBinary } from "./binary.js";

export interface HostConfiguration extends Configuration {
  binary: Binary;
  llc: Setting;
  resizesLlc: boolean;
  level: "llc" | "l2";
  exclusive: boolean;
}

export async function configure(options: EngineOptions): Promise<HostConfiguration> {
  const binary = await recogniseBinary(options.champsim as string);
  const sets = binary.kitConfiguration > 2 ? 8192 : 2048 * binary.cores;
  const llc = settingOf(
    { sets, ways: 16, cores: binary.cores },
    {
      lruPromotesWritebacks: binary.host === "crc2",
      prefetching: binary.kitConfiguration % 2 === 0 && binary.host === "crc2",
    },
  );
  return {
    binary,
    llc,
    setting: llc,
    resizesLlc: false,
    level: "llc",
    exclusive: false,
    fingerprint: `${statSync(binary.path).mtimeMs}`,
  };
}
