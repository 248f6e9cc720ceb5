import { inspect } from "node:util";
import { Failure } from "../platform/errors.js";
import { MutableAccess } from "../policy/access.js";
import { MutableLine } from "../policy/lines.js";
import type { PolicyInstance } from "./instance.js";
import { withVariableFields } from "./variable-fields.js";

/** What `decide` returns for a block that stays out. */
export const BYPASS = -1;

/**
 * The one place where the policy contract is kept, for every host. The host fills in `access`, then calls the step
 * that happened; the driver keeps the instance's lines, calls the hooks in order, and refuses illegal answers.
 */
export interface Driver {
  readonly access: MutableAccess;
  /** The line that the last `fill` evicted, or that `invalidate` dropped. */
  readonly departed: MutableLine;
  hit(way: number): void;
  miss(): void;
  /** A way to fill, or `BYPASS`. Changes no state, so a host may ask again. */
  decide(mayBypass: boolean): number;
  /** Installs the block in `way`, whether or not `decide` was asked. Returns whether a line was evicted. */
  fill(way: number, dirty: boolean): boolean;
  bypass(): void;
  /** `decide` and `fill` in one step, for a set that is full. Returns the way, or `BYPASS` with nothing changed. */
  replace(mayBypass: boolean, dirty: boolean): number;
  /** Drops the line in `way` of `access.set`. */
  invalidate(way: number): void;
}

function illegalVictim({ name, cache }: PolicyInstance, access: MutableAccess, answer: unknown): Failure {
  const hint = answer === cache.ways || answer === -1 ? " To bypass, return true from a bypass(access) hook." : "";
  return new Failure(
    `Policy "${name}": victim() returned ${inspect(answer)}, but a way is a whole number from 0 to ` +
      `${cache.ways - 1} (${access}).${hint}`,
  );
}

function illegalBypass({ name }: PolicyInstance, access: MutableAccess, answer: unknown): Failure {
  if (answer !== true) return new Failure(`Policy "${name}": bypass() returned ${inspect(answer)}, not true or false.`);
  const what = access.isWriteback ? "a writeback, which would lose its data" : "a block that the host must install";
  return new Failure(`Policy "${name}" tried to bypass ${what} (${access}). Return false unless access.mayBypass.`);
}

// Closures over constants, not a class: V8 then specialises each step, and the hooks inside it, for this one policy.
export function createDriver(instance: PolicyInstance): Driver {
  const { lines } = instance;
  const { ways } = instance.cache;
  const { victim, bypass, onHit, onMiss, onEvict, onFill, onBypass, onInvalidate } = instance.signals.observing(
    instance.hooks,
  );
  const victimWhileFree = instance.needs.victimWhileFree === true;
  const access = withVariableFields(instance.newAccess?.() ?? new MutableAccess());
  const departed = withVariableFields(new MutableLine());
  // V8 folds a constant that is false, but not one that is undefined.
  const hearsMisses = onMiss !== undefined;
  const canBypass = bypass !== undefined;

  const askBypass = (mayBypass: boolean): boolean => {
    const answer = bypass?.(access);
    if (answer === false || (answer === true && mayBypass)) return answer;
    throw illegalBypass(instance, access, answer);
  };

  const askVictim = (): number => {
    const way = victim(access);
    if (typeof way !== "number" || (way | 0) !== way || way < 0 || way >= ways)
      throw illegalVictim(instance, access, way);
    return way | 0;
  };

  const evict = (way: number): void => {
    lines.read(access.set, way, departed);
    onEvict(access, way, departed);
  };

  // A function of its own, so that V8 can compile it once for `fill` and `replace`, with room to inline the hook.
  const install = (way: number, dirty: boolean): void => {
    lines.store(access.set, way, access.address, access.core, dirty);
    onFill(access, way);
  };

  return {
    access,
    departed,
    hit(way) {
      if (access.isWriteback) lines.markDirty(access.set, way);
      onHit(access, way);
    },
    miss() {
      if (hearsMisses) onMiss(access);
    },
    decide(mayBypass) {
      const free = lines.freeWay(access.set);
      access.hasFreeWay = free >= 0;
      access.mayBypass = mayBypass;
      if (canBypass && askBypass(mayBypass)) return BYPASS;
      return free < 0 || victimWhileFree ? askVictim() : free;
    },
    fill(way, dirty) {
      const evicts = lines.isValid(access.set, way);
      if (evicts) evict(way);
      else access.hasFreeWay = true;
      install(way, dirty);
      return evicts;
    },
    replace(mayBypass, dirty) {
      access.hasFreeWay = false;
      access.mayBypass = mayBypass;
      if (canBypass && askBypass(mayBypass)) return BYPASS;
      const way = askVictim();
      evict(way);
      install(way, dirty);
      return way;
    },
    bypass() {
      onBypass(access);
    },
    invalidate(way) {
      lines.read(access.set, way, departed);
      onInvalidate(access, way, departed);
      lines.invalidate(access.set, way);
    },
  };
}
