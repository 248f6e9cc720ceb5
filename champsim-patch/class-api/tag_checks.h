// What no hook is given, read from the request that the cache is working on: above all, whether it is for instructions.
#ifndef CHAMPSIM_TS_TAG_CHECKS_H
#define CHAMPSIM_TS_TAG_CHECKS_H

#include "members.h"

namespace champsim_bridge {

// The queue of tag checks is private. An explicit instantiation may name a private member but cannot test for one, so
// `setup` looks for it.
#ifdef CHAMPSIM_TS_TAG_CHECKS
inline constexpr bool kSeesTagChecks = true;

auto& tag_checks(CACHE& cache);
template <auto kMember>
struct TagChecks {
  friend auto& tag_checks(CACHE& cache) { return cache.*kMember; }
};
template struct TagChecks<&CACHE::inflight_tag_check>;
#else
inline constexpr bool kSeesTagChecks = false;
#endif

CHAMPSIM_TS_DETECT(has_instruction_id, it.MSHR.begin()->instr_id);

template <class Cache = CACHE>
inline constexpr bool kSeesInstructions = kSeesTagChecks&& kSeesMisses<Cache>&& has_instruction_id<Cache>;

template <class Entry>
bool is_request(const CACHE& cache, const Entry& entry, const Request& request) {
  return static_cast<uint32_t>(entry.type) == request.type && entry.ip == champsim::address{request.pc} &&
         line_of(cache, entry.address) == request.address;
}

/// The entry of the check under way, or null. `place` counts the cycle's earlier checks, which are still in the queue.
template <class Cache>
auto* current_check(Cache& cache, const Request& request, size_t place) {
  auto& checks = tag_checks(cache);
  const auto is_it = [&](const auto& entry) { return is_request(cache, entry, request); };
  if (place < checks.size() && is_it(checks[place])) return &checks[place];
  const auto found = std::find_if(checks.begin(), checks.end(), is_it);  // a fork may check in another order
  return found == checks.end() ? nullptr : &*found;
}

/// ChampSim hands an instruction's id down with a miss, and to the miss that a demand takes over, and only prints it.
/// So its top bit can say that the request came from an L1I.
const uint64_t kFetchMark = uint64_t{1} << 63;

inline bool is_l1i(const CACHE& cache) { return cache.NAME.find("_L1I") != std::string::npos; }

/// Call it on each miss of an L1I, before the miss goes down.
template <class Cache>
void mark_fetches(Cache& l1i) {
  if constexpr (kSeesInstructions<Cache>) {
    for (auto& check : tag_checks(l1i)) check.instr_id |= check.is_translated ? kFetchMark : 0;
  }
}

/// A writeback has the id of the fill that evicted it.
inline bool is_fetch(const Request& request, uint64_t instruction_id) {
  return request.type != kWriteback && (instruction_id & kFetchMark) != 0;
}

template <class Cache>
bool checks_fetch(Cache& cache, const Request& request, size_t place) {
  if constexpr (kSeesInstructions<Cache>) {
    const auto* const check = current_check(cache, request, place);
    return check != nullptr && is_fetch(request, check->instr_id);
  }
  return false;
}

}  // namespace champsim_bridge

#endif
