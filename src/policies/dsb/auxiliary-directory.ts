// DSB's section 5: partial tags for the sampled sets, managed by one variant as if it ran the cache.
import type { Access, Context } from "champsim-ts";
import { BYPASSED, bypassTracker, TAG_BITS } from "./bypass-tracker.js";
import { segmentedLru } from "./segmented-lru.js";
import type { Variant } from "./variant.js";

const VALID = 1 << TAG_BITS;

/** Returns a function that plays an access into a row, and says whether it hit. */
export function auxiliaryDirectory(
  context: Context,
  name: string,
  rows: number,
  variant: Variant,
): (access: Access, row: number) => boolean {
  const { state, cache, random } = context;
  const tags = state.grid(`${name}tagAndValid`, rows, cache.ways, { bits: TAG_BITS + 1 });
  const slru = segmentedLru(context, name, rows);
  const tracker = variant.bypasses ? bypassTracker(context, name, rows) : undefined;

  return (access, row) => {
    const tag = access.address.bits(cache.offsetBits + cache.setBits, TAG_BITS) | VALID;
    let way = tags.find(row, tag);
    if (way >= 0) {
      if (access.isWriteback) return true;
      slru.onHit(row, way);
      tracker?.onHit(access, row, way, variant);
      return true;
    }
    way = tags.find(row, 0);
    if (way < 0) {
      way = slru.victim(row, -1);
      const bypasses = !access.isWriteback && variant.bypassesOn(random.next());
      tracker?.onMiss(access, row, way, bypasses ? BYPASSED : tags.get(row, way) - VALID, variant);
      if (bypasses) return false;
    }
    tags.set(row, way, tag);
    slru.onFill(row, way, variant);
    return false;
  };
}
