#pragma once

#include <cstdint>
#include <unordered_map>

#include "hierarchy/core_config.h"
#include "hierarchy/kit_frames.h"

namespace champsim_ts::hierarchy {

/// Gives each virtual page a physical one of its own.
class PageMap {
 public:
  struct Frame {
    uint64_t number;
    bool is_new;
  };

  explicit PageMap(const TranslationConfig& config) : pages_(config.pages), kit_frames_(config.seed) {}

  Frame frame_of(uint64_t page) {
    const auto [entry, is_new] = frames_.try_emplace(page);
    if (is_new) entry->second = allocate(page);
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
  static constexpr uint64_t kFirstFrame = 255;

  /// A permutation that needs no table, so that the threads of one workload agree on it. It leaves bits 48 and up
  /// of an address as they are.
  static uint64_t shuffled(uint64_t page) {
    uint64_t bits = page & kShuffledMask;
    for (const uint64_t odd : {0x9e3779b97u, 0xbf58476d1u, 0x94d049bb1u}) {
      bits = ((bits + 1) * odd) & kShuffledMask;
      bits ^= bits >> (kShuffledBits / 2);
    }
    return (page & ~kShuffledMask) | bits;
  }

  uint64_t allocate(uint64_t page) {
    if (pages_ == Pages::kCrc2) return kit_frames_.next();
    if (pages_ == Pages::kSequential) return kFirstFrame + frames_.size();
    return pages_ == Pages::kRandom ? shuffled(page) : page;
  }

  Pages pages_;
  KitFrames kit_frames_;
  std::unordered_map<uint64_t, uint64_t> frames_;
};

}  // namespace champsim_ts::hierarchy
