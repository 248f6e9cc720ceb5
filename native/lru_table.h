#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

namespace champsim_ts {

/// A set-associative table with LRU replacement: a cache, a TLB or a predictor's table. A key's low bits are its set.
template <class Entry>
class LruTable {
 public:
  static constexpr uint64_t kNoKey = ~uint64_t{0};

  struct Evicted {
    uint64_t key;  // kNoKey if the way was free
    Entry entry;
  };

  /// `sets` is a power of two.
  LruTable(uint32_t sets, uint32_t ways)
      : set_mask_(sets - 1), ways_(ways), keys_(sets * ways, kNoKey), slots_(sets * ways), hints_(kHints) {}

  /// Null on a miss. A hit becomes the most recently used unless `promote` is false.
  Entry* find(uint64_t key, bool promote = true) {
    uint32_t& hint = hints_[hint_index(key)];
    if (keys_[hint] != key) {
      uint32_t index = (key & set_mask_) * ways_;
      const uint32_t end = index + ways_;
      while (index < end && keys_[index] != key) ++index;
      if (index == end) return nullptr;
      hint = index;
    }
    Slot& slot = slots_[hint];
    if (promote) slot.used_at = ++clock_;
    return &slot.entry;
  }

  /// The key must be absent.
  Evicted insert(uint64_t key, const Entry& entry) {
    const uint32_t first = (key & set_mask_) * ways_;
    uint32_t oldest = first;
    uint64_t oldest_use = slots_[first].used_at;
    for (uint32_t index = first + 1; index < first + ways_; ++index) {
      const bool older = slots_[index].used_at < oldest_use;
      oldest = older ? index : oldest;
      oldest_use = older ? slots_[index].used_at : oldest_use;
    }
    return replace(oldest, key, {++clock_, entry});
  }

  /// The same for a table under 3-bit static RRIP, which must use no other. Its stamps are 1 + a line's nearness, which
  /// is kDistant less its RRPV. A hit leaves a later stamp than any of those, and so costs nothing more.
  Evicted insert_by_rrip(uint64_t key, const Entry& entry) {
    Slot* const begin = &slots_[(key & set_mask_) * ways_];
    Slot* const end = begin + ways_;
    for (Slot* slot = begin; slot != end; ++slot) slot->used_at = std::min(slot->used_at, 1 + kDistant);
    Slot* const victim =
        std::min_element(begin, end, [](const Slot& a, const Slot& b) { return a.used_at < b.used_at; });
    const uint64_t age = std::max<uint64_t>(victim->used_at, 1) - 1;
    for (Slot* slot = begin; slot != end; ++slot) slot->used_at -= age;
    return replace(victim - slots_.data(), key, {2, entry});
  }

 private:
  static constexpr uint64_t kDistant = 7;
  // Where each key was last found. Searching the ways instead costs a mispredicted branch on most hits.
  static constexpr uint32_t kHints = 1024;
  static uint32_t hint_index(uint64_t key) { return (key ^ (key >> 10)) % kHints; }

  struct Slot {
    uint64_t used_at = 0;
    Entry entry{};
  };

  Evicted replace(uint32_t index, uint64_t key, const Slot& slot) {
    const Evicted evicted{keys_[index], slots_[index].entry};
    keys_[index] = key;
    slots_[index] = slot;
    hints_[hint_index(key)] = index;
    return evicted;
  }

  uint64_t set_mask_;
  uint32_t ways_;
  uint64_t clock_ = kDistant;
  std::vector<uint64_t> keys_;
  std::vector<Slot> slots_;
  std::vector<uint32_t> hints_;
};

}  // namespace champsim_ts
