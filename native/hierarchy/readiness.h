#pragma once

#include <algorithm>
#include <cstdint>

namespace champsim_ts::hierarchy {

/// The latest request that a value depends on, and the cycles from that request's data to the value. The request's
/// number is in the high bits, so the larger of two lineages is the one to keep. Request 0 is none.
using Lineage = uint64_t;

constexpr unsigned kChainBits = 20;
constexpr uint64_t kLongestChain = UINT16_MAX;

constexpr uint64_t request_of(Lineage lineage) { return lineage >> kChainBits; }
constexpr uint32_t chain_of(Lineage lineage) { return lineage & ((1u << kChainBits) - 1); }

/// When a value would be ready if every request that leaves the core were answered at once, and what could delay it.
struct Readiness {
  int64_t time = 0;
  Lineage lineage = 0;

  void wait_for(const Readiness& other) {
    time = std::max(time, other.time);
    lineage = std::max(lineage, other.lineage);
  }

  Readiness after(uint32_t cycles) const {
    return {time + cycles, chain_of(lineage) + cycles > kLongestChain ? 0 : lineage + cycles};
  }
};

}  // namespace champsim_ts::hierarchy
