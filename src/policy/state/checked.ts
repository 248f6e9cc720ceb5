import type { Grid, Register, Table } from "./containers.js";
import type { FieldCells } from "./field.js";
import type { Guard } from "./guard.js";

type Check = (argument: number) => void;
type Method = (a: number, b: number, c: number) => unknown;

function indexCheck(owner: FieldCells, what: string, count: number): Check {
  return (index) => {
    if (Number.isInteger(index) && index >= 0 && index < count) return;
    throw new RangeError(`state "${owner.name}" has no ${what} ${index}: it runs from 0 to ${count - 1}`);
  };
}

function writeChecks(owner: FieldCells, guard: Guard): { value: Check; amount: Check } {
  const what = `state "${owner.name}"`;
  return {
    value(value) {
      guard.beforeChange(what);
      if (Number.isInteger(value) && value >= owner.min && value <= owner.max) return;
      throw new RangeError(`${what} cannot hold ${value}: it holds whole numbers from ${owner.min} to ${owner.max}`);
    },
    amount(amount) {
      guard.beforeChange(what);
      if (!Number.isInteger(amount)) throw new RangeError(`${what} holds whole numbers, and cannot add ${amount}`);
    },
  };
}

/** Shadows each named method of this one object with one that checks its arguments, so unchecked runs pay nothing. */
function guardMethods<Container extends object>(
  container: Container,
  checks: Partial<Record<keyof Container, Check[]>>,
): void {
  const methods = container as Record<string, Method>;
  for (const [name, [first, second, third]] of Object.entries(checks) as [string, (Check | undefined)[]][]) {
    const unchecked = methods[name];
    methods[name] = (a, b, c) => {
      first?.(a);
      second?.(b);
      third?.(c);
      return unchecked.call(container, a, b, c);
    };
  }
}

export function checkRegister(register: Register, guard: Guard): void {
  const { value, amount } = writeChecks(register, guard);
  guardMethods(register, { set: [value], add: [amount], fill: [value] });
}

export function checkTable(table: Table, guard: Guard): void {
  const { value, amount } = writeChecks(table, guard);
  const index = indexCheck(table, "entry", table.entries);
  guardMethods(table, { get: [index], set: [index, value], add: [index, amount], fill: [value] });
}

export function checkGrid(grid: Grid, guard: Guard): void {
  const { value, amount } = writeChecks(grid, guard);
  const set = indexCheck(grid, "set", grid.sets);
  const way = indexCheck(grid, "way", grid.ways);
  guardMethods(grid, {
    get: [set, way],
    set: [set, way, value],
    add: [set, way, amount],
    addToSet: [set, amount],
    fillSet: [set, value],
    fill: [value],
    find: [set],
    firstLargest: [set],
    firstSmallest: [set],
  });
}
