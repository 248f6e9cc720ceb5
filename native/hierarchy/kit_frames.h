#pragma once

#include <cstdint>
#include <random>
#include <unordered_set>

namespace champsim_ts::hierarchy {

/// The physical pages that the CRC2 kit hands out, in its order. The standard leaves the algorithm of
/// uniform_int_distribution open, so the steps of the kit's own library are spelt out.
class KitFrames {
 public:
  explicit KitFrames(uint32_t seed) : generator_(seed) {}

  uint64_t next() {
    for (;;) {
      const uint64_t high = below(kFrames / kDraws + 1);
      const uint64_t frame = high * kDraws + draw();
      if (frame < kFrames && taken_.insert(frame).second) return frame;
    }
  }

 private:
  static constexpr uint64_t kFrames = uint64_t{1} << 36;
  static constexpr uint64_t kDraws = std::minstd_rand0::max();

  uint64_t draw() { return generator_() - 1; }

  uint64_t below(uint64_t bound) {
    for (;;) {
      if (const uint64_t value = draw() / ((kDraws - 1) / bound); value < bound) return value;
    }
  }

  std::minstd_rand0 generator_;
  std::unordered_set<uint64_t> taken_;
};

}  // namespace champsim_ts::hierarchy
