#pragma once

#include <algorithm>
#include <array>

#include "exact/bits.h"
#include "exact/core/delay.h"
#include "exact/core/window.h"
#include "exact/memory/link.h"
#include "lru_table.h"

namespace champsim_ts::exact {

/// From fetch to the dispatch buffer, all in order. An instruction that hits in the decoded-instruction buffer (DIB)
/// needs neither the L1I's reply nor a decoder, and only those that miss have any state here.
class FrontEnd {
 public:
  FrontEnd(const CoreSpec& spec, const Machine& machine, Window& window, Alarm alarm)
      : spec_(spec),
        window_(window),
        l1i_(alarm, Link::Client::kFetch),
        l1i_width_(machine.caches[spec.l1i].tag_width),
        block_bits_(machine.block_bits),
        dib_shift_(floor_log2(spec.dib_window)),
        dib_(spec.dib_sets, spec.dib_ways) {}

  Link& link() { return l1i_; }
  Sequence fetched() const { return fetched_; }
  /// The first instruction that cannot be dispatched yet.
  Sequence dispatchable(Cycle now) { return dispatch_delay_.ripe(now); }
  const BranchCounts& mispredictions() const { return mispredictions_; }
  uint64_t rob_at_mispredictions() const { return rob_at_mispredictions_; }

  /// In warm-up, decode and dispatch take no time, and a misprediction does not even end the cycle's fetch.
  void start_measuring() {
    is_measuring_ = true;
    decode_latency_ = spec_.decode_latency;
    dispatch_delay_.set_latency(spec_.dispatch_latency);
    mispredictions_ = {};
    rob_at_mispredictions_ = 0;
  }

  /// The slot of the mispredicted branch for which fetch waits.
  unsigned awaited_slot() const { return awaited_slot_; }
  void resume(Cycle now) {
    resume_at_ = now + spec_.mispredict_penalty;
    due_ = std::min(due_, resume_at_);
    awaited_slot_ = kNoSlot;
  }

  bool holds_decoded(Sequence dispatched) const { return decoded_ != dispatched; }
  /// Whether a step could do anything, if nothing has been dispatched since the last.
  bool is_due(Cycle now) const { return now >= due_ || !l1i_.replies.empty() || l1i_was_full_; }
  Cycle next_event(Cycle now) { return std::min(due_, dispatch_delay_.next_event(now)); }

  /// Says whether it progressed.
  bool step(Cycle now, Sequence dispatched, Sequence retired) {
    const bool had_replies = !l1i_.replies.empty();
    const Sequence before = decoded_ + promoted_ + requested_ + checked_;
    if (had_replies) take_replies();
    decode(now, dispatched);
    promote(now);
    l1i_was_full_ = false;
    if (std::max(requested_, promoted_) < checked_) request_lines();
    check_dib();
    const bool progressed = had_replies | (decoded_ + promoted_ + requested_ + checked_ != before);
    due_ = (fetch(now, dispatched - retired) | progressed) ? now + 1 : end_of_waits(now);
    return progressed;
  }

 private:
  static constexpr unsigned kNoSlot = ~0u, kTokenCountBits = 16;

  struct DibMiss {
    Sequence instruction;
    Cycle ready;  // to be decoded
  };

  /// Says whether it took any instruction.
  bool fetch(Cycle now, size_t rob_occupancy) {
    if (now < resume_at_) return false;
    Sequence end = std::min(fetched_ + spec_.fetch_width, promoted_ + spec_.fetch_buffer);
    window_.read_until(end);
    for (Fifo<Redirect>& redirects = window_.redirects;;) {
      const Redirect& redirect = redirects.front();
      const bool is_reached = !redirects.empty() & (redirect.branch < end);
      redirects.pop(is_reached);
      if (is_reached & redirect.mispredicted) {
        if (!is_measuring_) continue;
        await(redirect, rob_occupancy);
      }
      end -= (end - redirect.branch - 1) & -Sequence{is_reached};
      return std::exchange(fetched_, end) != end;
    }
  }

  Cycle end_of_waits(Cycle now) const {
    const Cycle resume = resume_at_ > now ? resume_at_ : kNever;
    return in_decoders_ != 0 && misses_.front().ready > now ? std::min(resume, misses_.front().ready) : resume;
  }

  void await(const Redirect& redirect, size_t rob_occupancy) {
    ++mispredictions_[window_[redirect.branch].branch_kind];
    rob_at_mispredictions_ += rob_occupancy;
    resume_at_ = kNever;
    awaited_slot_ = window_.slot_of(redirect.branch);
    resumes_at_decode_ = redirect.known_at_decode;
  }

  /// Instructions that are still in the fetch buffer use up the fetch width, even those that hit in the DIB.
  void take_replies() {
    size_t width = spec_.fetch_width;
    for (uint32_t taken = 0; taken < l1i_width_ && width != 0 && !l1i_.replies.empty(); l1i_.replies.pop()) {
      Reply& reply = l1i_.replies.front();
      const Sequence end = (reply.data >> kTokenCountBits) + low_bits(reply.data, kTokenCountBits);
      Sequence next = std::max(reply.data >> kTokenCountBits, promoted_);
      if (next < end && (window_[next].ip ^ reply.address) >> block_bits_ == 0) {
        for (; next < end && width != 0; ++next, --width) arrived_[window_.slot_of(next)] = true;
        if (next < end) {
          reply.data = token(next, end);
          return;
        }
      }
      taken += !reply.continues;
    }
  }

  static uint64_t token(Sequence first, Sequence end) { return first << kTokenCountBits | (end - first); }

  void decode(Cycle now, Sequence dispatched) {
    Sequence end =
        std::min(promoted_, std::min(decoded_ + spec_.dib_inorder_width, dispatched + spec_.dispatch_buffer));
    for (uint32_t used = 0; in_decoders_ != 0 && misses_.front().instruction < end; ++used) {
      const DibMiss miss = misses_.front();
      if (used == spec_.decode_width || miss.ready > now) {
        end = miss.instruction;
        break;
      }
      misses_.pop();
      --in_decoders_;
      const uint64_t key = window_[miss.instruction].ip >> dib_shift_;
      if (dib_.find(key) == nullptr) dib_.insert(key, {});
      if (window_.slot_of(miss.instruction) == awaited_slot_ && resumes_at_decode_) resume(now);
    }
    dispatch_delay_.enter(end, now);
    decoded_ = end;
  }

  /// Whichever buffer an instruction is bound for, both must have room.
  void promote(Cycle now) {
    const size_t hits_waiting = promoted_ - decoded_ - in_decoders_;
    const size_t room = std::min(spec_.dib_hit_buffer - hits_waiting, spec_.decode_buffer - in_decoders_);
    Sequence end = std::min(checked_, promoted_ + std::min<size_t>(room, spec_.fetch_width));
    for (; misses_.begin() + in_decoders_ != misses_.end() && misses_[in_decoders_].instruction < end; ++in_decoders_) {
      DibMiss& miss = misses_[in_decoders_];
      if (!arrived_[window_.slot_of(miss.instruction)]) {
        end = miss.instruction;
        break;
      }
      miss.ready = now + decode_latency_;
    }
    promoted_ = end;
  }

  /// Whatever stays in the fetch buffer for a cycle after its DIB check is read from the L1I, hit or not.
  void request_lines() {
    Sequence first = std::max(requested_, promoted_);
    for (uint32_t sent = 0; sent < l1i_width_ && first < checked_; ++sent) {
      l1i_was_full_ = !l1i_.has_room(Link::kReads);
      if (l1i_was_full_) return;
      const uint64_t ip = window_[first].ip;
      Sequence end = first + 1;
      while (end < fetched_ && (window_[end].ip ^ ip) >> block_bits_ == 0) ++end;
      l1i_.send(Link::kReads) = {ip,
                                 ip,
                                 ip,
                                 token(first, end),
                                 0,
                                 0,
                                 static_cast<uint8_t>(spec_.index),
                                 AccessType::kLoad,
                                 Request::kWantsReply | Request::kUntranslated,
                                 0};
      requested_ = first = end;
    }
  }

  void check_dib() {
    for (Sequence next = checked_, end = fetched_; next < end; ++next) {
      if (dib_.find(window_[next].ip >> dib_shift_) != nullptr) continue;
      misses_.push({next, 0});
      arrived_[window_.slot_of(next)] = false;
    }
    checked_ = fetched_;
  }

  struct Nothing {};

  const CoreSpec spec_;
  Window& window_;
  Link l1i_;
  uint32_t l1i_width_;
  unsigned block_bits_, dib_shift_;
  LruTable<Nothing> dib_;
  Sequence fetched_ = 0, checked_ = 0, requested_ = 0, promoted_ = 0, decoded_ = 0;
  Fifo<DibMiss> misses_;
  size_t in_decoders_ = 0;  // the first of `misses_`, which have left the fetch buffer

  Cycle decode_latency_ = 0, due_ = 0;
  Delay dispatch_delay_;
  Cycle resume_at_ = 2;  // ChampSim reads its trace only after the first cycle
  unsigned awaited_slot_ = kNoSlot;
  bool l1i_was_full_ = false, resumes_at_decode_ = false, is_measuring_ = false;
  BranchCounts mispredictions_{};
  uint64_t rob_at_mispredictions_ = 0;
  std::array<bool, SlotSet::kCapacity> arrived_{};  // by slot
};

}  // namespace champsim_ts::exact
