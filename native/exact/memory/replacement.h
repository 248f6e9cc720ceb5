#pragma once

#include "exact/memory/link.h"

namespace champsim_ts::exact {

/// Takes the place of a cache's own LRU. As a way, the number of ways means a miss or a bypass.
class Replacement {
 public:
  /// As a victim: the fill must be tried again in the next cycle.
  static constexpr uint32_t kWait = ~uint32_t{0};
  static constexpr uint32_t kNoWay = ~uint32_t{0};

  virtual ~Replacement() = default;

  virtual void hit(const Request& request, uint32_t set, uint32_t way, Cycle now) = 0;
  /// The start of any tag check that misses, though it may be refused and come again.
  virtual void before_miss(Cycle /* now */) {}
  /// Once for each request, in the cycle in which an MSHR takes it.
  virtual void miss(const Request& request, uint32_t set, Cycle now) = 0;
  /// Asked even if a way is empty, and again in each cycle in which the victim cannot be written back.
  virtual uint32_t victim(const Request& request, uint32_t set, Cycle now) = 0;
  /// Called before the line is overwritten.
  virtual void fill(const Request& request, uint32_t set, uint32_t way, Cycle now) = 0;
  /// In an inclusive LLC, once the victim has lost its private copies. Returns a way that stays, but loses its own.
  virtual uint32_t note_recall(bool /* had_copies */, bool /* is_dirty */) { return kNoWay; }
  /// An inclusive LLC is about to take this line out of a private cache.
  virtual void invalidate(const Request& /* line */, uint32_t /* set */, uint32_t /* way */, Cycle /* now */) {}
  /// After `Cache::look_aside`: whether a line that is not in the cache is near enough to count as a hit.
  virtual bool finds_aside(const Request& /* request */, Cycle /* now */) { return false; }
  virtual void finish() {}
};

}  // namespace champsim_ts::exact
