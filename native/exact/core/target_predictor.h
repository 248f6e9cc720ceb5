#pragma once

#include <array>
#include <cstdint>

#include "lru_table.h"
#include "traces/records.h"

namespace champsim_ts::exact {

/// ChampSim's basic_btb: a branch target buffer, a table for indirect branches, and a return stack.
class TargetPredictor {
 public:
  using Kind = traces::BranchKind;

  struct Guess {
    uint64_t target;
    bool always_taken;
  };

  /// Any instruction refreshes the entry of a branch in the same four bytes.
  void pass_other(uint64_t ip) {
    if (residents(ip >> 2) != 0) buffer_.find(ip >> 2);
  }

  /// The target of a branch that is not taken is 0.
  Guess predict_and_train(uint64_t ip, Kind kind, bool taken, uint64_t target) {
    Entry* const entry = residents(ip >> 2) != 0 ? buffer_.find(ip >> 2) : nullptr;
    const Guess guess = entry == nullptr ? Guess{0, false} : predict(ip, *entry);

    if (kind == Kind::kConditional) {
      history_ = history_ << 1 | taken;
    } else {
      if (kind == Kind::kDirectCall || kind == Kind::kIndirectCall) call(ip);
      if (is_indirect(kind)) indirect_target(ip) = target;
      if (kind == Kind::kReturn) return_to(target);
    }
    if (target == 0) return guess;
    if (entry != nullptr) {
      *entry = {target, kind};
    } else {
      const uint64_t evicted = buffer_.insert(ip >> 2, {target, kind}).key;
      if (evicted != buffer_.kNoKey) --residents(evicted);
      ++residents(ip >> 2);
    }
    return guess;
  }

 private:
  static constexpr size_t kStackDepth = 64, kLongestCall = 10;

  struct Entry {
    uint64_t target;
    Kind kind;
  };

  static bool is_indirect(Kind kind) { return kind == Kind::kIndirectJump || kind == Kind::kIndirectCall; }
  uint8_t& residents(uint64_t key) { return residents_[key % residents_.size()]; }
  uint64_t& indirect_target(uint64_t ip) { return indirect_targets_[(ip >> 2 ^ history_) % indirect_targets_.size()]; }
  uint8_t& call_bytes(uint64_t ip) { return call_bytes_[ip % call_bytes_.size()]; }

  Guess predict(uint64_t ip, const Entry& entry) {
    if (is_indirect(entry.kind)) return {indirect_target(ip), true};
    if (entry.kind != Kind::kReturn) return {entry.target, entry.kind != Kind::kConditional};
    const uint64_t caller = calls_[top_ % kStackDepth];
    return {depth_ == 0 ? 0 : caller + call_bytes(caller), true};
  }

  void call(uint64_t ip) {
    calls_[++top_ % kStackDepth] = ip;
    depth_ += depth_ < kStackDepth;
  }

  /// A trace does not say how long a call is, so that is learnt from where it returns to.
  void return_to(uint64_t target) {
    if (depth_ == 0) return;
    --depth_;
    const uint64_t caller = calls_[top_-- % kStackDepth];
    const uint64_t distance = caller > target ? caller - target : target - caller;
    if (distance <= kLongestCall) call_bytes(caller) = distance;
  }

  static std::array<uint8_t, 1024> usual_call_bytes() {
    std::array<uint8_t, 1024> bytes;
    bytes.fill(4);
    return bytes;
  }

  LruTable<Entry> buffer_{1024, 8};
  std::array<uint8_t, 1 << 16> residents_{};  // how many entries have each key's low bits, which spares most searches
  std::array<uint64_t, 4096> indirect_targets_{};
  uint64_t history_ = 0;
  std::array<uint64_t, kStackDepth> calls_{};
  size_t top_ = 0, depth_ = 0;
  std::array<uint8_t, 1024> call_bytes_ = usual_call_bytes();
};

}  // namespace champsim_ts::exact
