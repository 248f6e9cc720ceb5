#pragma once

#include <algorithm>
#include <stdexcept>
#include <unordered_map>

#include "exact/exclusion/exclusion.h"
#include "exact/policy_link.h"

namespace champsim_ts::exact {

namespace wire = champsim_bridge;

inline uint8_t flag_of(bool is_dirty) { return is_dirty ? wire::kDirty : 0; }

inline Managed numbered(const std::vector<Managed>& managed, uint32_t id) {
  const auto found = std::find_if(managed.begin(), managed.end(), [&](const Managed& each) { return each.id == id; });
  if (found == managed.end()) throw std::logic_error("Every exclusive level must be managed");
  return *found;
}

inline std::vector<Managed> l2s_among(const std::vector<Managed>& managed, const Simulation& simulation) {
  std::vector<Managed> l2s;
  for (uint32_t core = 0; core < simulation.cores().size(); ++core) {
    l2s.push_back(numbered(managed, wire::kFirstL2 + core));
  }
  return l2s;
}

/// A line's own dirty bit says whether it travels down when it is evicted, so whether it was written is kept here.
class ExclusiveLevel : public PolicyLink {
 public:
  ExclusiveLevel(const Managed& level, wire::EventQueue& queue, const Simulation& simulation)
      : PolicyLink(queue, level.id, *level.cache, simulation),
        cache_(*level.cache),
        lines_(cache_.lines()),
        written_(lines_.slots()) {}

 protected:
  uint64_t block_of(const Request& request) const { return request.address >> cache_.spec().offset_bits; }

  Cache& cache_;
  Lines& lines_;
  std::vector<bool> written_;  // by slot
};

class ExclusiveLlc : public ExclusiveLevel {
 public:
  ExclusiveLlc(const Managed& llc, std::vector<Managed> l2s, wire::EventQueue& queue, const Simulation& simulation)
      : ExclusiveLevel(llc, queue, simulation), l2s_(std::move(l2s)) {}

  void hit(const Request& request, uint32_t set, uint32_t way, Cycle now) override {
    post_misses_before(now);
    const wire::Request event = describe(request, set, now);
    if (is_awaited(event)) send_up(event, way);
  }

  uint32_t victim(const Request& request, uint32_t set, Cycle now) override {
    post_misses_before(now);
    const auto arriving = request.type == AccessType::kWrite ? falling_.find(block_of(request)) : falling_.end();
    if (arriving == falling_.end()) return lines_.ways();
    const bool is_dirty = arriving->second;
    const wire::Request event = describe(request, set, now);
    const uint32_t way = managed().victim(event, flag_of(is_dirty));
    if (way < lines_.ways()) {
      const uint32_t slot = lines_.slot_of(set, way);
      lines_[slot].dirty = lines_.is_valid(slot) && written_[slot];
      return way;
    }
    if (is_dirty) cache_.write_below(event.address, request.core);  // memory's queue has no limit
    falling_.erase(arriving);
    managed().fill(event, way, flag_of(is_dirty));
    return way;
  }

  void fill(const Request& request, uint32_t set, uint32_t way, Cycle now) override {
    if (way == lines_.ways()) return;
    const bool is_dirty = written_[lines_.slot_of(set, way)] = falling_.extract(block_of(request)).mapped();
    managed().fill(describe(request, set, now), way, flag_of(is_dirty));
  }

  void expect(uint64_t victim_block, bool is_dirty) { falling_[victim_block] = is_dirty; }
  bool expects(uint64_t block) const { return falling_.count(block) != 0; }

  /// Gives an L2 the only copy, and says whether that is dirty. Besides a hit here, the line may have been asked for
  /// again on its way down, or be one that the L1 kept and now writes back.
  bool give_up(wire::Request event) {
    const uint64_t block = event.address >> cache_.spec().offset_bits;
    for (auto* const between : {&rising_, &falling_}) {
      if (const auto moving = between->extract(block)) return moving.mapped();
    }
    const uint32_t slot = lines_.find(block);
    if (slot == Lines::kNoSlot) return false;
    lines_.invalidate(slot);
    event.set = lines_.set_of(block);
    managed().invalidate(event, slot - lines_.slot_of(event.set, 0));
    return written_[slot];
  }

 protected:
  void send_up(const wire::Request& event, uint32_t way, uint8_t flags = 0) {
    const uint32_t slot = lines_.slot_of(event.set, way);
    rising_[lines_.block_at(slot)] = written_[slot];
    lines_.invalidate(slot);
    managed().hit(event, way, flags);
  }

 private:
  /// A victim's tag check is no look-up, and a prefetch meant for the LLC alone moves nothing.
  bool is_awaited(const wire::Request& event) const {
    return event.type != wire::kWriteback && l2s_[event.core].cache->awaits(event.address);
  }

  void post_miss(const wire::Request& event) override {
    if (is_awaited(event)) managed().miss(event);
  }

  std::vector<Managed> l2s_;
  std::unordered_map<uint64_t, bool> falling_, rising_;  // blocks between the levels, and whether each is dirty
};

}  // namespace champsim_ts::exact
