#pragma once

#include <array>
#include <memory>

#include "exact/core/direction_predictor.h"
#include "exact/core/looped_trace.h"
#include "exact/core/target_predictor.h"
#include "exact/fifo.h"
#include "exact/machine.h"
#include "exact/slot_set.h"

namespace champsim_ts::exact {

/// An instruction's place in its trace, counted over all passes. Each stage of a core is the next that it will take.
using Sequence = uint64_t;

constexpr size_t kBranchKinds = 8;
using BranchCounts = std::array<uint64_t, kBranchKinds>;  // by traces::BranchKind

/// All that follows from a record's registers, and from how many loads and stores it has.
struct alignas(16) Form {
  uint8_t sources[4], destinations[4];  // 0 for none; destinations have no gaps
  uint8_t destination_count;
  uint8_t loads, stores;
  uint8_t branch_kind;
  bool is_branch, is_taken;
};

struct alignas(32) Instruction : Form {
  static constexpr uint16_t kNoLoad = SlotSet::kCapacity - 1;

  uint16_t unfinished;            // its execution and its accesses
  uint16_t first_load = kNoLoad;  // of those in the load queue that must read the cache
  bool has_result = false;
  uint64_t ip;
};

/// An instruction with loads or stores, and the address of the first of each.
struct Accessor {
  Sequence instruction;
  uint64_t load, store;
};

/// A branch after which nothing more is fetched in its cycle.
struct Redirect {
  Sequence branch;
  bool mispredicted;
  bool known_at_decode;  // if mispredicted
};

/// The instructions in a core and some that are still to come, in a ring. There is no wrong path and predictors learn
/// at once, so predictions do not depend on timing, and are made as the trace is read.
class Window {
 public:
  static constexpr size_t kBatch = 64;
  static size_t slots_for(const CoreSpec& spec);

  Window(const CoreSpec& spec, TraceSource trace);

  size_t slots() const { return mask_ + 1; }
  unsigned slot_of(Sequence sequence) const { return sequence & mask_; }
  Instruction& operator[](Sequence sequence) { return ring_[slot_of(sequence)]; }
  const Instruction& operator[](Sequence sequence) const { return ring_[slot_of(sequence)]; }
  Instruction& at_slot(unsigned slot) { return ring_[slot]; }

  void read_until(Sequence end) {
    while (end_ < end) read_batch();
  }

  /// Of all instructions before this one, which has been read.
  BranchCounts branches_before(Sequence end) const;
  uint64_t trace_length() const { return trace_.length(); }

  /// The front end and the load and store queues take these as they reach them.
  Fifo<Redirect> redirects;
  Fifo<Accessor> accessors;
  Fifo<uint64_t> further_addresses;  // of each accessor's other loads, then of its other stores

 private:
  static constexpr unsigned kKnownBits = 11;

  /// A trace has few forms, so each is worked out once, and found again by the record's bytes.
  struct Known {
    uint64_t key = ~uint64_t{0};
    Form form;
  };

  void read_batch();
  const Form& form_of(const traces::StandardRecord& record, Accessor& accessor);
  template <class Record>
  const Form& work_out_form(const Record& record, Accessor& accessor);
  const Form& form_of(const traces::CloudSuiteRecord& record, Accessor& accessor) {
    return work_out_form(record, accessor);
  }
  void predict(Sequence sequence, const Instruction& branch, uint64_t next_ip);

  LoopedTrace trace_;
  size_t mask_;

  Sequence end_ = 0;
  Form latest_form_{};
  TargetPredictor targets_;
  std::unique_ptr<DirectionPredictor> directions_;
  bool directions_notice_others_;
  BranchCounts branches_{};
  std::array<Known, 1 << kKnownBits> known_{};
  std::array<Instruction, SlotSet::kCapacity> ring_{};
};

}  // namespace champsim_ts::exact
