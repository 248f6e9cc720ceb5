#pragma once

#include <memory>

#include "exact/machine.h"
#include "exact/memory/link.h"

namespace champsim_ts::exact {

class Cache;

/// A prefetcher acts through its cache's `prefetch`. Addresses are virtual where the cache prefetches virtually.
class Prefetcher {
 public:
  struct Access {
    uint64_t address, ip;
    AccessType type;
    bool hit, hit_on_prefetch;
    uint32_t metadata;
  };

  struct Fill {
    uint64_t address, evicted_address;  // 0 if nothing is evicted
    uint32_t set, way;
    bool is_prefetch;
    uint32_t metadata;
  };

  virtual ~Prefetcher() = default;
  /// Each tag check, and so each retry of a miss. Both hooks return the metadata that goes up with the reply.
  virtual uint32_t on_access(const Access& access) = 0;
  virtual uint32_t on_fill(const Fill& fill) { return fill.metadata; }
  /// The end of a cycle in which the cache was stepped. Returns whether it needs the next cycle too.
  virtual bool on_cycle() { return false; }
};

/// Hears what becomes of a cache's own prefetches, and changes nothing.
class PrefetchObserver {
 public:
  enum class Outcome { kHit, kJoined, kSent };

  virtual ~PrefetchObserver() = default;
  /// The prefetcher is about to see this request.
  virtual void train(const Request& request) = 0;
  virtual void queue(uint64_t address) = 0;
  virtual void settle(const Request& prefetch, Outcome outcome) = 0;
  /// This demand has joined the miss of any cache's prefetch.
  virtual void take_over(const Request& demand) = 0;
};

/// Null for PrefetcherKind::kNone.
std::unique_ptr<Prefetcher> make_prefetcher(PrefetcherKind kind, Cache& cache, const Machine& machine);

}  // namespace champsim_ts::exact
