#pragma once

#include <cstdint>
#include <vector>

#include "hierarchy/stream_record.h"

namespace champsim_ts::hierarchy {

/// A prefetch that got through the queues and missed its own level.
struct IssuedPrefetch {
  /// Which of the instruction's loads caused it, and its line within that load's page.
  uint8_t operand, line;
  /// 1 or 2.
  uint8_t level;
  /// False if it fills the LLC alone.
  bool fills_level;
  /// A demand that joins a prefetch while the LLC waits for memory takes it over, with its own type and PC.
  Kind kind;
  uint64_t pc;
};

/// One instruction's.
using IssuedPrefetches = std::vector<IssuedPrefetch>;

}  // namespace champsim_ts::hierarchy
