// An out-of-order core as a flow of data, one pass and no cycle loop. It runs as if all that leaves the private caches
// were answered at once, and notes for each such request what it waits for and what waits for it. The replay adds the
// real delays: see docs/builtin-engine.md.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "hierarchy/branch_predictor.h"
#include "hierarchy/private_caches.h"
#include "hierarchy/request_log.h"
#include "hierarchy/translator.h"
#include "traces/records.h"

namespace champsim_ts::hierarchy {

class Core {
 public:
  explicit Core(const CoreConfig& config);

  template <class Record>
  void run(const Record* records, size_t count);
  /// Ends the stream.
  void finish();
  std::vector<StreamRecord> take_records() { return log_.take(); }
  uint64_t instructions() const { return index_; }

 private:
  /// More than any window that the machine's schema allows.
  static constexpr uint64_t kRing = 2048;
  /// Instructions that fetch may run ahead of a line that has not arrived, or of dispatch.
  static constexpr uint64_t kFetchAhead = 64;
  static constexpr uint64_t kTickInstructions = 5000;

  struct InFlight {
    int64_t dispatched, retired;
    Lineage fetched, result, overshadowed;
  };

  /// A queue or register file: it remembers which instruction took each entry.
  struct Resource {
    std::array<uint64_t, kRing> owners{};
    uint64_t taken = kRing;

    /// Takes `count` of `size` entries, and returns how many instructions must have retired first.
    uint64_t take(uint64_t instruction, unsigned count, unsigned size) {
      for (unsigned entry = 0; entry < 4; ++entry) owners[(taken + entry) % kRing] = instruction + 1;
      taken += count;
      return std::min(owners[(taken - 1 - size) % kRing], instruction);
    }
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
  void dispatch(uint64_t must_retire);
  Readiness load(uint64_t address, uint64_t pc, Readiness ready);
  void store(uint64_t address, uint64_t pc, const Readiness& data);
  void tick();
  InFlight& back(uint64_t distance) { return window_[(index_ - distance) % kRing]; }
  Store& last_store(uint64_t address) { return stores_[(address >> 2 ^ address >> 12) % stores_.size()]; }

  PipelineConfig config_;
  RequestLog log_;
  PrivateCaches caches_;
  Translator translator_;
  BranchPredictor predictor_;

  uint64_t index_ = 0, retired_ = 0, next_tick_ = kTickInstructions;
  int64_t fetch_cycle_ = 0, dispatch_cycle_ = 0, retire_cycle_ = 0;
  uint32_t fetched_in_cycle_ = 0;
  uint64_t fetch_block_ = ~uint64_t{0};
  Readiness decoded_, last_store_;
  Branch branch_{};
  std::array<Readiness, 256> registers_{};
  std::array<bool, 256> register_seen_{true};
  uint32_t registers_seen_ = 0;
  std::array<InFlight, kRing> window_{};
  Resource load_queue_, store_queue_, register_file_;
  std::array<Store, 1024> stores_{};
};

}  // namespace champsim_ts::hierarchy
