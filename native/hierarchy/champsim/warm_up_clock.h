#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>

#include "hierarchy/champsim/rules.h"

namespace champsim_ts::hierarchy::champsim {

/// How long instructions would take in ChampSim's warm-up, which decides how far each core of a mix has got when that
/// ends. Nothing but a page fault has a latency there, so the narrowest stage sets the pace.
class WarmUpClock {
 public:
  explicit WarmUpClock(const Rules& rules)
      : rob_(rules.core.rob),
        fetch_width_(std::max(rules.core.fetch_width, 1u)),
        width_(std::max(std::min({rules.core.dib_inorder_width, rules.core.dispatch_width, rules.core.execute_width,
                                  rules.core.retire_width}),
                        1u)),
        load_width_(std::max(rules.load_width, 1u)),
        store_width_(std::max(rules.store_width, 1u)),
        fault_cycles_(rules.fault_latency - std::min(rules.fault_latency, rob_ / width_)) {}

  void take_branch(uint64_t next_instruction) {
    fetch_cycles_ +=
        static_cast<uint32_t>(next_instruction - std::exchange(run_start_, next_instruction) + fetch_width_ - 1) /
        fetch_width_;
  }
  void load() { ++loads_; }
  void store() { ++stores_; }

  /// The faults of one ROB's instructions overlap.
  void fault(uint64_t instruction) {
    if (instruction < covered_until_) return;
    covered_until_ = instruction + rob_;
    stalls_ += fault_cycles_;
  }

  /// The cycles of the instructions since the last tick.
  uint16_t tick(uint64_t instruction) {
    take_branch(instruction);
    const uint64_t busy = std::max({kTickInstructions / width_, std::exchange(fetch_cycles_, 0),
                                    std::exchange(loads_, 0) / load_width_, std::exchange(stores_, 0) / store_width_});
    return std::min<uint64_t>(busy + std::exchange(stalls_, 0), UINT16_MAX);
  }

 private:
  uint32_t rob_, fetch_width_, width_, load_width_, store_width_, fault_cycles_;
  uint64_t run_start_ = 0, covered_until_ = 0, fetch_cycles_ = 0, loads_ = 0, stores_ = 0, stalls_ = 0;
};

}  // namespace champsim_ts::hierarchy::champsim
