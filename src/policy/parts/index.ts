export { hash } from "./hash.js";
export { NextUses } from "./next-uses.js";
export { RecencyStack } from "./recency-stack.js";
export { type Rrip, rrip } from "./rrip.js";
