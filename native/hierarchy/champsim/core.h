// ChampSim 2026-04's core as a flow of data: the rules of docs/exact-model.md, in one pass and with no cycle loop. Like
// hierarchy/core.h, it runs as if all that leaves the private caches were answered at once. An instruction's place in
// the schedule is the cycle in which it is renamed, since the registers run out before the ROB does.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <vector>

#include "exact/core/direction_predictor.h"
#include "exact/core/target_predictor.h"
#include "hierarchy/champsim/load_race.h"
#include "hierarchy/champsim/ports.h"
#include "hierarchy/champsim/translator.h"
#include "hierarchy/champsim/warm_up_clock.h"
#include "hierarchy/entries.h"
#include "hierarchy/guide/guide.h"
#include "hierarchy/private_caches.h"
#include "hierarchy/request_log.h"
#include "traces/records.h"

namespace champsim_ts::hierarchy::champsim {

class Core {
 public:
  /// `guide` may be null.
  Core(const Rules& rules, Guide* guide);

  template <class Record>
  void run(const Record* records, size_t count);
  /// Ends the stream.
  void finish();
  std::vector<StreamRecord> take_records() { return log_.take(); }

 private:
  struct InFlight {
    int64_t renamed, retired;
    Lineage fetched, result, overshadowed;
    Entries taken_before;
  };

  struct Store {
    uint64_t address, pc, instruction;
    Readiness executed;
  };

  /// The last instruction, if it was a branch: only the next one shows its target.
  struct Branch {
    traces::BranchKind kind;
    bool is_open = false, taken;
    uint64_t pc;
    Readiness completed;
  };

  struct Nothing {};

  template <class Record>
  void execute(const Record& record);
  void follow_branch(uint64_t next_pc);
  void fetch(uint64_t pc);
  void fetch_window(uint64_t pc);
  void rename();
  void note_register(uint8_t name);
  Readiness load(uint64_t address, uint64_t pc, const Readiness& executed);
  void write_stores();
  Translator::Mapping& admit(uint64_t address, Ports& queue, Readiness& start);
  Translator::Mapping& translate(uint64_t address, bool is_instruction, const Readiness& admitted);
  void issue(const RecordedPrefetch& prefetch, const Readiness& start);
  auto issuer(const Readiness& start) {
    return [this, &start](const RecordedPrefetch& prefetch) { issue(prefetch, start); };
  }
  InFlight& in_flight(uint64_t index) { return window_[index & window_mask_]; }
  InFlight& back(uint64_t distance) { return in_flight(index_ - distance); }
  Store& store(uint64_t number) { return stores_[number % stores_.size()]; }
  uint64_t& last_store_to(uint64_t address) {
    return last_stores_[(address >> 2 ^ address >> 12) % last_stores_.size()];
  }

  const Rules rules_;
  const exact::CoreSpec& spec_ = rules_.core;
  RequestLog log_;
  PrivateCaches caches_;
  Translator translator_;
  WarmUpClock warm_up_;
  RecordedPrefetches* prefetches_;
  std::unique_ptr<exact::DirectionPredictor> directions_;
  const bool directions_notice_others_;
  exact::TargetPredictor targets_;
  LruTable<Nothing> dib_;
  const unsigned dib_shift_;
  /// The narrowest stage between fetch and rename, and the instructions that fetch may be ahead of rename.
  const uint32_t rename_width_, fetch_lead_;
  Ports units_, issue_ports_, load_ports_, store_ports_;
  TagPorts l1d_ports_, dtlb_ports_;
  LoadRace race_;

  uint64_t index_ = 0, retired_ = 0, next_tick_ = kTickInstructions;
  int64_t fetch_cycle_ = 0, rename_cycle_ = 0, retire_cycle_ = 0;
  uint32_t fetched_in_cycle_ = 0;
  uint64_t dib_key_ = ~uint64_t{0}, fetch_block_ = ~uint64_t{0};
  bool missed_dib_ = false;
  Readiness line_arrived_, decoded_, last_store_;
  Branch branch_{};
  std::array<Readiness, 256> registers_{};
  std::array<bool, 256> register_seen_{true};
  uint32_t registers_seen_ = 0;
  std::vector<InFlight> window_;
  uint64_t window_mask_;
  Entries taken_ = 0, headroom_ = 0;
  /// Stores are numbered from 1. Those from `written_` on have not reached the L1D.
  uint64_t entered_ = 1, written_ = 1;
  std::array<Store, 2048> stores_{};
  std::array<uint64_t, 1024> last_stores_{};
};

}  // namespace champsim_ts::hierarchy::champsim
