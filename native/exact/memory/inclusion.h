#pragma once

#include <vector>

#include "exact/memory/lines.h"
#include "exact/memory/link.h"

namespace champsim_ts::exact {

class Cache;

/// Keeps every line of the private caches in the LLC too. The LLC's victim takes its copies with it, at once and at no
/// cost. A line that it evicts on its way up is used there, and not installed.
class Inclusion {
 public:
  struct Copies {
    bool any = false, dirty = false;
  };

  Inclusion(Lines& llc, std::vector<Cache*> above) : llc_(llc), above_(std::move(above)) {}

  bool admits(uint64_t block) const { return llc_.find(block) != Lines::kNoSlot; }
  bool is_held_above(uint32_t set, uint32_t way) const;
  /// `cause` is the LLC's fill, and `time` is in picoseconds.
  Copies back_invalidate(uint64_t block, const Request& cause, uint64_t time);
  void audit() const;

 private:
  Lines& llc_;
  std::vector<Cache*> above_;
};

}  // namespace champsim_ts::exact
