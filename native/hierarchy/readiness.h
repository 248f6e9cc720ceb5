#pragma once

#include <algorithm>
#include <cstdint>

namespace champsim_ts::hierarchy {

/// The request that a value most likely waits for, and the cycles from that request's data to the value. From the top
/// bit down it holds the request's generation, the low bits of its number, and those cycles. A request's generation is
/// one more than that of any which must be answered before it is sent, so the larger of two lineages is the one to
/// keep. 0 is none.
using Lineage = uint64_t;

constexpr unsigned kChainBits = 17, kNumberBits = 13;
/// A record holds 16 bits of a chain, and a longer one is forgotten.
constexpr uint64_t kChainOverflow = 1 << 16;

constexpr Lineage lineage_of(uint64_t generation, uint64_t number) {
  return (generation << kNumberBits | number % (1 << kNumberBits)) << kChainBits;
}
constexpr uint64_t generation_of(Lineage lineage) { return lineage >> (kChainBits + kNumberBits); }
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
    const Lineage longer = lineage + cycles;
    return {time + cycles, longer & kChainOverflow ? 0 : longer};
  }
};

}  // namespace champsim_ts::hierarchy
