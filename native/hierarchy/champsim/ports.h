#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

namespace champsim_ts::hierarchy::champsim {

/// A resource that serves so many a cycle. It is booked in program order, and so serves the oldest first.
class Ports {
 public:
  explicit Ports(uint32_t width) : width_(std::clamp<uint32_t>(width, 1, kCounts - 1)) {}

  /// The first cycle from `cycle` on with room.
  int64_t book(int64_t cycle) {
    for (;; ++cycle) {
      int64_t& slot = slots_[cycle & (kCycles - 1)];
      const int64_t booked = std::max(slot, cycle * kCounts);
      if (booked == cycle * kCounts + width_) continue;
      slot = booked + (booked < (cycle + 1) * kCounts);
      return cycle;
    }
  }

 private:
  static constexpr int64_t kCycles = 512, kCounts = 256;

  int64_t width_;
  /// The latest cycle that has used each slot times `kCounts`, plus its bookings.
  std::array<int64_t, kCycles> slots_{};
};

/// A cache's way to its tags. It holds width x latency requests, and admits before it checks, so each stays a cycle
/// longer than the latency.
class TagPorts {
 public:
  TagPorts(uint32_t width, uint32_t latency)
      : span_(std::max(latency, 1u) + 1), reciprocal_(UINT64_MAX / span_ + 1), spans_(width * (span_ - 1)) {}

  int64_t book(int64_t cycle) {
    return std::max(cycle, spans_.book(static_cast<unsigned __int128>(cycle) * reciprocal_ >> 64) * span_);
  }

 private:
  int64_t span_;
  uint64_t reciprocal_;
  Ports spans_;
};

}  // namespace champsim_ts::hierarchy::champsim
