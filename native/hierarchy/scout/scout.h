// Which prefetches are sent depends on the state of the queues, which a pass in program order cannot know. So a scout
// runs ahead of the core, in the order of time, with LRU in the LLC. It passes on the prefetches that were sent.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "hierarchy/branch_predictor.h"
#include "hierarchy/page_map.h"
#include "hierarchy/scout/queued_caches.h"
#include "traces/records.h"

namespace champsim_ts::hierarchy {

/// An instruction's time is worked out as soon as its inputs' are known, and the caches run only when the next
/// instruction has to wait for them.
class Scout {
 public:
  /// The larger of the layouts holds both.
  using Record = traces::CloudSuiteRecord;

  explicit Scout(const CoreConfig& config);

  /// Calls `follow(record, prefetches)` for an earlier instruction, once its prefetches are settled.
  template <class Follow>
  void run(const Record& record, Follow follow) {
    if (dispatched_ - followed_ == QueuedCaches::kLag) pass_on(follow);
    dispatch(record);
  }

  /// The same for all that remain.
  template <class Follow>
  void finish(Follow follow) {
    while (retired_ < dispatched_) wait();
    while (followed_ < dispatched_) pass_on(follow);
  }

 private:
  static constexpr uint64_t kNobody = UINT64_MAX;

  struct Instruction {
    Record record;  // with physical addresses
    /// The latest of the times that are known so far; once `is_done`, when its result is ready.
    int64_t time, dispatched, retired;
    /// The inputs, and then the loads, whose times are not known yet.
    unsigned unknown;
    /// A bit for each load that takes its value from a store.
    unsigned forwarded;
    uint32_t halts;
    bool has_started, is_done;
    std::vector<uint64_t> dependants;
  };

  template <class Follow>
  void pass_on(Follow follow) {
    IssuedPrefetches& prefetches = caches_.settle(followed_);
    follow(records_[followed_++ % records_.size()], prefetches);
    prefetches.clear();
  }

  void dispatch(const Record& record);
  int64_t fetch(const Record& record);
  void translate(uint64_t& address, Instruction& instruction);
  void depend(uint64_t consumer, uint64_t producer);
  void resolve(uint64_t number);
  void start_loads(uint64_t number);
  void retire();
  void wait();
  Instruction& at(uint64_t number) { return window_[number % QueuedCaches::kLag]; }

  PipelineConfig config_;
  uint32_t walk_halts_;
  QueuedCaches caches_;
  BranchPredictor predictor_;
  PageMap pages_;
  LruTable<uint64_t> tlb_;
  LruTable<bool> l1i_;

  std::vector<Record> records_;
  std::vector<Instruction> window_;
  uint64_t dispatched_ = 0, retired_ = 0, followed_ = 0;
  std::array<uint64_t, 256> writers_;
  std::array<uint64_t, 1024> storers_;
  std::vector<uint64_t> resolvable_;

  int64_t fetch_cycle_ = 0, scheduled_ = 0;
  uint32_t fetched_in_cycle_ = 0;
  uint64_t fetch_block_ = ~uint64_t{0};
  bool awaits_code_ = false;
};

}  // namespace champsim_ts::hierarchy
