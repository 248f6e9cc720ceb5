#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "hierarchy/champsim/core.h"
#include "hierarchy/core.h"
#include "hierarchy/guide/guide.h"
#include "traces/trace_reader.h"

namespace champsim_ts::hierarchy {

/// Runs a trace through a core, a step at a time. The trace starts again if it ends before `at_least` instructions,
/// and is cut off after `at_most`.
class Filter {
 public:
  struct Step {
    std::vector<StreamRecord> records;
    bool done = false;
    uint64_t instructions = 0;
    std::optional<uint64_t> trace_length;
    double progress = 0;
  };

  using AnyCore = std::variant<std::unique_ptr<Core>, std::unique_ptr<champsim::Core>>;

  /// `guide` may be null.
  Filter(std::string path, AnyCore core, std::unique_ptr<Guide> guide, uint64_t at_least, uint64_t at_most)
      : path_(std::move(path)),
        guide_(std::move(guide)),
        core_(std::move(core)),
        at_least_(at_least),
        at_most_(at_most) {}

  /// Throws TraceError, and what a guide throws.
  Step step() {
    const uint64_t end = instructions_ + (guide_ && guide_->prefetches() ? kGuidedStepInstructions : kStepInstructions);
    while (!done_ && instructions_ < end) run_batch();
    return {std::visit([](auto& core) { return core->take_records(); }, core_), done_, instructions_, trace_length_,
            reader_ ? reader_->progress() : 1};
  }

 private:
  static constexpr uint64_t kStepInstructions = 1 << 19, kGuidedStepInstructions = 1 << 15;

  template <class Record>
  void run(const Record* records, size_t count) {
    instructions_ += count;
    if (guide_) guide_->run_past(instructions_);
    std::visit([&](auto& core) { core->run(records, count); }, core_);
  }

  void run_batch() {
    if (!reader_) reader_ = std::make_unique<traces::TraceReader>(path_);
    const auto batch = reader_->next_batch(at_most_ - instructions_);
    batch.standard ? run(batch.standard, batch.count) : run(batch.cloudsuite, batch.count);
    if (batch.count == 0) {
      if (reader_->records_read() == 0) throw traces::TraceError(path_ + " holds no instructions.");
      trace_length_ = reader_->records_read();
      reader_.reset();
    }
    done_ = instructions_ >= (batch.count == 0 ? at_least_ : at_most_);
    if (done_) std::visit([](auto& core) { core->finish(); }, core_);
  }

  std::string path_;
  std::unique_ptr<Guide> guide_;
  AnyCore core_;
  uint64_t at_least_, at_most_, instructions_ = 0;
  std::unique_ptr<traces::TraceReader> reader_;
  std::optional<uint64_t> trace_length_;
  bool done_ = false;
};

}  // namespace champsim_ts::hierarchy
