import { SetDuel } from "champsim-ts";
import { expect, test } from "vitest";
import { contextFor } from "../../support/policy-context.js";

const leadersOf = (duel: SetDuel, sets: number, side: number, index = 0) =>
  Array.from({ length: sets }, (_, set) => set).filter((set) => duel.leaderSide(set, index) === side);

test("16 sets have the leaders of the DIP paper's figure 10", () => {
  const duel = new SetDuel(contextFor({ sets: 16, ways: 4 }));
  expect([leadersOf(duel, 16, 0), leadersOf(duel, 16, 1)]).toEqual([
    [0, 5, 10, 15],
    [3, 6, 9, 12],
  ]);
});

test("1,024 sets lead at every 33rd from 0, and every 31st from 31, as in the paper", () => {
  const duel = new SetDuel(contextFor({ sets: 1024, ways: 16 }));
  expect(leadersOf(duel, 1024, 0)).toEqual(Array.from({ length: 32 }, (_, index) => 33 * index));
  expect(leadersOf(duel, 1024, 1)).toEqual(Array.from({ length: 32 }, (_, index) => 31 * (index + 1)));
});

test("each of several duels has leaders of its own, and moves only its own selector", () => {
  const duel = new SetDuel(contextFor({ sets: 1024, ways: 16 }), { duels: 3 });
  const all = [0, 1, 2].flatMap((index) => [0, 1].flatMap((side) => leadersOf(duel, 1024, side, index)));
  expect(new Set(all).size).toBe(3 * 2 * 32);
  const [leader] = leadersOf(duel, 1024, 0, 1);
  duel.miss(leader);
  expect([0, 1, 2].map((index) => duel.winner(index))).toEqual([0, 1, 0]);
  expect([duel.duelOf(leader), duel.side(leader, 1)]).toEqual([1, 0]);
});

test("it warns when a full cache's worth of misses never reached one side's leaders", () => {
  const context = contextFor({ sets: 16, ways: 1 });
  const duel = new SetDuel(context);
  for (let count = 0; count < 20; count++) for (const set of [0, 1]) duel.miss(set);
  expect(context.log.publish().warnings).toEqual([expect.stringContaining("compared nothing")]);
  duel.miss(3);
  expect(context.log.publish().warnings).toEqual([]);
});
