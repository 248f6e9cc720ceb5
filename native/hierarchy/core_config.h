// The part of a machine (src/inputs/machines/machine.ts) that shapes one core's stream.
#pragma once

#include <cstdint>

namespace champsim_ts::hierarchy {

constexpr unsigned kLineBits = 6;
constexpr unsigned kPageBits = 12;
/// Between two ticks of a stream.
constexpr uint64_t kTickInstructions = 5000;

enum class PredictorKind { kBimodal, kGshare, kPerfect };
enum class Inclusion { kNonInclusive, kExclusiveLlc, kExclusive };
enum class Pages { kRandom, kSequential, kIdentity, kCrc2 };
enum class Walks { kCached, kFixed, kNone };

struct TableConfig {
  uint32_t sets, ways, latency;
};

struct PipelineConfig {
  uint32_t width, retire_width, rob, load_queue, store_queue;
  /// Instructions that may enter the window in a cycle, and that fetch may run ahead of it or of a missing line.
  uint32_t window_width, fetch_ahead;
  uint32_t drain_interval;  // the window empties after every so many instructions; 0 for never
  uint32_t registers;       // 0 if they never run out
  uint32_t front_end_depth, schedule_latency, execute_latency, load_overhead, store_overhead, mispredict_penalty;
  PredictorKind predictor;
  bool target_misses, stack_engine;
};

struct TranslationConfig {
  Pages pages;
  uint32_t seed;  // for Pages::kCrc2
  Walks walks;
  uint32_t walk_latency, fault_latency;
  TableConfig itlb, dtlb, stlb;
};

struct CachesConfig {
  TableConfig l1i, l1d, l2;
  Inclusion inclusion;
  bool lru_promotes_writebacks, lru_promotes_stores, prefetches_carry_pc;
};

}  // namespace champsim_ts::hierarchy
