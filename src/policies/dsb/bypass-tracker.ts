// DSB's section 4: each set follows one pair of competitors for a way, and sees which is needed first.
import { type Access, bitsFor, type Context } from "champsim-ts";
import type { Variant } from "./variant.js";

export const TAG_BITS = 16;
export const BYPASSED = -1;

export interface BypassTracker {
  onHit(access: Access, row: number, way: number, variant: Variant): void;
  /** A miss to a full set, whose victim candidate was `way`. `evictedTag` is `BYPASSED` if that line stayed. */
  onMiss(access: Access, row: number, way: number, evictedTag: number, variant: Variant): void;
}

export function bypassTracker({ state, cache, random }: Context, name: string, rows: number): BypassTracker {
  const valid = state.table(`${name}competitorValid`, rows, { bits: 1 });
  const isVirtual = state.table(`${name}virtualBypass`, rows, { bits: 1 });
  /** The one of the pair that is in the cache, and the one that is not. */
  const competitorWay = state.table(`${name}competitorWay`, rows, { bits: bitsFor(cache.ways) });
  const competitorTag = state.table(`${name}competitorTag`, rows, { bits: TAG_BITS });
  const tagOf = ({ address }: Access): number => address.bits(cache.offsetBits + cache.setBits, TAG_BITS);

  function judge(access: Access, row: number, hitWay: number, variant: Variant): void {
    const residentFirst = hitWay === competitorWay.get(row);
    if (!residentFirst && tagOf(access) !== competitorTag.get(row)) return;
    // A bypass is effective if the old line is needed first: the resident one, unless the bypass was only virtual.
    variant.learn(residentFirst !== (isVirtual.get(row) === 1));
    valid.set(row, 0);
  }

  return {
    onHit(access, row, way, variant) {
      if (variant.bypasses && access.isDemand && valid.get(row) === 1) judge(access, row, way, variant);
    },
    onMiss(access, row, way, evictedTag, variant) {
      const bypassed = evictedTag === BYPASSED;
      if (valid.get(row) === 1) {
        if (variant.bypasses && access.isDemand) judge(access, row, -1, variant);
        if (way === competitorWay.get(row) && (access.isDemand || !bypassed)) valid.set(row, 0);
      } else if (bypassed || (variant.bypasses && !access.isWriteback && random.below(variant.virtualOneIn) === 0)) {
        valid.set(row, 1);
        isVirtual.set(row, bypassed ? 0 : 1);
        competitorWay.set(row, way);
        competitorTag.set(row, bypassed ? tagOf(access) : evictedTag);
      }
    },
  };
}
