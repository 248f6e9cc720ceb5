/** What a feature reads. `pcN` is the PC of the core's Nth previous access, and `pc0` its current one. */
export type Source = `pc${number}` | "block" | "offset" | "burst" | "insertion" | "lastMiss" | "bias";

export interface Feature {
  readonly source: Source;
  /** The feature learns of a cache with this many ways: a sampled block that sinks so deep is dead to it. */
  readonly ways: number;
  /** The first bit read. Default 0. */
  readonly from?: number;
  /** Default: as many as the source and an index have. */
  readonly bits?: number;
  /** What else goes into the index. */
  readonly xor?: "pc" | "prefetch" | "both";
}

export interface Tuning {
  readonly features: readonly Feature[];
  readonly base: "mdpp" | "rrip";
  /** Set dueling chooses between these two confidences from which a block bypasses. */
  readonly bypassFrom: readonly [number, number];
  /** Rising confidences, each with where a block goes from there up: 0 is the safest place, 1 the next victim's. */
  readonly placement: readonly (readonly [confidence: number, depth: number])[];
  /** Above this confidence a line is not moved. */
  readonly promoteUpTo: number;
  /** The confidence from which a sampled block counts as predicted dead. */
  readonly deadFrom: number;
  /** A right prediction still trains if its confidence lies between these. */
  readonly trainBetween: readonly [number, number];
  /** For each 2048 sets of the cache. */
  readonly samplerSets: number;
}

export const LEAST_CONFIDENCE = -256;
export const MOST_CONFIDENCE = 255;

const oneCore = {
  base: "mdpp",
  placement: [
    [LEAST_CONFIDENCE, 0],
    [35, 12 / 15],
    [44, 1],
  ],
  deadFrom: 128,
  trainBetween: [-135, 109],
  samplerSets: 80,
} as const;

const fourCores = { base: "rrip", promoteUpTo: MOST_CONFIDENCE, deadFrom: 0, trainBetween: [0, 0] } as const;

/** The result of the authors' search for each CRC2 configuration, with every bit range cut to the bits that count. */
export const TUNINGS: Record<1 | 2 | 3 | 4, Tuning> = {
  1: {
    ...oneCore,
    bypassFrom: [56, 256],
    promoteUpTo: 82,
    features: [
      { source: "pc0", ways: 17, from: 6, xor: "pc" },
      { source: "pc0", ways: 17, from: 6, xor: "pc" },
      { source: "pc5", ways: 16, from: 8 },
      { source: "pc10", ways: 10, from: 1 },
      { source: "pc11", ways: 7, from: 14 },
      { source: "pc14", ways: 17, from: 6, xor: "pc" },
      { source: "pc16", ways: 16, from: 3, xor: "pc" },
      { source: "offset", ways: 10, xor: "pc" },
      { source: "offset", ways: 15, from: 1, xor: "pc" },
      { source: "insertion", ways: 8, xor: "pc" },
      { source: "insertion", ways: 16 },
      { source: "insertion", ways: 16, xor: "pc" },
      { source: "insertion", ways: 17, xor: "pc" },
      { source: "burst", ways: 6 },
      { source: "lastMiss", ways: 9 },
      { source: "bias", ways: 16 },
    ],
  },
  2: {
    ...oneCore,
    bypassFrom: [42, 48],
    promoteUpTo: 178,
    features: [
      { source: "pc0", ways: 6, from: 5, xor: "both" },
      { source: "pc0", ways: 17, from: 6, xor: "pc" },
      { source: "pc2", ways: 6, from: 4, bits: 7, xor: "prefetch" },
      { source: "pc4", ways: 6, from: 5, xor: "pc" },
      { source: "block", ways: 11, from: 8 },
      { source: "block", ways: 16, from: 8 },
      { source: "block", ways: 17, from: 1, xor: "prefetch" },
      { source: "offset", ways: 8, from: 1, xor: "prefetch" },
      { source: "offset", ways: 14, xor: "prefetch" },
      { source: "insertion", ways: 6, xor: "pc" },
      { source: "insertion", ways: 15 },
      { source: "insertion", ways: 16, xor: "pc" },
      { source: "burst", ways: 8, xor: "prefetch" },
      { source: "lastMiss", ways: 15, xor: "prefetch" },
      { source: "bias", ways: 13, xor: "prefetch" },
      { source: "bias", ways: 17, xor: "both" },
    ],
  },
  3: {
    ...fourCores,
    bypassFrom: [27, 229],
    placement: [
      [LEAST_CONFIDENCE, 2 / 3],
      [-230, 1 / 3],
      [12, 2 / 3],
      [22, 1],
    ],
    samplerSets: 308 / 4,
    features: [
      { source: "pc0", ways: 12, from: 9, xor: "prefetch" },
      { source: "pc0", ways: 12, from: 10, xor: "pc" },
      { source: "pc0", ways: 14, from: 5, xor: "pc" },
      { source: "pc2", ways: 12, from: 5, xor: "prefetch" },
      { source: "pc5", ways: 10, from: 3, xor: "pc" },
      { source: "pc9", ways: 16, from: 9, xor: "pc" },
      { source: "pc12", ways: 6, from: 9, xor: "pc" },
      { source: "pc13", ways: 10, from: 1, xor: "both" },
      { source: "block", ways: 2, from: 24, xor: "pc" },
      { source: "block", ways: 8, from: 4, xor: "prefetch" },
      { source: "block", ways: 8, from: 10, xor: "pc" },
      { source: "offset", ways: 14, from: 1, bits: 3, xor: "both" },
      { source: "insertion", ways: 8, xor: "prefetch" },
      { source: "lastMiss", ways: 7, xor: "pc" },
      { source: "bias", ways: 1 },
      { source: "bias", ways: 13, xor: "prefetch" },
    ],
  },
  4: {
    ...fourCores,
    bypassFrom: [100, 154],
    placement: [
      [LEAST_CONFIDENCE, 2 / 3],
      [-111, 0],
      [-110, 2 / 3],
      [20, 1],
    ],
    samplerSets: 337 / 4,
    features: [
      { source: "pc0", ways: 11, from: 7, xor: "prefetch" },
      { source: "pc5", ways: 17, from: 1 },
      { source: "pc10", ways: 14, from: 3, xor: "prefetch" },
      { source: "pc14", ways: 8, from: 6, bits: 2, xor: "both" },
      { source: "block", ways: 9, from: 2, xor: "prefetch" },
      { source: "block", ways: 15, from: 4, xor: "prefetch" },
      { source: "block", ways: 16, from: 3, xor: "prefetch" },
      { source: "offset", ways: 10, xor: "pc" },
      { source: "offset", ways: 11, from: 2, bits: 3 },
      { source: "offset", ways: 15, xor: "both" },
      { source: "insertion", ways: 6 },
      { source: "insertion", ways: 10, xor: "prefetch" },
      { source: "burst", ways: 16, xor: "prefetch" },
      { source: "lastMiss", ways: 9 },
      { source: "bias", ways: 8, xor: "prefetch" },
      { source: "bias", ways: 13, xor: "both" },
    ],
  },
};
