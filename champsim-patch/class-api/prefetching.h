// TypeScript prefetchers in ChampSim 2026-04, and what its own statistics leave out about prefetches.
#ifndef CHAMPSIM_TS_PREFETCHING_H
#define CHAMPSIM_TS_PREFETCHING_H

#include <memory>

#include "../shim/link.h"
#include "../shim/linked_prefetcher.h"
#include "tag_checks.h"

namespace champsim_bridge {

CHAMPSIM_TS_DETECT(has_prefetcher_member, it.pref_module_pimpl.reset(), it.lower_level->sim_stats.RQ_TO_CACHE,
                   it.inflight_fills.front().data_promise->pf_metadata, it.get_pq_occupancy().back(), it.PQ_SIZE);

template <class Cache = CACHE>
inline constexpr bool kCanPrefetch = kSeesTagChecks&& has_prefetcher_member<Cache>;

const uint32_t kPrefetchType = 2;

/// Takes the place of the prefetcher that a cache was built with.
template <class Cache>
class PrefetcherModule {
 public:
  static inline Cache* llc = nullptr;

  explicit PrefetcherModule(Cache* cache) : linked_(notices(), {cache}) {}
  void bind(Cache*) {}

  template <class... Added>
  uint32_t prefetcher_cache_operate(champsim::address address, champsim::address pc, bool hit, bool uses_prefetch,
                                    access_type type, uint32_t metadata, const Added&...) {
    linked_.access(address.to<uint64_t>(), pc.to<uint64_t>(), static_cast<uint32_t>(type), hit, uses_prefetch,
                   metadata);
    return metadata;
  }

  template <class... Added>
  uint32_t prefetcher_cache_fill(champsim::address address, long, long, bool is_prefetch, champsim::address evicted,
                                 uint32_t metadata, const Added&...) {
    linked_.fill(address.to<uint64_t>(), evicted.to<uint64_t>(), is_prefetch);
    return metadata;
  }

  void prefetcher_cycle_operate() { linked_.end_cycle(); }

 private:
  struct Host {
    Cache* cache;

    const std::string& name() const { return cache->NAME; }

    PrefetchSite site() const {
      const auto offset_bits = static_cast<uint32_t>(champsim::to_underlying(cache->OFFSET_BITS));
      return {{},
              cache->NUM_SET,
              cache->NUM_WAY,
              offset_bits,
              LOG2_BLOCK_SIZE,
              LOG2_PAGE_SIZE,
              cache->MSHR_SIZE,
              cache->virtual_prefetch,
              0};
    }

    void describe(Notice& notice) const {
      const auto& sent = llc->lower_level->sim_stats;
      if (!cache->warmup) notice.flags |= kAfterWarmUp;
      notice.cycle = static_cast<double>(cache->current_time.time_since_epoch() / cache->clock_period);
      notice.mshrs_in_use = static_cast<uint32_t>(cache->get_mshr_occupancy());
      notice.memory_lines = static_cast<uint32_t>(sent.RQ_TO_CACHE + sent.PQ_TO_CACHE + sent.WQ_TO_CACHE);
    }

    size_t queue_room() const { return cache->PQ_SIZE - cache->get_pq_occupancy().back(); }

    void prefetch(const Prefetch& asked) const {
      cache->prefetch_line(champsim::address{asked.address}, asked.fill_here != 0, asked.hint);
    }
  };

  static NoticeQueue& notices() {
    static NoticeQueue queue(Link::get().prefetch_exchange(), [] { Link::get().flush(); });
    return queue;
  }

  LinkedPrefetcher<Host> linked_;
};

template <class Cache>
void link_prefetcher(Cache& cache, Cache& llc) {
  if constexpr (kCanPrefetch<Cache>) {
    PrefetcherModule<Cache>::llc = &llc;
    cache.pref_module_pimpl =
        std::make_unique<typename Cache::template prefetcher_module_model<PrefetcherModule<Cache>>>(&cache);
  }
}

template <class Cache>
uint8_t hint_of_fill(Cache& cache, const Request& request) {
  if constexpr (kCanPrefetch<Cache>) {
    if (request.type != kPrefetchType) return 0;
    for (const auto& fill : cache.inflight_fills) {
      if (is_request(cache, fill, request)) return static_cast<uint8_t>(fill.data_promise->pf_metadata);
    }
  }
  return 0;
}

template <class Cache>
uint8_t hint_of_check(Cache& cache, const Request& request, size_t place) {
  if constexpr (kCanPrefetch<Cache>) {
    const auto* const check = request.type == kPrefetchType ? current_check(cache, request, place) : nullptr;
    if (check != nullptr) return static_cast<uint8_t>(check->pf_metadata);
  }
  return 0;
}

/// Whether ChampSim counts this hit as a useful prefetch. The rest of those that it counts are late.
template <class Cache>
bool uses_prefetch(Cache& cache, const Request& request, uint32_t way, size_t place) {
  if constexpr (kCanPrefetch<Cache>) {
    if (cache.warmup || !cache.block[size_t{request.set} * cache.NUM_WAY + way].prefetch) return false;
    if (request.type != kPrefetchType) return true;
    const auto* const check = current_check(cache, request, place);
    return check != nullptr && !check->prefetch_from_this;
  }
  return false;
}

/// src/engines/champsim/prefetch-figures.ts reads the line.
template <class Cache>
void report_prefetches(const Cache& cache, uint64_t timely) {
  if constexpr (kCanPrefetch<Cache>) {
    const auto& counts = cache.sim_stats;
    std::string line = "\nchampsim-ts-prefetches " + cache.NAME;
    for (const uint64_t count : {counts.pf_requested, counts.pf_issued, counts.pf_useful, timely, counts.pf_useless})
      line += " " + std::to_string(count);
    puts(line.c_str());
  }
}

}  // namespace champsim_bridge

#endif
