// One run of a simulator, from its start to its end, and every way in which that can go wrong.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { constants, tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { presentedName } from "../../inputs/traces/kit-name.js";
import {
  type Ending,
  type FeedState,
  type Handshake,
  nativeBridge,
  type Session,
  type SessionSettings,
  STILL_RUNNING,
} from "../../platform/addon/bridge.js";
import { Failure, UsageError } from "../../platform/errors.js";
import { packagePath } from "../../platform/package-root.js";
import { LLC } from "../cycle-level/events.js";
import { type Binary, BRIDGE_VARIABLE, flagsOf, withoutOurModule } from "./binary.js";
import { commandLine } from "./flags.js";
import { HOSTS } from "./hosts.js";
import type { Fields } from "./setup/settings.js";

/** A trace for one core. */
export interface Feed {
  /** Empty for an idle core. */
  path: string;
  /** The name that the user knows it by. */
  fileName: string;
}

/** Every host starts its modules before it simulates, and buffers fewer records than this. */
const RECORDS_BEFORE_HANDSHAKE = 10_000;
const HAND_OVERS_PER_LOOK = 1024;
/** About half a minute. */
const WAITS_FOR_FIRST_READ = 120;
const QUOTED_LINES = 8;

function describeEnding({ signal, status }: Ending): string {
  const name = Object.entries(constants.signals).find(([, number]) => number === signal)?.[0] ?? `signal ${signal}`;
  if (signal === 0) return status === 0 ? "ended early" : `failed with exit status ${status}`;
  if (name === "SIGKILL") return "was killed (SIGKILL), by someone or for lack of memory";
  return ["SIGTERM", "SIGINT", "SIGHUP", "SIGXCPU"].includes(name) ? `was killed (${name})` : `crashed (${name})`;
}

export function endingFailure(label: string, ending: Ending): Failure {
  const ours = /^champsim-ts: (.*)$/m.exec(ending.output);
  if (ours) return new Failure(`The simulator ${label} stopped: ${ours[1]}`);
  // A deadlock's heading is followed by pages of queues.
  const lines = ending.output.split("\n").filter((line) => line.trim() !== "");
  const deadlock = lines.findIndex((line) => /DEADLOCK|panic: IPC/.test(line));
  const quoted = deadlock >= 0 ? lines.slice(deadlock, deadlock + QUOTED_LINES) : lines.slice(-QUOTED_LINES);
  const words = quoted.length > 0 ? ` It printed:\n${quoted.map((line) => `  ${line.slice(0, 200)}`).join("\n")}` : "";
  return new Failure(`The simulator ${label} ${describeEnding(ending)}.${words}`);
}

export class Simulator {
  private readonly session: Session;
  private folder: string | undefined;

  constructor(
    private readonly binary: Binary,
    private readonly feeds: Feed[],
    private readonly settings: SessionSettings,
  ) {
    this.session = new (nativeBridge().Session)(
      feeds.map(({ path }) => path),
      settings,
    );
  }

  get notices(): ArrayBuffer {
    return this.session.notices;
  }

  get events(): ArrayBuffer {
    return this.session.events;
  }

  isHeldAbove(way: number): boolean {
    return this.session.isHeldAbove(way);
  }

  /** Starts it, and returns when it has described itself and waits for `serve`. */
  async start(fields: Fields | undefined): Promise<Handshake> {
    const { session, binary } = this;
    const flags = flagsOf(binary);
    if (this.settings.cloudSuite && flags.cloudSuite === undefined) {
      throw new UsageError(`${binary.label} has no flag for CloudSuite traces, and would misread one.`);
    }
    const environment: NodeJS.ProcessEnv = { ...process.env, [BRIDGE_VARIABLE]: session.bufferPath };
    const traces = HOSTS[binary.host].opensTraces ? session.feedPaths : this.presentTraces(environment);
    const machine =
      binary.host === "develop" ? ["--config", this.writeFile("config.json", JSON.stringify(fields))] : [];
    session.start(
      [binary.path, ...machine, ...commandLine(flags, { ...this.settings, traces })],
      Object.entries(environment).map(([name, value]) => `${name}=${value}`),
      HOSTS[binary.host].opensTraces ? "." : (this.folder as string),
    );
    while (session.wait() === STILL_RUNNING) {
      const ending = session.ending();
      const hasRun = this.readFeeds().some(({ taken }) => taken > RECORDS_BEFORE_HANDSHAKE);
      if (hasRun || (ending?.status === 0 && ending.signal === 0)) throw withoutOurModule(binary.label);
      if (ending) throw endingFailure(binary.label, ending);
      await nextTurn();
    }
    this.removeFolder();
    const handshake = session.handshake();
    if (handshake.caches[LLC].sets === 0) throw withoutOurModule(binary.label);
    return handshake;
  }

  /**
   * Runs it to its end. `consume` takes the buffer's first `count` events, and returns the answer to the last.
   * `look` is called every so often. `managedLevels` is the answer to the handshake.
   */
  serve(managedLevels: number, consume: (count: number) => number, look: (feeds: FeedState[]) => void): Ending {
    const { session } = this;
    let count = session.answer(managedLevels);
    for (let waitsUnread = 0; ; ) {
      for (let turn = 0; turn < HAND_OVERS_PER_LOOK && count !== STILL_RUNNING; turn++) {
        count = session.answer(consume(count));
      }
      const feeds = this.readFeeds();
      look(feeds);
      if (count !== STILL_RUNNING) continue;
      const ending = session.ending();
      if (ending && (ending.status !== 0 || ending.signal !== 0)) throw endingFailure(this.binary.label, ending);
      if (ending) {
        consume(ending.eventsLeft);
        return ending;
      }
      if (feeds.every(({ taken }) => taken === 0) && ++waitsUnread > WAITS_FOR_FIRST_READ) {
        throw new Failure(
          `The simulator ${this.binary.label} does not read its trace. ` +
            'A fork must open it with "gunzip -c" or "gzip -dc", found on the PATH.',
        );
      }
      count = session.wait();
    }
  }

  close(): void {
    this.session.close();
    this.removeFolder();
  }

  private readFeeds(): FeedState[] {
    const feeds = this.session.feeds();
    const damaged = feeds.find(({ error }) => error !== "");
    if (damaged) throw new Failure(damaged.error);
    return feeds;
  }

  /** An old host checks that each name exists, then runs champsim-patch/feed/gunzip on it. */
  private presentTraces(environment: NodeJS.ProcessEnv): string[] {
    environment.PATH = [packagePath("champsim-patch/feed"), environment.PATH].join(delimiter);
    return this.feeds.map(({ fileName }, core) => {
      const name = `${core}/${presentedName(fileName)}`;
      environment[`CHAMPSIM_TS_TRACE_${core}`] = this.session.feedPaths[core];
      this.writeFile(name, "");
      return name;
    });
  }

  /** A file that lasts until the simulator has started. */
  private writeFile(name: string, content: string): string {
    this.folder ??= mkdtempSync(join(tmpdir(), "champsim-ts-"));
    const path = join(this.folder, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
    return path;
  }

  /** As early as it can be, so that nothing is left if Node is killed. */
  private removeFolder(): void {
    if (this.folder !== undefined) rmSync(this.folder, { recursive: true, force: true });
    this.folder = undefined;
  }
}
