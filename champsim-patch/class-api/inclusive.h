// An inclusive LLC, made of ChampSim's non-inclusive one, by the rule of native/exact/memory/inclusion.h. The LLC's
// victim takes its private copies with it. A line that it evicts on its way up is used there, and not installed.
#ifndef CHAMPSIM_TS_INCLUSIVE_H
#define CHAMPSIM_TS_INCLUSIVE_H

#include <memory>
#include <utility>

#include "inclusive_audit.h"

namespace champsim_bridge {

/// An L1 or L2 above an inclusive LLC. `replacement` chooses its victims.
class IncludedLevel : public Level {
 public:
  IncludedLevel(CACHE& host, CACHE& llc, std::unique_ptr<Level> replacement)
      : cache_(host), llc_(llc), replacement_(std::move(replacement)) {
    std::for_each(host.block.begin(), host.block.end(), hold_place);
  }

  void look_up(const Request& request, uint32_t way) override {
    end_stall();
    if (way < cache_.NUM_WAY) unsaved_.hit(request, way);
    replacement_->look_up(request, way);
  }

  uint32_t victim(const Request& request) override {
    end_stall();
    arriving_type_ = request.type;
    if (find_way(llc_, request.address) == llc_.NUM_WAY) return keep_out(request);
    const uint32_t way = replacement_->victim(request);
    if (way < cache_.NUM_WAY) release_place(block_at(cache_, request.set, way));
    unsaved_.victim(request);
    return way;
  }

  void fill(const Request& request, uint32_t way) override {
    if (way < cache_.NUM_WAY) unsaved_.fill(request);
    Request arrival = request;
    arrival.type = arriving_type_;
    replacement_->fill(arrival, way);
  }

  void invalidate(const Request& line, uint32_t way) override {
    replacement_->invalidate(line, way);
    hold_place(block_at(cache_, line.set, way));
  }

  void finish() override { replacement_->finish(); }

  bool holds(uint64_t line) { return find_way(cache_, line) < cache_.NUM_WAY; }

  bool has_written(uint64_t line) {
    end_stall();
    return holds_dirty(cache_, line);
  }

  /// `cause` is the LLC's fill. Returns whether the line has written data, which is now the LLC's to answer for.
  bool remove(uint64_t line, Request cause) {
    end_stall();
    cause.address = line;
    cause.set = set_of(cache_, line);
    cause.clock.cycle = static_cast<uint64_t>(llc_.current_time.time_since_epoch() / cache_.clock_period);
    cause.is_instruction |= is_l1i(cache_);
    for_each_copy(cache_, line, [&](uint32_t way) { invalidate(cause, way); });
    return unsaved_.lines.erase(line) != 0;
  }

  void audit() {
    end_stall();
    audit_inclusion(cache_, unsaved_, llc_);
  }

 private:
  /// Written data goes on down. If it cannot, the fill must wait, and only a dirty victim makes ChampSim wait: so one
  /// block passes for dirty until we are next called, and ChampSim finds the same queue full.
  uint32_t keep_out(const Request& request) {
    if (request.type != kWriteback) return cache_.NUM_WAY;
    if (write_below(cache_, request)) return drop_write(cache_, request.address);
    CACHE::BLOCK& block = block_at(cache_, request.set, 0);
    if (!std::exchange(block.dirty, true)) falsely_dirty_ = &block;
    return 0;
  }

  void end_stall() {
    if (falsely_dirty_ != nullptr) std::exchange(falsely_dirty_, nullptr)->dirty = false;
  }

  CACHE &cache_, &llc_;
  std::unique_ptr<Level> replacement_;
  UnsavedLines unsaved_{cache_};
  CACHE::BLOCK* falsely_dirty_ = nullptr;
  uint32_t arriving_type_ = 0;  // as it was before `drop_write`
};

class InclusiveLlc : public BridgedLevel {
 public:
  InclusiveLlc(CACHE& host, std::vector<IncludedLevel*> above) : BridgedLevel(host, kLlc), above_(std::move(above)) {
    if (host.NUM_WAY > kMostInclusiveWays) fail("an inclusive LLC has at most 64 ways.");
  }

  void fill(const Request& request, uint32_t way) override {
    const CACHE::BLOCK& victim = block(request.set, way);
    const auto flags = static_cast<uint8_t>((victim.dirty ? kDirty : 0) | (is_held_above(victim) ? kHadCopies : 0));
    if (flags & kHadCopies) remove_copies(victim, request);
    unsaved_.fill(request);
    if (early_way_ < cache.NUM_WAY && early_way_ != way) invalidate_early(block(request.set, early_way_), request);
    managed.fill(request, way, flags);
  }

  void finish() override {
    BridgedLevel::finish();
    audit();
    report_audits(audits_);
  }

 private:
  static constexpr uint64_t kVictimsPerAudit = 1 << 12;

  void hit(const Request& request, uint32_t way) override {
    unsaved_.hit(request, way);
    managed.hit(request, way);
  }

  uint32_t choose(const Request& request) override {
    if (++victims_ % kVictimsPerAudit == 0) audit();
    uint64_t held = 0;
    for (uint32_t way = 0; way < cache.NUM_WAY; ++way) held |= uint64_t{is_held_above(block(request.set, way))} << way;
    Link::get().tell_held_above(held);
    const uint32_t answer = managed.victim(request), way = answer & kWayMask;
    early_way_ = (answer >> kEarlyVictimShift) - 1;
    if (way == cache.NUM_WAY) fail("nothing may bypass an inclusive LLC.");
    if (held >> way & 1) take_written_data(block(request.set, way));
    unsaved_.victim(request);
    return way;
  }

  bool is_held_above(const CACHE::BLOCK& block) const {
    const auto holds = [&](IncludedLevel* level) { return level->holds(line_of(cache, block.address)); };
    return is_occupied(block) && std::any_of(above_.begin(), above_.end(), holds);
  }

  void take_written_data(CACHE::BLOCK& block) {
    for (IncludedLevel* level : above_) block.dirty |= level->has_written(line_of(cache, block.address));
  }

  void remove_copies(const CACHE::BLOCK& block, const Request& cause) {
    const uint64_t line = line_of(cache, block.address);
    for (IncludedLevel* level : above_) {
      if (level->remove(line, cause)) unsaved_.lines.insert(line);
    }
  }

  /// The line stays in the LLC.
  void invalidate_early(CACHE::BLOCK& block, const Request& cause) {
    if (!is_occupied(block)) return;
    take_written_data(block);
    remove_copies(block, cause);
  }

  void audit() {
    for (IncludedLevel* level : above_) level->audit();
    audit_inclusion(cache, unsaved_, cache);
    ++audits_;
  }

  std::vector<IncludedLevel*> above_;
  UnsavedLines unsaved_{cache};
  uint32_t early_way_ = 0;  // beyond the ways if the policy named none
  uint64_t victims_ = 0, audits_ = 0;
};

}  // namespace champsim_bridge

#endif
