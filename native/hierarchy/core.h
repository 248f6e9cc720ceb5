// An out-of-order core as a flow of data, one pass and no cycle loop. It runs as if all that leaves the private caches
// were answered at once, and notes for each such request what it waits for and what waits for it. The replay adds the
// real delays: see docs/estimate.md.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "hierarchy/branch_predictor.h"
#include "hierarchy/entries.h"
#include "hierarchy/guide/recorded_prefetches.h"
#include "hierarchy/private_caches.h"
#include "hierarchy/request_log.h"
#include "hierarchy/translator.h"
#include "traces/records.h"

namespace champsim_ts::hierarchy {

class Core {
 public:
  /// `prefetches` may be null.
  Core(const PipelineConfig& pipeline, const CachesConfig& caches, const TranslationConfig& translation,
       RecordedPrefetches* prefetches);

  template <class Record>
  void run(const Record* records, size_t count);
  /// Ends the stream.
  void finish();
  std::vector<StreamRecord> take_records() { return log_.take(); }

 private:
  struct InFlight {
    int64_t dispatched, retired;
    Lineage fetched, result, overshadowed;
    Entries taken_before;
  };

  struct Store {
    uint64_t address, instruction;
    Readiness data;
  };

  /// The last instruction, if it was a branch: only the next one shows its target.
  struct Branch {
    traces::BranchKind kind = traces::BranchKind::kNone;
    uint64_t pc;
    bool taken;
    Readiness resolved;
  };

  template <class Record>
  void execute(const Record& record);
  void follow_branch(uint64_t target);
  void fetch(uint64_t pc);
  void dispatch();
  void set_headroom();
  Readiness load(uint64_t address, uint64_t pc, Readiness ready);
  void store(uint64_t address, uint64_t pc, const Readiness& data);
  void issue(const RecordedPrefetch& prefetch, const Readiness& start);
  auto issuer(const Readiness& start) {
    return [this, &start](const RecordedPrefetch& prefetch) { issue(prefetch, start); };
  }
  InFlight& in_flight(uint64_t index) { return window_[index & window_mask_]; }
  InFlight& back(uint64_t distance) { return in_flight(index_ - distance); }
  Store& last_store(uint64_t address) { return stores_[(address >> 2 ^ address >> 12) % stores_.size()]; }

  PipelineConfig config_;
  RequestLog log_;
  PrivateCaches caches_;
  Translator translator_;
  BranchPredictor predictor_;
  RecordedPrefetches* prefetches_;

  uint64_t index_ = 0, retired_ = 0, next_drain_ = 0, next_tick_ = kTickInstructions;
  int64_t fetch_cycle_ = 0, dispatch_cycle_ = 0, scheduled_ = 0, retire_cycle_ = 0;
  uint32_t fetched_in_cycle_ = 0;
  uint64_t fetch_block_ = ~uint64_t{0};
  Readiness decoded_, last_store_;
  Branch branch_{};
  std::array<Readiness, 256> registers_{};
  std::array<bool, 256> register_seen_{true};
  uint32_t registers_seen_ = 0;
  std::vector<InFlight> window_;
  uint64_t window_mask_;
  Entries taken_ = 0;
  Entries headroom_ = 0;
  std::array<Store, 1024> stores_{};
};

}  // namespace champsim_ts::hierarchy
