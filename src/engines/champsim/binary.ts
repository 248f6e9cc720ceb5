// Recognises a simulator's binary by asking it, so that a script that wraps one works too.

import { execFile } from "node:child_process";
import { accessSync, constants, statSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import * as z from "zod";
import { MOST_MACHINE_CORES } from "../../inputs/machines/machine.js";
import { nativeBridge } from "../../platform/addon/bridge.js";
import { Failure } from "../../platform/errors.js";
import { buildSchema } from "./build.js";
import type { Flags } from "./flags.js";
import { HOST_NAMES, HOSTS } from "./hosts.js";

export const BRIDGE_VARIABLE = "CHAMPSIM_TS_BRIDGE";
const PROBE_SECONDS = 10;
const KIT_BANNER = /^Configuration: ([1-6])$.*?^Number of CPUs: (\d+)$/ms;
const SET_UP = 'Run "champsim-ts setup SIMULATOR_DIR" and build as it says.';

/** What an adapter can do only in some versions and forks. champsim-patch/shim/announcement.h has the same names. */
export type Feature =
  "resize" | "l2" | "exclusive" | "missLatency" | "isInstruction" | "levels" | "prefetchers" | "inclusive";
const CLASS_API_OF_PROTOCOL_1: Feature[] = ["resize", "l2", "exclusive", "missLatency"];

const announcementSchema = z.object({
  protocol: z.int(),
  host: z.enum(HOST_NAMES),
  /** 0 if each run chooses. */
  cores: z.int().nonnegative(),
  /** What `setup` configured, or null. */
  machine: z.unknown(),
  // Protocol 1 has neither.
  features: z.array(z.string()).optional(),
  build: buildSchema.nullish(),
});

export interface Binary extends z.infer<typeof announcementSchema> {
  /** 0 outside the CRC2 kit. */
  kitConfiguration: number;
  /** Absolute. */
  path: string;
  /** As the user gave it. */
  label: string;
}

export const hasFeature = ({ host, features }: Binary, feature: Feature): boolean =>
  (features ?? (host === "class-api" ? CLASS_API_OF_PROTOCOL_1 : [])).includes(feature);

export const flagsOf = ({ host, build }: Binary): Flags => build?.flags ?? HOSTS[host].flags;

function locate(given: string): string {
  const folders = given.includes("/") ? [] : (process.env.PATH ?? "").split(delimiter);
  const candidates = [given, ...folders.map((folder) => join(folder, given))];
  const found = candidates.find((candidate) => statSync(candidate, { throwIfNoEntry: false }));
  if (found === undefined) throw new Failure(`The simulator ${given} does not exist. ${SET_UP}`);
  if (statSync(found).isDirectory()) {
    throw new Failure(
      `${given} is a folder, but --champsim takes the binary, such as ${join(given, "bin/champsim-ts")}.`,
    );
  }
  try {
    accessSync(found, constants.X_OK);
  } catch {
    throw new Failure(`${given} is not executable. --champsim takes a simulator's binary. ${SET_UP}`);
  }
  return resolve(found);
}

export function withoutOurModule(label: string, said = ""): Failure {
  const quoted = said === "" ? "" : `\nIt said: ${said}`;
  return new Failure(`${label} is not a ChampSim built with the champsim-ts module on its LLC. ${SET_UP}${quoted}`);
}

function probe(path: string): Promise<{ stdout: string; stderr: string }> {
  const env = { ...process.env, [BRIDGE_VARIABLE]: "probe" };
  return new Promise((done) => {
    // Without our module it finds no trace on its command line, and stops. An old one aborts, so no core is dumped.
    const quietly = ["-c", 'ulimit -c 0; exec "$0" </dev/null', path];
    execFile("/bin/sh", quietly, { env, timeout: PROBE_SECONDS * 1000, killSignal: "SIGKILL" }, (_, stdout, stderr) =>
      done({ stdout, stderr }),
    );
  });
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export async function recogniseBinary(given: string): Promise<Binary> {
  const path = locate(given);
  const { stdout, stderr } = await probe(path);
  const [, json, protocol] = /^champsim-ts-bridge (\{"protocol":(\d+).*)$/m.exec(stdout) ?? [];
  // A missing shared library looks the same from here, and only the binary's own words tell.
  if (json === undefined) throw withoutOurModule(given, stderr.trim().split("\n")[0].slice(0, 200));
  const { protocolVersion } = nativeBridge();
  if (Number(protocol) < 1 || Number(protocol) > protocolVersion) {
    throw new Failure(
      `${given} speaks protocol version ${protocol}, and this champsim-ts speaks 1 to ${protocolVersion}. ` +
        'Run "champsim-ts setup" on its folder again, and rebuild it.',
    );
  }
  const announcement = announcementSchema.safeParse(parseJson(json)).data;
  if (!announcement) throw new Failure(`${given} has an adapter that this champsim-ts does not know. ${SET_UP}`);
  if (announcement.cores > MOST_MACHINE_CORES) {
    throw new Failure(
      `${given} has ${announcement.cores} cores, and the bridge carries at most ${MOST_MACHINE_CORES}.`,
    );
  }
  if (announcement.host !== "crc2") return { ...announcement, kitConfiguration: 0, path, label: given };
  const [, kitConfiguration, cores] = KIT_BANNER.exec(stdout)?.map(Number) ?? [];
  if (!cores) throw new Failure(`${given} has our adapter for the CRC2 kit, but does not print the kit's banner.`);
  return { ...announcement, kitConfiguration, cores, path, label: given };
}
