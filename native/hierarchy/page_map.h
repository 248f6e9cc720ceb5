#pragma once

#include <cstdint>
#include <unordered_map>

#include "hierarchy/core_config.h"

namespace champsim_ts::hierarchy {

/// Gives each virtual page a physical one of its own. Bits 48 and up of an address are left as they are.
class PageMap {
 public:
  struct Frame {
    uint64_t number;
    bool is_new;
  };

  explicit PageMap(Pages pages) : pages_(pages) {}

  Frame frame_of(uint64_t page) {
    const auto [entry, is_new] = frames_.try_emplace(page);
    if (is_new)
      entry->second = pages_ == Pages::kRuns ? next_in_run() : pages_ == Pages::kRandom ? shuffled(page) : page;
    return {entry->second, is_new};
  }

  /// The frame of a node of the page table. Such nodes lie in a part of the address space that programs cannot use.
  Frame table_frame(unsigned level, uint64_t prefix) {
    return frame_of(uint64_t{0x100 + level} << kShuffledBits | ((prefix + level * kLevelSpacing) & kShuffledMask));
  }

 private:
  static constexpr unsigned kShuffledBits = 48 - kPageBits;
  static constexpr uint64_t kShuffledMask = (uint64_t{1} << kShuffledBits) - 1;
  static constexpr uint64_t kLevelSpacing = 0x19e3779b9;
  static constexpr unsigned kLongestRunBits = 9;

  /// A permutation that needs no table, so that the threads of one workload agree on it.
  static uint64_t shuffled(uint64_t page) {
    uint64_t bits = page & kShuffledMask;
    for (const uint64_t odd : {0x9e3779b97u, 0xbf58476d1u, 0x94d049bb1u}) {
      bits = ((bits + 1) * odd) & kShuffledMask;
      bits ^= bits >> (kShuffledBits / 2);
    }
    return (page & ~kShuffledMask) | bits;
  }

  /// As the CRC2 kit does: pages follow each other in the order of first touch, in runs of 1 to 512.
  uint64_t next_in_run() {
    if (left_in_run_ == 0) {
      const uint64_t draw = shuffled(++runs_);
      constexpr unsigned kRegionBits = kLongestRunBits + 1;
      const uint64_t region = (runs_ * 0x2545f49) & (kShuffledMask >> kRegionBits);
      next_frame_ = region << kRegionBits | (draw % (1 << kLongestRunBits));
      left_in_run_ = 1 << ((draw >> kRegionBits) % (kLongestRunBits + 1));
    }
    --left_in_run_;
    return next_frame_++;
  }

  Pages pages_;
  std::unordered_map<uint64_t, uint64_t> frames_;
  uint64_t runs_ = 0, next_frame_ = 0, left_in_run_ = 0;
};

}  // namespace champsim_ts::hierarchy
