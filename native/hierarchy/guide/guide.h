// What is prefetched depends on timing, and so does the order in which pages get their frames. A pass in program order
// knows neither. So the exact engine runs just ahead of that pass, with LRU in the LLC, and tells it.
#pragma once

#include <array>
#include <deque>
#include <string>

#include "exact/simulation.h"
#include "hierarchy/guide/recorded_prefetches.h"

namespace champsim_ts::hierarchy {

class Guide {
 public:
  /// A guide to the pages alone stops at the end of its warm-up.
  enum class Scope { kPages, kL1Prefetches, kAllPrefetches };

  /// The machine has one core. Throws as a Simulation does.
  Guide(const exact::Machine& machine, const std::string& trace, uint64_t warmup, Scope scope);

  /// Runs until the prefetches of all instructions before this one are known.
  void run_past(uint64_t instruction);

  exact::Simulation& simulation() { return simulation_; }
  exact::PageTables& tables() { return simulation_.tables(); }
  /// Null in a guide to the pages.
  RecordedPrefetches* prefetches() { return taps_.empty() ? nullptr : &prefetches_; }

 private:
  /// The access of the core from which a request stems, as in a RecordedPrefetch.
  struct Cause {
    uint64_t pc, address, earliest, latest;
    /// The request's own addresses. The virtual one is 0 where it is not known.
    uint64_t virtual_address, physical;
    bool keeps_page;
  };

  /// Watches one cache.
  class Tap : public exact::PrefetchObserver {
   public:
    Tap(Guide& guide, Site site, const exact::CacheSpec& spec) : guide_(guide), site_(site), spec_(spec) {}

    void train(const exact::Request& request) override;
    void queue(uint64_t address) override { queued_.push_back({address, cause_}); }
    void settle(const exact::Request& prefetch, Outcome outcome) override;
    void take_over(const exact::Request& demand) override;

   private:
    struct Queued {
      uint64_t address;
      Cause cause;
    };

    Guide& guide_;
    Site site_;
    const exact::CacheSpec& spec_;
    Cause cause_{};
    std::deque<Queued> queued_;
  };

  Cause& cause_of_prefetch(uint64_t address) { return sent_[(address >> kLineBits) * 0x9e3779b97f4a7c15 >> 54]; }
  uint64_t retired() const;

  exact::Simulation simulation_;
  /// The instructions that the core can hold, from fetch to retirement.
  uint64_t window_ = 0;
  uint64_t end_;
  std::deque<Tap> taps_;
  /// Of the prefetches that were lately sent down, by a hash of the line. They train the levels below.
  std::array<Cause, 1024> sent_{};
  RecordedPrefetches prefetches_;
};

}  // namespace champsim_ts::hierarchy
