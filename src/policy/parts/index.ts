export { hash } from "./hash.js";
export { NextUses } from "./next-uses.js";
export { RecencyStack } from "./recency-stack.js";
export { type Rrip, rrip } from "./rrip.js";
export { SampledSets } from "./sampled-sets.js";
export { SetDuel, type SetDuelOptions } from "./set-duel.js";
export { TreePlru } from "./tree-plru.js";
