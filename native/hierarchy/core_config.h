// The part of a machine (src/machines/machine.ts) that shapes one core's stream.
#pragma once

#include <cstdint>

namespace champsim_ts::hierarchy {

constexpr unsigned kLineBits = 6;
constexpr unsigned kPageBits = 12;
constexpr unsigned kPageLineBits = kPageBits - kLineBits;

enum class PrefetcherKind { kNone, kNextLine, kIpStride, kStream, kVldp };
enum class PredictorKind { kBimodal, kGshare, kPerfect };
enum class Inclusion { kNonInclusive, kExclusiveLlc, kExclusive };
enum class Pages { kRandom, kSequential, kIdentity };
enum class Walks { kCached, kFixed, kNone };

struct TableConfig {
  uint32_t sets, ways, latency;
};

struct CacheConfig : TableConfig {
  PrefetcherKind prefetcher;
};

struct PipelineConfig {
  uint32_t width, retire_width, rob, load_queue, store_queue;
  uint32_t registers;  // 0 if they never run out
  uint32_t front_end_depth, execute_latency, load_overhead, store_overhead, mispredict_penalty;
  PredictorKind predictor;
  bool target_misses, stack_engine;
};

struct TranslationConfig {
  Pages pages;
  Walks walks;
  uint32_t walk_latency, fault_latency;
  TableConfig itlb, dtlb, stlb;
};

struct CoreConfig {
  PipelineConfig pipeline;
  CacheConfig l1i, l1d, l2;
  Inclusion inclusion;
  bool lru_promotes_writebacks, lru_promotes_stores, prefetches_carry_pc;
  TranslationConfig translation;
};

}  // namespace champsim_ts::hierarchy
