#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>
#include <vector>

#include "hierarchy/core_config.h"
#include "hierarchy/readiness.h"
#include "hierarchy/stream_record.h"

namespace champsim_ts::hierarchy {

/// The stream as it is written. The latest records stay open, since only later instructions show when the core needs
/// a request's data.
class RequestLog {
 public:
  /// The instruction that is running, and the cycle in which it is dispatched.
  void set_position(uint64_t instruction, int64_t cycle) {
    instruction_ = instruction;
    cycle_ = cycle;
  }

  /// Adds a request that is answered at `answer` if the levels below take no time. Returns its data's readiness.
  Readiness add(StreamRecord record, const Readiness& answer) {
    const uint64_t number = ++count_;
    Open& slot = open_[number % kWindow];
    if (number > kWindow) closed_.push_back(slot.record);
    answered_ = std::max(answered_, slot.request << kChainBits);
    slot.request = kNoRequest;
    record.step = instruction_ - last_instruction_;
    record.cycles = cycle_ - last_cycle_;
    last_instruction_ = instruction_;
    last_cycle_ = cycle_;
    record.wait = std::clamp<int64_t>(answer.time - cycle_, 0, UINT16_MAX);
    if (find(answer.lineage)) {
      record.parent = (number - request_of(answer.lineage)) % kWindow;
      record.chain = chain_of(answer.lineage);
    }
    record.deadline = INT16_MAX;
    const Lineage lineage = lineage_of(generation_of(std::max(answered_, answer.lineage)) + 1, number);
    slot = {record, cycle_, request_of(lineage)};
    return {answer.time, lineage};
  }

  /// The value must be ready by `cycle`, or the core falls behind.
  void set_deadline(Lineage value, int64_t cycle) {
    if (Open* open = find(value)) tighten(*open, value, cycle);
  }

  /// The same, and the core sends no further request until the value is ready.
  void block_on(Lineage value, int64_t cycle) {
    Open* open = find(value);
    if (!open) return;
    tighten(*open, value, cycle);
    answered_ = std::max(answered_, value);
    if (open->record.reach == 0) open->record.reach = (count_ + 1 - request_of(value)) % kWindow;
  }

  /// The load request that a value waits for, if it is for this line and can still change.
  StreamRecord* open_load(Lineage value, uint64_t address) {
    Open* open = find(value);
    const bool is_it = open && (open->record.address ^ address) >> kLineBits == 0 &&
                       open->record.kind == static_cast<uint8_t>(Kind::kLoad);
    return is_it ? &open->record : nullptr;
  }

  /// The records that can change no more.
  std::vector<StreamRecord> take() { return std::exchange(closed_, {}); }

  void close_all() {
    for (uint64_t number = count_ > kWindow ? count_ - kWindow + 1 : 1; number <= count_; ++number) {
      closed_.push_back(open_[number % kWindow].record);
    }
  }

 private:
  /// `parent` and `reach` have eight bits.
  static constexpr uint64_t kWindow = 256;

  /// Of generation 0, which no request has.
  static constexpr uint64_t kNoRequest = kWindow;

  struct Open {
    StreamRecord record;
    int64_t cycle;
    uint64_t request = kNoRequest;
  };

  Open* find(Lineage value) {
    Open& open = open_[request_of(value) % kWindow];
    return open.request == request_of(value) ? &open : nullptr;
  }

  static void tighten(Open& open, Lineage value, int64_t cycle) {
    // A request that is answered at once delays nothing.
    const int64_t deadline = std::max<int64_t>(cycle - chain_of(value) - open.cycle, open.record.wait);
    open.record.deadline = std::min<int64_t>(open.record.deadline, deadline);
  }

  std::array<Open, kWindow> open_{};
  std::vector<StreamRecord> closed_;
  uint64_t count_ = 0, instruction_ = 0, last_instruction_ = 0;
  /// The greatest lineage that the core has stopped for, or that has left the window.
  Lineage answered_ = 0;
  int64_t cycle_ = 0, last_cycle_ = 0;
};

}  // namespace champsim_ts::hierarchy
