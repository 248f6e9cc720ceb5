// The types of native/bridge/binding.cc.
import { addonPart } from "./addon.js";

export interface SessionSettings {
  /** The version that the binary speaks. */
  protocol: number;
  warmup: number;
  instructions: number;
  /** 0 keeps the geometry of the build. */
  llcSets: number;
  llcWays: number;
  manageL2: boolean;
  exclusive: boolean;
  inclusive?: boolean;
  /** A bit for each level whose prefetcher runs in TypeScript. */
  prefetched?: number;
  cloudSuite: boolean;
}

export interface HostCache {
  /** 0 for a cache without our module. */
  sets: number;
  ways: number;
  lineBytes: number;
}

export interface Handshake {
  /** The LLC, then each core's L2. */
  caches: HostCache[];
  /** Whether events carry each core's own instruction count and phase. */
  seesCores: boolean;
  /** Whether an L1I lacks our module, so that its requests look like those for data. */
  hidesFetches: boolean;
  /** The last 31 words of the simulator's `rand()`, oldest first; all 0 if its libc does not show them. */
  randState: number[];
}

export interface FeedState {
  /** Records that the simulator has read, over all passes. It reads a few thousand ahead. */
  taken: number;
  /** The trace's length; 0 until the simulator has read to its end. */
  length: number;
  /** Empty while all is well. */
  error: string;
}

export interface Ending {
  status: number;
  /** 0 unless a signal ended it. */
  signal: number;
  output: string;
  /** Events that it wrote after its last hand-over. */
  eventsLeft: number;
}

/** What `wait` and `answer` return when the simulator has kept the turn for some milliseconds. */
export const STILL_RUNNING = -1;

/**
 * A shared buffer, a pipe for each trace, and a child process, on one core with the calling thread. They end with
 * `close`, or with the thread.
 */
export interface Session {
  readonly bufferPath: string;
  readonly feedPaths: string[];
  readonly events: ArrayBuffer;
  /** For a `PrefetchExchange`, to be served at every hand-over. */
  readonly notices: ArrayBuffer;
  start(command: string[], environment: string[], folder: string): void;
  /** Blocks briefly. Gives the number of events once the simulator hands over. */
  wait(): number;
  /** Empties the buffer, hands the turn back, and waits. */
  answer(way: number): number;
  handshake(): Handshake;
  /** While an inclusive LLC waits for a victim: whether a private cache holds that way of the set. */
  isHeldAbove(way: number): boolean;
  feeds(): FeedState[];
  ending(): Ending | undefined;
  close(): void;
}

interface Bridge {
  /** An empty name in `traces` stands for an idle core. */
  Session: new (
    traces: string[],
    settings: SessionSettings,
  ) => Session;
  protocolVersion: number;
  eventLayout: Record<string, number>;
}

export const nativeBridge = (): Bridge => addonPart<Bridge>("bridge");
