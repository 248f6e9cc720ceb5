#pragma once

#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "exact/agenda.h"
#include "exact/core/core.h"
#include "exact/memory/cache.h"
#include "exact/memory/dram.h"
#include "exact/memory/walker.h"

namespace champsim_ts::exact {

/// A machine put together, and taken through its warm-up and its measured instructions.
class Simulation {
 public:
  struct Workload {
    std::vector<std::string> traces;  // by core
    uint64_t warmup, instructions;
  };

  /// Throws MachineError and TraceError.
  Simulation(const Machine& machine, const Workload& workload);

  /// Of the cache above memory, over all the caches above that.
  void make_inclusive();
  const std::optional<Inclusion>& inclusion() const { return inclusion_; }

  /// Waits for any latency, where ChampSim would give up. Only a pace that is too slow then stops it.
  void be_patient() { agenda_.be_patient(); }

  /// Simulates at most so many ticks, and says whether the run has finished. Throws Deadlock too.
  bool run(Tick ticks);

  /// By their indices.
  const std::vector<Core*>& cores() const { return by_index_; }
  std::deque<Cache>& caches() { return caches_; }
  /// By cache, as they stood when the last core above it finished.
  const std::vector<CacheStatistics>& measured() const { return measured_; }
  const Dram& dram() const { return dram_; }
  PageTables& tables() { return tables_; }

 private:
  void connect(const Machine& machine);
  void begin_phase(uint64_t instructions);
  void note_finish(size_t core);
  void check_pace();
  [[noreturn]] void fail(const std::string& symptom) const;

  uint64_t instructions_;
  Agenda agenda_;
  Dram dram_;
  PageTables tables_;
  std::deque<Core> cores_;
  std::deque<Cache> caches_;
  std::deque<Walker> walkers_;
  std::optional<Inclusion> inclusion_;
  std::vector<Core*> by_index_;
  std::vector<Component*> components_;

  bool warming_up_ = true;
  size_t unfinished_ = 0;
  Tick phase_began_ = 0, next_pace_check_ = 0;
  std::vector<CacheStatistics> measured_;
  std::vector<uint64_t> retired_at_pace_check_;
};

}  // namespace champsim_ts::exact
