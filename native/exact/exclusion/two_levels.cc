#include "exact/exclusion/llc.h"

namespace champsim_ts::exact {
namespace {

class ExclusiveL2 : public ExclusiveLevel {
 public:
  ExclusiveL2(const Managed& l2, ExclusiveLlc& llc, wire::EventQueue& queue, const Simulation& simulation)
      : ExclusiveLevel(l2, queue, simulation), llc_(llc), used_at_(written_.size()) {}

  void hit(const Request& request, uint32_t set, uint32_t way, Cycle now) override {
    if (request.type == AccessType::kWrite) {
      written_[lines_.slot_of(set, way)] = true;
    } else {
      used_at_[lines_.slot_of(set, way)] = ++clock_;
    }
    PolicyLink::hit(request, set, way, now);
  }

  uint32_t victim(const Request& request, uint32_t set, Cycle now) override {
    post_misses_before(now);
    const uint32_t first = lines_.slot_of(set, 0);
    // A writeback from the L1 and a prefetch of the same line would otherwise make two copies.
    uint32_t slot = lines_.find(block_of(request));
    is_refill_ = slot != Lines::kNoSlot;
    if (is_refill_) {
      lines_.invalidate(slot);
    } else {
      slot = std::min_element(&used_at_[first], &used_at_[first] + lines_.ways()) - used_at_.data();
      lines_[slot].dirty = lines_.is_valid(slot);
    }
    return slot - first;
  }

  void fill(const Request& request, uint32_t set, uint32_t way, Cycle now) override {
    const bool writes = request.type == AccessType::kWrite;
    if (is_refill_) {
      if (writes) hit(request, set, way, now);
      return;
    }
    const uint32_t slot = lines_.slot_of(set, way);
    const wire::Request event = describe(request, set, now);
    if (lines_.is_valid(slot)) {
      wire::Request leaving = event;
      leaving.address = lines_.block_at(slot) << cache_.spec().offset_bits;
      llc_.expect(lines_.block_at(slot), written_[slot]);
      managed().invalidate(leaving, way, flag_of(written_[slot]));
    }
    written_[slot] = llc_.give_up(event) || writes;
    used_at_[slot] = ++clock_;
    managed().fill(event, way);
  }

 private:
  ExclusiveLlc& llc_;
  std::vector<uint64_t> used_at_;  // by slot. Unlike the cache's own, a refill leaves it as it is
  uint64_t clock_ = 0;
  bool is_refill_ = false;
};

}  // namespace

void make_two_exclusive_levels(const std::vector<Managed>& managed, wire::EventQueue& queue,
                               const Simulation& simulation) {
  const Managed llc = numbered(managed, wire::kLlc);
  const std::vector<Managed> l2s = l2s_among(managed, simulation);
  auto below = std::make_unique<ExclusiveLlc>(llc, l2s, queue, simulation);
  for (const Managed& l2 : l2s) l2.cache->set_replacement(std::make_unique<ExclusiveL2>(l2, *below, queue, simulation));
  llc.cache->set_replacement(std::move(below));
}

}  // namespace champsim_ts::exact
