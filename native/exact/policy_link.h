#pragma once

#include <utility>
#include <vector>

#include "exact/simulation.h"
#include "shim/managed_cache.h"

namespace champsim_ts::exact {

/// Puts a cache under a policy in JavaScript, which gets the events that the bridge would give it, in the same order.
class PolicyLink : public Replacement {
 public:
  PolicyLink(champsim_bridge::EventQueue& queue, uint32_t id, const Cache& cache, const Simulation& simulation)
      : simulation_(simulation),
        offset_bits_(cache.spec().offset_bits),
        serves_fetches_(cache.serves_fetches()),
        managed_(queue, id, {cache.spec().sets, cache.spec().ways, 1u << offset_bits_},
                 champsim_bridge::ManagedCache::kHostReportsMisses) {}

  void hit(const Request& request, uint32_t set, uint32_t way, Cycle now) override {
    post_misses_before(now);
    managed_.hit(describe(request, set, now), way);
  }

  void before_miss(Cycle now) override { post_misses_before(now); }

  void miss(const Request& request, uint32_t set, Cycle now) override {
    misses_.push_back(describe(request, set, now));
  }

  uint32_t victim(const Request& request, uint32_t set, Cycle now) override {
    post_misses_before(now);
    answer_ = managed_.victim(describe(request, set, now));
    return answer_ & champsim_bridge::kWayMask;
  }

  uint32_t note_recall(bool had_copies, bool is_dirty) override {
    victim_flags_ |= (had_copies ? champsim_bridge::kHadCopies : 0) | (is_dirty ? champsim_bridge::kDirty : 0);
    return (answer_ >> champsim_bridge::kEarlyVictimShift) - 1;
  }

  void invalidate(const Request& line, uint32_t set, uint32_t way, Cycle now) override {
    post_misses_before(now);
    managed_.invalidate(describe(line, set, now), way);
  }

  void fill(const Request& request, uint32_t set, uint32_t way, Cycle now) override {
    post_misses_before(now);  // a line that an inclusive LLC bars comes with no question
    managed_.fill(describe(request, set, now), way, std::exchange(victim_flags_, 0));
  }

  void finish() override { post_misses_before(kNever); }

 protected:
  champsim_bridge::ManagedCache& managed() { return managed_; }
  virtual void post_miss(const champsim_bridge::Request& event) { managed_.miss(event); }

  champsim_bridge::Request describe(const Request& request, uint32_t set, Cycle now) const {
    const Core& core = *simulation_.cores()[request.core];
    return {request.core,
            set,
            static_cast<uint32_t>(request.type),
            request.ip,
            request.address >> offset_bits_ << offset_bits_,
            {now, core.retired(), core.is_measured()},
            serves_fetches_ || request.has(Request::kFromL1I),
            static_cast<uint8_t>(request.metadata)};
  }

  /// The bridge learns of a miss only when its cache next calls it in a later cycle.
  void post_misses_before(Cycle now) {
    if (misses_.empty() || misses_.front().clock.cycle == now) return;
    for (const champsim_bridge::Request& miss : misses_) post_miss(miss);
    misses_.clear();
  }

 private:
  const Simulation& simulation_;
  unsigned offset_bits_;
  bool serves_fetches_;
  uint32_t answer_ = 0;
  uint8_t victim_flags_ = 0;  // for the fill under way
  champsim_bridge::ManagedCache managed_;
  std::vector<champsim_bridge::Request> misses_;
};

}  // namespace champsim_ts::exact
