// An exclusive L2 and LLC, made of ChampSim's non-inclusive ones. Every L2 victim is marked dirty so that it travels
// down; the LLC installs nothing else, and gives a block up on a hit.
#ifndef CHAMPSIM_TS_EXCLUSIVE_H
#define CHAMPSIM_TS_EXCLUSIVE_H

#include <utility>

#include "exclusive_ledger.h"

namespace champsim_bridge {

class ExclusiveL2 : public ExclusiveLevel {
 public:
  using ExclusiveLevel::ExclusiveLevel;

  void fill(const Request& request, uint32_t way) override {
    if (std::exchange(refilling_, false)) {
      if (request.type == kWriteback) hit(request, way);
      return;
    }
    if (is_occupied(block(request.set, way))) send_down(request, way);
    dirty(request.set, way) = take_over(request);
    if (request.type == kWriteback) write(request, way);
    lru_.fill(request, way);
    managed.fill(request, way);
  }

 private:
  static constexpr uint64_t kVictimsPerAudit = 1 << 16;

  void hit(const Request& request, uint32_t way) override {
    if (request.type == kWriteback) write(request, way);
    lru_.look_up(request, way);
    managed.hit(request, way);
  }

  uint32_t choose(const Request& request) override {
    if (ledger_.l2_victims / kVictimsPerAudit >= ledger_.audits) ledger_.audit();
    // A writeback from the L1 and a prefetch of the same block would otherwise make two copies.
    uint32_t way = find_way(cache, request.address);
    refilling_ = way < cache.NUM_WAY;
    if (refilling_) {
      block(request.set, way).valid = false;
      return way;
    }
    way = lru_.victim(request);
    block(request.set, way).dirty = true;
    return way;
  }

  void send_down(Request victim, uint32_t way) {
    victim.address = line_of(cache, block(victim.set, way).address);
    ledger_.falling[victim.address] = dirty(victim.set, way);
    ++ledger_.l2_victims;
    managed.invalidate(victim, way, dirty(victim.set, way) ? kDirty : 0);
  }

  void write(const Request& request, uint32_t way) {
    dirty(request.set, way) = true;
    ledger_.unsaved.insert(request.address);
  }

  /// Makes this the only copy, and says whether the one it replaces was dirty. Besides a hit in the LLC, the block may
  /// have been asked for again on its way down, or be one that the L1 kept and now writes back.
  bool take_over(const Request& request) {
    if (auto risen = ledger_.rising.extract(request.address)) return risen.mapped();
    if (auto caught = ledger_.falling.extract(request.address)) {
      ++ledger_.recalled;
      return caught.mapped();
    }
    ExclusiveLevel& llc = *ledger_.levels[kLlc];
    Request below = request;
    below.set = set_of(llc.cache, request.address);
    const uint32_t way = find_way(llc.cache, request.address);
    if (way == llc.cache.NUM_WAY) return false;
    hold_place(llc.block(below.set, way));
    llc.managed.invalidate(below, way);
    ++ledger_.left_llc;
    return llc.dirty(below.set, way);
  }

  ExclusiveLedger& ledger_ = ExclusiveLedger::get();
  PlainLru lru_{cache};
  bool refilling_ = false;
};

class ExclusiveLlc : public ExclusiveLevel {
 public:
  using ExclusiveLevel::ExclusiveLevel;

  void fill(const Request& request, uint32_t way) override {
    if (way == cache.NUM_WAY) return;
    if (is_occupied(block(request.set, way))) ++ledger_.evicted_from_llc;
    ledger_.unsaved.erase(writes_.written());
    const bool is_dirty = ledger_.falling.extract(request.address).mapped();
    dirty(request.set, way) = is_dirty;
    ++ledger_.installed;
    managed.fill(request, way, is_dirty ? kDirty : 0);
  }

  void finish() override {
    ExclusiveLevel::finish();
    ledger_.audit();
    report_audits(ledger_.audits);
  }

 private:
  /// A victim's tag check is no look-up, and a prefetch meant for the LLC alone moves nothing.
  bool is_awaited(const Request& request) const {
    return request.type != kWriteback &&
           is_outstanding(ledger_.levels[kFirstL2 + request.core]->cache, request.address);
  }

  void miss(const Request& request) override {
    if (is_awaited(request)) managed.miss(request);
  }

  void hit(const Request& request, uint32_t way) override {
    if (!is_awaited(request)) return;
    ledger_.rising[request.address] = dirty(request.set, way);
    ++ledger_.left_llc;
    hold_place(block(request.set, way));
    managed.hit(request, way);
  }

  uint32_t choose(const Request& request) override {
    if (request.type != kWriteback) return cache.NUM_WAY;
    const auto arriving = ledger_.falling.find(request.address);
    if (arriving == ledger_.falling.end()) return drop_write(cache, request.address);
    const uint8_t flags = arriving->second ? kDirty : 0;
    const uint32_t way = managed.victim(request, flags);
    writes_.start();
    if (way < cache.NUM_WAY) {
      block(request.set, way).dirty = is_occupied(block(request.set, way)) && dirty(request.set, way);
      return way;
    }
    if (arriving->second) write_to_memory(request);
    ledger_.falling.erase(arriving);
    ++ledger_.bypassed;
    managed.fill(request, way, flags);
    return drop_write(cache, request.address);
  }

  void write_to_memory(const Request& request) {
    if (!write_below(cache, request)) fail("an exclusive LLC must sit directly above memory.");
    ledger_.unsaved.erase(writes_.written());
  }

  ExclusiveLedger& ledger_ = ExclusiveLedger::get();
  WriteWatch<> writes_{cache};
};

}  // namespace champsim_bridge

#endif
