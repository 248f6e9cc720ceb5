/** A user's policy file with `hooks` on its sixth line, and a 2-bit field `age` for each line. */
export const policySource = (hooks: string) => `import { definePolicy } from "champsim-ts";
export default definePolicy({
  name: "mine",
  create({ state }) {
    const age = state.perLine("age", { bits: 2 });
    return { ${hooks} };
  },
});
`;

/** A text stream that loads `blocks` consecutive blocks `rounds` times, then writes one new block back. */
export function cyclicRows(blocks: number, rounds: number) {
  const address = (block: number) => `0x${(0x100000 + 64 * block).toString(16)}`;
  const loads = Array.from({ length: blocks * rounds }, (_, index) => `0x400100,${address(index % blocks)},load\n`);
  return `${loads.join("")}0x0,${address(blocks)},writeback\n`;
}
