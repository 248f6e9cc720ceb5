#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <memory>
#include <queue>
#include <vector>

#include "hierarchy/core_config.h"
#include "hierarchy/lru_table.h"
#include "hierarchy/prefetchers.h"
#include "hierarchy/scout/issued_prefetch.h"
#include "hierarchy/scout/ring.h"

namespace champsim_ts::hierarchy {

/// An L1D, an L2 and an LRU LLC with their queues and MSHRs, cycle by cycle. A cache serves its prefetch queue only
/// while its read queue is empty, and drops a prefetch that finds the queue full. With half of its MSHRs in use, the L2
/// prefetches into the LLC alone.
class QueuedCaches {
 public:
  /// A load: its instruction's number times `kOperands`, plus which of its loads it is. Its fetch comes last.
  using LoadId = uint64_t;
  static constexpr unsigned kOperands = IssuedPrefetch::kFetch + 1;
  /// An instruction's prefetches are settled once this many more have been dispatched.
  static constexpr uint64_t kLag = 2048;

  /// What the core learns from one cycle.
  struct Arrivals {
    std::vector<LoadId> loads;
    bool code = false;
  };

  explicit QueuedCaches(const CoreConfig& config);

  /// Each takes effect at `cycle`, or now if that has passed. A load with `halts` stops all but memory for so long.
  void load(LoadId id, uint64_t block, uint64_t pc, int64_t cycle, uint32_t halts);
  void store(uint64_t block, uint64_t pc, int64_t cycle);
  /// After a miss in the L1I.
  void fetch(uint64_t instruction, uint64_t block, uint64_t pc, int64_t cycle);
  bool takes_store() const { return stores_.size() < kL1Queue; }
  /// Memory goes on while the core and the caches stand still.
  void halt(uint32_t cycles) { halted_ += cycles; }

  /// Runs the next cycle in which anything happens. There must be one.
  const Arrivals& advance();
  int64_t now() const { return now_; }

  /// Nothing more is added to an instruction's list once it has been settled. Settle them in order.
  IssuedPrefetches& settle(uint64_t instruction) {
    settled_ = instruction + 1;
    return issued_[instruction % issued_.size()];
  }

 private:
  using Effect = IssuedPrefetch::Effect;
  enum Depth : uint8_t { kL1, kL2, kLlc, kDepths };
  static constexpr size_t kL1Queue = 64;
  static constexpr uint32_t kNone = UINT32_MAX;

  struct Packet {
    uint64_t block, pc;
    int64_t due;
    /// The load that it is, or that caused it.
    LoadId load;
    Kind kind;
    /// The highest level that it fills, and the level whose prefetcher sent it.
    Depth top, sender;
    /// Whether the L1I and the L1D wait for it, and whether a store does.
    bool is_code = false, is_data = false, dirties = false;
    /// The first of the loads that wait for it in the L1D, and its place in its instruction's `IssuedPrefetches`.
    uint32_t waiters = kNone, place = kNone;
  };

  struct Line {
    bool dirty = false, prefetched = false;
  };

  struct Fill {
    uint64_t block;
    int64_t due;
  };

  struct Level {
    Level(const CacheConfig& cache, const QueueConfig& queues, unsigned ports);
    LruTable<Line> lines;
    std::unique_ptr<Prefetcher> prefetcher;
    QueueConfig config;
    unsigned ports;
    Ring<Packet> reads, prefetches;
    std::vector<Packet> misses;
    Ring<Fill> fills;
  };

  struct ReadyLoad {
    int64_t cycle;
    LoadId id;
    uint64_t block, pc;
    uint32_t halts;
    bool operator>(const ReadyLoad& other) const { return cycle != other.cycle ? cycle > other.cycle : id > other.id; }
  };

  static bool is_full(const Level& level) { return level.prefetches.size() >= level.config.prefetches; }

  bool run_cycle();
  int64_t next_due() const;
  bool admit_loads();
  bool serve(Depth depth, Ring<Packet>& queue, unsigned ports);
  bool look_up(Depth depth, Packet& packet);
  void send_down(Depth depth, const Packet& packet);
  void enqueue(Depth depth, Ring<Packet>& queue, Packet packet);
  void merge(Depth depth, Packet& into, const Packet& packet);
  void train(Depth depth, const Packet& load, bool would_miss);
  void note_issue(Packet& packet, Effect effect);
  IssuedPrefetch* issue_of(const Packet& packet);
  void answer(Depth depth, const Packet& packet);
  bool fill(Depth depth);
  void install(Depth depth, uint64_t block, const Line& line);
  int64_t book_bus(int64_t earliest);

  std::array<Level, kDepths> levels_;
  MemoryConfig memory_;
  bool promotes_writebacks_, promotes_stores_, prefetches_carry_pc_;

  std::priority_queue<ReadyLoad, std::vector<ReadyLoad>, std::greater<>> ready_loads_;
  Ring<Packet> stores_;
  /// In memory's time, which is ahead by `halted_`.
  Ring<Fill> from_memory_;
  int64_t now_ = 0, halted_ = 0, bus_free_ = 0;

  /// For each load in flight: its id, and the next in its list of waiters.
  struct Waiter {
    LoadId id;
    uint32_t next;
  };
  std::vector<Waiter> waiters_;
  std::vector<IssuedPrefetches> issued_;
  uint64_t settled_ = 0;
  Arrivals arrivals_;
};

}  // namespace champsim_ts::hierarchy
