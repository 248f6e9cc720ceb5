#pragma once

#include <array>
#include <cstdint>
#include <random>

#include "hierarchy/readiness.h"

namespace champsim_ts::hierarchy::champsim {

/// Decides which of the loads of one line is the one that misses, and so whose PC the LLC sees. Of the loads that are
/// ready, ChampSim issues the one in the lowest entry of its queue, which is as good as chance.
class LoadRace {
 public:
  /// For a load whose data comes with the request of `data`. In program order it would be issued at `issued`.
  bool wins(Lineage data, const Readiness& ready, int64_t issued) {
    Leader& leader = leaders_[request_of(data) % leaders_.size()];
    if (leader.request == request_of(data)) {
      if (ready.time > leader.issued || request_of(ready.lineage) > leader.parent) return false;
      if (issued >= leader.ready) return chance_() % ++leader.rivals == 0;
    }
    leader = {request_of(data), request_of(ready.lineage), ready.time, issued, 1};
    return true;
  }

 private:
  struct Leader {
    uint64_t request, parent;
    int64_t ready, issued;
    uint32_t rivals;
  };

  std::array<Leader, 256> leaders_{};
  std::minstd_rand chance_;
};

}  // namespace champsim_ts::hierarchy::champsim
