// The members of CACHE that differ between versions and forks, found at compile time. A fork that lacks one loses only
// the feature that needs it.
#ifndef CHAMPSIM_TS_MEMBERS_H
#define CHAMPSIM_TS_MEMBERS_H

#include <algorithm>
#include <type_traits>

#include "../machine.h"
#include "../shim/managed_cache.h"
#include "cache.h"

/// Defines name<T>, which is true if the expression compiles for an `it` of type T.
#define CHAMPSIM_TS_DETECT(name, ...)                     \
  template <class T>                                      \
  auto name##_test(T& it)->decltype(void((__VA_ARGS__))); \
  template <class T, class = void>                        \
  inline constexpr bool name = false;                     \
  template <class T>                                      \
  inline constexpr bool name<T, decltype(name##_test(std::declval<T&>()))> = true

namespace champsim_bridge {

CHAMPSIM_TS_DETECT(has_geometry, it.NUM_SET = it.NUM_WAY = 0, it.block.assign(0, {}));
CHAMPSIM_TS_DETECT(has_virtual_prefetch, it.virtual_prefetch);
CHAMPSIM_TS_DETECT(has_store_flag, it.match_offset_bits);
CHAMPSIM_TS_DETECT(has_mshr, it.MSHR.begin()->address);
CHAMPSIM_TS_DETECT(has_fills, it.inflight_fills.begin()->type);
CHAMPSIM_TS_DETECT(has_writes, it.inflight_writes.begin()->type);
CHAMPSIM_TS_DETECT(has_clients, it.upper_levels.front() == it.lower_level);
CHAMPSIM_TS_DETECT(has_queue_member, it.lower_level->WQ.back().address);
CHAMPSIM_TS_DETECT(has_queue_getter, it.lower_level->get_wq().back().address);

template <class Cache = CACHE>
inline constexpr bool kSeesMisses = has_mshr<Cache> && (has_fills<Cache> || has_writes<Cache>);
template <class Cache = CACHE>
inline constexpr bool kCanMoveBlocks = kSeesMisses<Cache> && (has_queue_member<Cache> || has_queue_getter<Cache>);

inline uint64_t line_of(const CACHE& cache, champsim::address address) {
  return address.to<uint64_t>() & ~((uint64_t{1} << champsim::to_underlying(cache.OFFSET_BITS)) - 1);
}

/// Fills that wait for their turn. Before 2026-04 only writebacks waited here, and returned misses stayed in an MSHR.
template <class Cache>
auto& pending_fills(Cache& cache) {
  if constexpr (has_fills<Cache>) {
    return cache.inflight_fills;
  } else {
    return cache.inflight_writes;
  }
}

/// Whether `test` holds for an accepted miss of that line whose block has not been filled yet.
template <class Cache, class Test>
bool any_outstanding(Cache& cache, uint64_t line, Test test) {
  if constexpr (kSeesMisses<Cache>) {
    const auto matches = [&](const auto& entry) { return line_of(cache, entry.address) == line && test(entry); };
    return std::any_of(cache.MSHR.begin(), cache.MSHR.end(), matches) ||
           (has_fills<Cache> && std::any_of(pending_fills(cache).begin(), pending_fills(cache).end(), matches));
  }
  return false;
}

inline bool is_outstanding(CACHE& cache, uint64_t line) {
  return any_outstanding(cache, line, [](const auto&) { return true; });
}

/// The writes that wait for the level below.
template <class Cache>
auto& write_queue(Cache& cache) {
  if constexpr (has_queue_member<Cache>) {
    return cache.lower_level->WQ;
  } else {
    return cache.lower_level->get_wq();
  }
}

/// Whether every queue into the cache comes from one of `others`.
template <class Cache>
bool has_only_clients(const Cache& cache, const std::vector<const Cache*>& others) {
  if constexpr (has_clients<Cache>) {
    return std::all_of(cache.upper_levels.begin(), cache.upper_levels.end(), [&](const auto* queue) {
      return std::any_of(others.begin(), others.end(), [&](const Cache* other) { return other->lower_level == queue; });
    });
  }
  return false;
}

template <class Cache>
bool hides_physical_addresses(const Cache& cache) {
  if constexpr (has_virtual_prefetch<Cache>) return cache.virtual_prefetch;
  return false;
}

/// Whether a write is a store, which misses as a load does, and not a writeback.
template <class Cache>
bool fetches_on_write(const Cache& cache) {
  if constexpr (has_store_flag<Cache>) return cache.match_offset_bits;
  return false;
}

template <class Cache>
void resize(Cache& cache, uint32_t sets, uint32_t ways) {
  if constexpr (has_geometry<Cache>) {
    cache.NUM_SET = sets;
    cache.NUM_WAY = ways;
    cache.block.assign(size_t{sets} * ways, {});
  }
}

}  // namespace champsim_bridge

#endif
