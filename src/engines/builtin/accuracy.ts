/**
 * The mean error of an estimated speed-up over LRU on the held-out traces, rounded up: see docs/builtin-engine.md, and
 * bench/studies/calibration.ts to measure it again. A smaller difference is too close to call.
 */
export const SPEEDUP_ERROR = 0.015;
