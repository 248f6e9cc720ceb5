// How each supported simulator is started. Its adapter is the folder of the same name in champsim-patch/.

export const HOST_NAMES = ["class-api", "2023-08", "2022-01", "dpc3", "crc2"] as const;
export type HostName = (typeof HOST_NAMES)[number];

export interface Invocation {
  warmup: number;
  instructions: number;
  cloudSuite: boolean;
  traces: string[];
}

export interface Host {
  readonly title: string;
  /** It opens a trace itself and prints JSON; otherwise it runs a decompressor on it and prints text. */
  readonly isModern: boolean;
  arguments(invocation: Invocation): string[];
}

const modernArguments = ({ warmup, instructions, cloudSuite, traces }: Invocation): string[] => [
  ...["--json", "--hide-heartbeat", "--warmup-instructions", `${warmup}`],
  ...["--simulation-instructions", `${instructions}`, ...(cloudSuite ? ["--cloudsuite"] : []), ...traces],
];

const olderArguments =
  (...beforeTraces: string[]) =>
  ({ warmup, instructions, cloudSuite, traces }: Invocation): string[] => [
    ...["-hide_heartbeat", "-warmup_instructions", `${warmup}`, "-simulation_instructions", `${instructions}`],
    ...[...(cloudSuite ? ["-cloudsuite"] : []), ...beforeTraces, ...traces],
  ];

export const HOSTS: Record<HostName, Host> = {
  "class-api": { title: "ChampSim master or 2024-12", isModern: true, arguments: modernArguments },
  "2023-08": { title: "ChampSim 2023-08", isModern: true, arguments: modernArguments },
  "2022-01": { title: "ChampSim 2022-01", isModern: false, arguments: olderArguments() },
  dpc3: { title: "ChampSim of the DPC3 era", isModern: false, arguments: olderArguments("-traces") },
  crc2: { title: "the CRC2 kit", isModern: false, arguments: olderArguments("-traces") },
};
