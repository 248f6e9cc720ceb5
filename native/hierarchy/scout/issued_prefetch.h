#pragma once

#include <cstdint>
#include <vector>

#include "hierarchy/stream_record.h"

namespace champsim_ts::hierarchy {

/// A prefetch that got through the queues.
struct IssuedPrefetch {
  static constexpr uint8_t kFetch = 4;

  /// Which of the instruction's loads caused it, or `kFetch`, and its line within that access's page.
  uint8_t operand, line;
  /// 1 or 2.
  uint8_t level;
  /// A hit in its own level only refreshes the line.
  enum class Effect : uint8_t { kHit, kFill, kFillLlc } effect;
  /// A demand that joins a prefetch while the LLC waits for memory takes it over, with its own type and PC.
  Kind kind;
  uint64_t pc;
};

/// One instruction's.
using IssuedPrefetches = std::vector<IssuedPrefetch>;

}  // namespace champsim_ts::hierarchy
