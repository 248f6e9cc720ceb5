#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "hierarchy/core.h"
#include "hierarchy/scout/scout.h"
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

  Filter(std::string path, const CoreConfig& config, uint64_t at_least, uint64_t at_most)
      : path_(std::move(path)), core_(config), at_least_(at_least), at_most_(at_most) {
    if (config.scout) scout_.emplace(config);
  }

  /// Throws TraceError.
  Step step() {
    const uint64_t end = instructions_ + kStepInstructions;
    while (!done_ && instructions_ < end) run_batch();
    return {core_.take_records(), done_, instructions_, trace_length_, reader_ ? reader_->progress() : 1};
  }

 private:
  static constexpr uint64_t kStepInstructions = 1 << 19;

  struct Follower {
    Core& core;
    void operator()(const Scout::Record& record, const IssuedPrefetches& prefetches) { core.run(record, prefetches); }
  };

  template <class Record>
  void run(const Record* records, size_t count) {
    instructions_ += count;
    if (!scout_) return core_.run(records, count);
    for (size_t index = 0; index < count; ++index) scout_->run(traces::widened(records[index]), Follower{core_});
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
    if (done_ && scout_) scout_->finish(Follower{core_});
    if (done_) core_.finish();
  }

  std::string path_;
  Core core_;
  std::optional<Scout> scout_;
  uint64_t at_least_, at_most_, instructions_ = 0;
  std::unique_ptr<traces::TraceReader> reader_;
  std::optional<uint64_t> trace_length_;
  bool done_ = false;
};

}  // namespace champsim_ts::hierarchy
