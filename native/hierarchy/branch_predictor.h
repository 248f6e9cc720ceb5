#pragma once

#include <array>
#include <cstdint>

#include "hierarchy/core_config.h"
#include "lru_table.h"
#include "traces/records.h"

namespace champsim_ts::hierarchy {

/// When the front end learns that it went the wrong way.
enum class Redirect { kNone, kAtDecode, kAtExecute };

/// Two-bit counters for directions. For targets: a buffer, a table for indirect branches, and a return stack.
class BranchPredictor {
 public:
  explicit BranchPredictor(const PipelineConfig& config)
      : kind_(config.predictor), target_misses_(config.target_misses) {}

  /// Predicts one branch, and trains on what it did.
  Redirect resolve(uint64_t pc, traces::BranchKind kind, bool taken, uint64_t target) {
    using traces::BranchKind;
    if (kind_ == PredictorKind::kPerfect) return Redirect::kNone;
    const bool conditional = traces::is_conditional(kind);
    uint8_t& counter =
        counters_[kind_ == PredictorKind::kGshare ? (pc ^ pc >> 14 ^ history_) % kCounters : pc % kPrime];
    const bool wrong_way = (counter >= 2) != taken;
    counter += (taken && counter < 3) - (!taken && counter > 0);
    const uint32_t history = history_;
    if (conditional || !target_misses_) history_ = history_ << 1 | taken;
    if (!target_misses_) return wrong_way ? Redirect::kAtExecute : Redirect::kNone;

    const bool known = !taken || learn_branch(pc);
    if (kind == BranchKind::kDirectCall || kind == BranchKind::kIndirectCall) calls_[depth_++ % kCalls] = pc;
    if (kind == BranchKind::kReturn) {
      const bool follows_call = target - calls_[--depth_ % kCalls] <= kLongestCall;
      return known && follows_call ? Redirect::kNone : Redirect::kAtExecute;
    }
    if (kind == BranchKind::kIndirectJump || kind == BranchKind::kIndirectCall) {
      uint64_t& last = indirect_[(pc >> 2 ^ history) % indirect_.size()];
      const bool right = known && last == target;
      last = target;
      return right ? Redirect::kNone : Redirect::kAtExecute;
    }
    if (conditional && wrong_way) return Redirect::kAtExecute;
    return known ? Redirect::kNone : Redirect::kAtDecode;
  }

 private:
  static constexpr uint32_t kCounters = 16384, kPrime = 16381, kCalls = 64, kLongestCall = 15;

  /// Whether the buffer already held this branch.
  bool learn_branch(uint64_t pc) {
    if (buffer_.find(pc >> 2)) return true;
    buffer_.insert(pc >> 2, true);
    return false;
  }

  PredictorKind kind_;
  bool target_misses_;
  uint32_t history_ = 0, depth_ = 0;
  std::array<uint8_t, kCounters> counters_{};
  LruTable<bool> buffer_{1024, 8};
  std::array<uint64_t, 4096> indirect_{};
  std::array<uint64_t, kCalls> calls_{};
};

}  // namespace champsim_ts::hierarchy
