#pragma once

#include "exact/agenda.h"
#include "exact/core/front_end.h"
#include "exact/core/load_store_queue.h"
#include "exact/core/renamer.h"

namespace champsim_ts::exact {

struct CoreStatistics {
  uint64_t instructions = 0, cycles = 0;
  BranchCounts branches{}, mispredictions{};
  uint64_t rob_at_mispredictions = 0;
};

/// An out-of-order core. Within a cycle the stages act from retirement back to fetch, and the oldest goes first.
class Core final : public Component {
 public:
  Core(const CoreSpec& spec, const Machine& machine, TraceSource trace, Agenda& agenda, Alarm alarm);

  Link& link_to_l1i() { return front_.link(); }
  Link& link_to_l1d() { return accesses_.link(); }

  Stepper stepper() const override;
  void start_measuring() override;
  std::string obstacle() const override;

  /// It interrupts the agenda when it has retired this many more instructions, and runs on.
  void set_goal(uint64_t instructions) { goal_ = retired_ + instructions; }
  /// True once for each goal, at the end of the tick that reaches it.
  bool claim_goal();
  /// Whether the warm-up is over, and the goal not yet claimed.
  bool is_measured() const { return is_measured_; }

  const CoreSpec& spec() const { return spec_; }
  uint64_t retired() const { return retired_; }
  uint64_t fetched() const { return front_.fetched(); }
  uint64_t trace_length() const { return window_.trace_length(); }
  const CoreStatistics& statistics() const { return statistics_; }

 private:
  static constexpr uint64_t kNoGoal = ~uint64_t{0};

  struct Execution {
    Cycle done;
    unsigned slot;
  };

  Step step(Cycle now);
  CoreStatistics totals() const;
  bool retire();
  bool complete(Cycle now);
  bool execute(Cycle now);
  void finish_execution(unsigned slot) { finished_.add(slot, --window_.at_slot(slot).unfinished == 0); }
  bool schedule(Cycle now);
  bool dispatch(Cycle now);

  const CoreSpec spec_;
  Agenda& agenda_;
  Window window_;
  OldestFirst ready_, finished_;  // to execute, and to complete
  FrontEnd front_;
  Renamer renamer_;
  LoadStoreQueue accesses_;
  Delay schedule_delay_;
  Cycle execute_latency_ = 0;
  Fifo<Execution> executing_;
  size_t results_due_ = 0;                                     // the first of `executing_`, which end in this cycle
  std::array<uint64_t, SlotSet::kCapacity / 64> completed_{};  // a bit for each slot
  Sequence dispatched_ = 0, retired_ = 0;
  uint64_t executed_ = 0;  // how many

  uint64_t goal_ = kNoGoal;
  bool is_measured_ = false;
  CoreStatistics at_start_, statistics_;
};

}  // namespace champsim_ts::exact
