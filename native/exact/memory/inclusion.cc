#include "exact/memory/inclusion.h"

#include <algorithm>
#include <stdexcept>

#include "exact/memory/cache.h"

namespace champsim_ts::exact {

bool Inclusion::is_held_above(uint32_t set, uint32_t way) const {
  const uint32_t slot = llc_.slot_of(set, way);
  if (way >= llc_.ways() || set != llc_.set_of(set) || !llc_.is_valid(slot)) return false;
  const auto holds = [&](Cache* cache) { return cache->lines().find(llc_.block_at(slot)) != Lines::kNoSlot; };
  return std::any_of(above_.begin(), above_.end(), holds);
}

Inclusion::Copies Inclusion::back_invalidate(uint64_t block, const Request& cause, uint64_t time) {
  Copies copies;
  for (Cache* const cache : above_) {
    Lines& lines = cache->lines();
    for (uint32_t slot; (slot = lines.find(block)) != Lines::kNoSlot; cache->surrender(slot, cause, time)) {
      copies = {true, copies.dirty || lines[slot].dirty};
    }
  }
  return copies;
}

void Inclusion::audit() const {
  for (Cache* const cache : above_) {
    const Lines& lines = cache->lines();
    for (uint32_t slot = 0; slot < lines.slots(); ++slot) {
      if (lines.is_valid(slot) && !admits(lines.block_at(slot))) {
        throw std::logic_error("A private cache holds a line that the inclusive LLC does not");
      }
    }
  }
}

}  // namespace champsim_ts::exact
