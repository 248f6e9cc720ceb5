// What our module does to ChampSim's blocks and fills from outside, since its hooks can only name a way.
#ifndef CHAMPSIM_TS_BLOCKS_H
#define CHAMPSIM_TS_BLOCKS_H

#include "members.h"

namespace champsim_bridge {

inline CACHE::BLOCK& block_at(CACHE& cache, uint32_t set, uint32_t way) {
  return cache.block[size_t{set} * cache.NUM_WAY + way];
}

/// ChampSim fills an invalid way without asking, so an empty way stays valid.
inline void hold_place(CACHE::BLOCK& block) {
  block = {};
  block.valid = true;
  block.address = champsim::address{kPlaceholderAddress};
}

inline bool is_occupied(const CACHE::BLOCK& block) {
  return block.valid && block.address != champsim::address{kPlaceholderAddress};
}

/// Call it on a victim. Otherwise the prefetcher would hear of the placeholder's eviction.
inline void release_place(CACHE::BLOCK& block) {
  if (!is_occupied(block)) block = {};
}

inline uint32_t set_of(const CACHE& cache, uint64_t line) {
  return static_cast<uint32_t>((line >> champsim::to_underlying(cache.OFFSET_BITS)) % cache.NUM_SET);
}

/// The first way from `way` on that holds the line, or the number of ways.
inline uint32_t find_way(CACHE& cache, uint64_t line, uint32_t way = 0) {
  const CACHE::BLOCK* const set = &block_at(cache, set_of(cache, line), 0);
  while (way < cache.NUM_WAY && !(is_occupied(set[way]) && line_of(cache, set[way].address) == line)) ++way;
  return way;
}

// Templates, so that a fork without these queues still compiles.

/// The way by which a write bypasses. ChampSim asserts that none does, but looks at the type only after it has asked.
template <class Cache>
uint32_t drop_write(Cache& cache, uint64_t line) {
  if constexpr (kCanMoveBlocks<Cache>) {
    const auto retype = [&](auto& fills) {
      for (auto& fill : fills) {
        if (fill.type != access_type::WRITE || line_of(cache, fill.address) != line) continue;
        fill.type = access_type::LOAD;
        return true;
      }
      return false;
    };
    if (!retype(pending_fills(cache))) retype(cache.MSHR);
  }
  return cache.NUM_WAY;
}

/// False if the queue below is full.
template <class Cache>
bool write_below(Cache& cache, const Request& request) {
  if constexpr (kCanMoveBlocks<Cache>) {
    std::decay_t<decltype(write_queue(cache).back())> write;
    write.cpu = request.core;
    write.address = champsim::address{request.address};
    write.type = access_type::WRITE;
    write.response_requested = false;
    return cache.lower_level->add_wq(write);
  }
  return false;
}

/// Sees what a cache writes to the level below, in ChampSim's own queue, between a victim's choice and the fill.
template <class Cache = CACHE>
class WriteWatch {
 public:
  explicit WriteWatch(Cache& cache) : cache_(cache) {}

  void start() {
    if constexpr (kCanMoveBlocks<Cache>) queued_ = write_queue(cache_).size();
  }

  /// The line that was written, or kPlaceholderAddress.
  uint64_t written() const {
    if constexpr (kCanMoveBlocks<Cache>) {
      if (write_queue(cache_).size() > queued_) return line_of(cache_, write_queue(cache_).back().address);
    }
    return kPlaceholderAddress;
  }

 private:
  Cache& cache_;
  size_t queued_ = 0;
};

}  // namespace champsim_bridge

#endif
