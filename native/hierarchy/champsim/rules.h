// What ChampSim 2026-04 makes of a machine. Latencies are in core cycles.
#pragma once

#include <cstdint>
#include <vector>

#include "exact/machine.h"
#include "hierarchy/core_config.h"

namespace champsim_ts::hierarchy::champsim {

struct TlbRules {
  uint32_t sets, ways, hit_latency, fill_latency, width, queue;
};

struct Rules {
  exact::CoreSpec core;
  CachesConfig caches;
  /// What the L1D admits in a cycle: in all, loads, and stores. Then the requests that may wait there for a
  /// translation.
  uint32_t l1d_width, load_width, store_width, most_parked;
  TlbRules itlb, dtlb, stlb;
  std::vector<exact::WalkCacheSpec> walk_caches;
  exact::PagingSpec paging;
  uint32_t fault_latency;
  uint64_t memory_bytes;
};

/// The machine has one core. Throws MachineError.
Rules rules_of(const exact::Machine& machine);

}  // namespace champsim_ts::hierarchy::champsim
