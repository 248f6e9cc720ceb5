#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "traces/trace_reader.h"

namespace champsim_ts::exact {

struct TraceSource {
  std::string path;       // an empty one gives a core that idles, on one instruction that does nothing
  uint64_t most_retired;  // of its instructions, if that is known
};

/// A trace that starts again at its end. A record comes with the address of the next, which is a branch's target.
class LoopedTrace {
 public:
  explicit LoopedTrace(TraceSource source) : source_(std::move(source)) {
    if (source_.path.empty()) {
      idle_.resize(kIdleBatch);
      for (traces::StandardRecord& record : idle_) record.ip = kIdleAddress;
    }
    rewind();
  }

  /// 0 until its end has been reached.
  uint64_t length() const { return length_; }

  /// Calls `visit(record, next_ip)` for each of the next `count` records.
  template <class Visit>
  void read(size_t count, Visit&& visit) {
    while (count > 0) {
      if (batch_.count > 1) {
        count -=
            batch_.standard ? read_batch(batch_.standard, count, visit) : read_batch(batch_.cloudsuite, count, visit);
        continue;
      }
      const traces::CloudSuiteRecord last = batch_.standard ? widened(*batch_.standard) : *batch_.cloudsuite;
      batch_ = next_batch();
      if (batch_.count > 0) {
        visit(last, batch_.standard ? batch_.standard->ip : batch_.cloudsuite->ip);
        --count;
        continue;
      }
      length_ = reader_->records_read();
      rewind();
      // ChampSim drops the last record, unless it has not yet seen the end when it gets there.
      if (length_ % kHostBatch == 0 || length_ == 1) {
        visit(last, 0);
        --count;
      }
    }
  }

 private:
  static constexpr uint64_t kHostBatch = 127, kIdleAddress = 0x400000;
  static constexpr size_t kIdleBatch = 1024;
  static constexpr uint64_t kMostAhead = 1 << 16;  // of retirement: more than any core and a batch hold

  template <class Record, class Visit>
  size_t read_batch(const Record*& records, size_t most, Visit& visit) {
    const size_t count = std::min(most, batch_.count - 1);
    for (const Record *record = records, *end = records + count; record != end; ++record) visit(*record, record[1].ip);
    records += count;
    batch_.count -= count;
    return count;
  }

  [[gnu::noinline]] traces::TraceReader::Batch next_batch() {
    return reader_ ? reader_->next_batch() : traces::TraceReader::Batch{idle_.data(), nullptr, idle_.size()};
  }

  [[gnu::noinline]] void rewind() {
    const uint64_t most_read = std::max(source_.most_retired, source_.most_retired + kMostAhead);
    if (!source_.path.empty()) reader_.emplace(source_.path, traces::TraceReader::Thread::kCallers, most_read);
    batch_ = next_batch();
  }

  TraceSource source_;
  std::optional<traces::TraceReader> reader_;
  std::vector<traces::StandardRecord> idle_;
  traces::TraceReader::Batch batch_;  // what is left of it, which is at least one record
  uint64_t length_ = 0;
};

}  // namespace champsim_ts::exact
