#ifndef CHAMPSIM_TS_LEVEL_H
#define CHAMPSIM_TS_LEVEL_H

#include "../shim/announcement.h"
#include "blocks.h"
#include "tag_checks.h"

namespace champsim_bridge {

/// What our module does with one of ChampSim's caches. It is chosen at start-up, so one build serves every run.
class Level {
 public:
  virtual ~Level() = default;
  /// A tag check. A miss has the number of ways for its way, and comes again each time it is retried.
  virtual void look_up(const Request& request, uint32_t way) = 0;
  virtual uint32_t victim(const Request& request) = 0;
  /// Called before the block is overwritten.
  virtual void fill(const Request& request, uint32_t way) = 0;
  /// An inclusive LLC has taken the line away.
  virtual void invalidate(const Request& line, uint32_t way) = 0;
  virtual void finish() {}
};

inline Geometry geometry_of(const CACHE& cache) {
  return {cache.NUM_SET, cache.NUM_WAY, 1u << champsim::to_underlying(cache.OFFSET_BITS)};
}

/// A run under a rule of inclusion counts only with this line: src/engines/champsim/measure.ts looks for it.
inline void report_audits(uint64_t audits) {
  printf("\nchampsim-ts-audit passed %llu times\n", static_cast<unsigned long long>(audits));
}

/// A cache that no TypeScript policy manages. It decides as ChampSim's LRU does, which ignores writeback hits.
class PlainLru : public Level {
 public:
  explicit PlainLru(const CACHE& cache) : ways_(cache.NUM_WAY), last_use_(cache.block.size()) {}

  void look_up(const Request& request, uint32_t way) override {
    if (way < ways_ && request.type != kWriteback) fill(request, way);
  }

  uint32_t victim(const Request& request) override {
    const uint64_t* set = &last_use_[size_t{request.set} * ways_];
    return static_cast<uint32_t>(std::min_element(set, set + ways_) - set);
  }

  void fill(const Request& request, uint32_t way) override {
    if (way < ways_) last_use_[size_t{request.set} * ways_ + way] = ++now_;
  }

  void invalidate(const Request& line, uint32_t way) override { last_use_[size_t{line.set} * ways_ + way] = 0; }

 private:
  uint32_t ways_;
  std::vector<uint64_t> last_use_;
  uint64_t now_ = 0;
};

/// A cache under a TypeScript policy.
class BridgedLevel : public Level {
 public:
  BridgedLevel(CACHE& host, uint32_t index)
      : cache(host),
        managed(Link::get(), index, geometry_of(host),
                kSeesMisses<> ? ManagedCache::kHostReportsMisses : ManagedCache::kMissesFromFills) {
    if (hides_physical_addresses(cache))
      fail(cache.NAME + " has \"virtual_prefetch\" set, which hides its physical addresses.");
    std::for_each(cache.block.begin(), cache.block.end(), hold_place);
  }

  void look_up(const Request& request, uint32_t way) override {
    settle_misses(request.clock.cycle);
    if (way < cache.NUM_WAY) {
      hit(request, way);
    } else if (kSeesMisses<>) {
      unsettled_misses_.push_back(request);
    }
  }

  uint32_t victim(const Request& request) override {
    settle_misses(request.clock.cycle);
    const uint32_t way = choose(request);
    if (way < cache.NUM_WAY) release_place(block(request.set, way));
    return way;
  }

  void fill(const Request& request, uint32_t way) override {
    settle_misses(request.clock.cycle);  // a line that an inclusive LLC keeps out comes with no question
    managed.fill(request, way);
  }

  void invalidate(const Request& line, uint32_t way) override {
    settle_misses(line.clock.cycle);
    managed.invalidate(line, way);
  }

  void finish() override { settle_misses(~uint64_t{0}); }

  CACHE::BLOCK& block(uint32_t set, uint32_t way) { return block_at(cache, set, way); }

  /// A miss that finds no room is retried every cycle. Only after its cycle does an MSHR show that it was accepted.
  void settle_misses(uint64_t cycle) {
    if (unsettled_misses_.empty() || unsettled_misses_.front().clock.cycle == cycle) return;
    for (const Request& request : unsettled_misses_) {
      const bool needs_no_room = request.type == kWriteback && !fetches_on_write(cache);
      if (needs_no_room || is_outstanding(cache, request.address)) miss(request);
    }
    unsettled_misses_.clear();
  }

  CACHE& cache;
  ManagedCache managed;

 private:
  virtual void hit(const Request& request, uint32_t way) { managed.hit(request, way); }
  virtual void miss(const Request& request) { managed.miss(request); }
  virtual uint32_t choose(const Request& request) { return managed.victim(request); }

  std::vector<Request> unsettled_misses_;
};

}  // namespace champsim_bridge

#endif
