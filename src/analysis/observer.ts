import type { Access } from "../policy/access.js";
import type { PolicyInstance } from "../policy/hosting/instance.js";
import { Outcome } from "../policy/hosting/simulated-cache.js";
import { type Decisions, decision, NO_WAY } from "./decisions.js";

export interface Observer {
  /** The policy, with each outcome noted on its way through. Run this one. */
  instance: PolicyInstance;
  decisions(): Decisions;
  /** Of the addresses in their order: runs can be compared access by access only if theirs are equal. */
  checksum(): number;
}

export interface ObserverOptions {
  /** At each bypass, ask which line the policy would have evicted. */
  askVictims?: boolean;
  onAccess?: (access: Access) => void;
}

/** The engine samples a policy's series once a batch, which is too seldom for a picture of a short stream. */
const SAMPLE_MASK = 63;

/** Watches a policy from inside its hooks, so that the engine runs it exactly as it does for `run`. */
export function observe(instance: PolicyInstance, { askVictims, onAccess }: ObserverOptions = {}): Observer {
  const { hooks, report } = instance;
  const { victim, onHit, onEvict, onFill, onBypass } = hooks;
  let log = new Uint32Array(2 ** 16);
  let length = 0;
  let checksum = 0;
  let evicted = false;

  const note = (access: Access, outcome: Outcome, way: number): void => {
    if (length === log.length) {
      const longer = new Uint32Array(2 * length);
      longer.set(log);
      log = longer;
    }
    log[length++] = decision(outcome, way, report.predictedDead);
    report.predictedDead = undefined;
    checksum = (Math.imul(checksum, 0x01000193) + (access.address.lo | 0)) | 0;
    if ((length & SAMPLE_MASK) === 0) report.sample(length);
    onAccess?.(access);
  };

  const watched: PolicyInstance["hooks"] = {
    ...hooks,
    onHit(access, way) {
      onHit(access, way);
      note(access, Outcome.Hit, way);
    },
    onEvict(access, way, line) {
      evicted = true;
      onEvict(access, way, line);
    },
    onFill(access, way) {
      onFill(access, way);
      note(access, evicted ? Outcome.Replace : Outcome.Fill, way);
      evicted = false;
    },
    onBypass(access) {
      const spared = askVictims && !access.hasFreeWay ? victim(access) : NO_WAY;
      onBypass(access);
      note(access, Outcome.Bypass, spared >= 0 && spared < instance.cache.ways ? spared : NO_WAY);
    },
  };
  return { instance: { ...instance, hooks: watched }, decisions: () => log.slice(0, length), checksum: () => checksum };
}
