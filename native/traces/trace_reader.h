#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "traces/records.h"
#include "traces/trace_error.h"

namespace champsim_ts::traces {

/// Reads an instruction trace once, from its start, whatever its compression and layout.
///
///     TraceReader reader(path);
///     while (reader.read_batch([&](const auto& record) { execute(record); })) report(reader.progress());
///
/// The constructor and every read throw TraceError for a file that is missing, damaged, cut short or no trace.
class TraceReader {
 public:
  /// Records in the reader's own buffer, valid until the next read. Both pointers are null at the end of the trace.
  struct Batch {
    const StandardRecord* standard = nullptr;  // DPC2 records are widened to these
    const CloudSuiteRecord* cloudsuite = nullptr;
    size_t count = 0;
  };

  /// Where the file is decompressed. A thread of its own saves wall time if a core is free, and costs CPU time.
  enum class Thread { kOwn, kCallers };

  /// `most_records` is a promise to read no more, which can save work.
  explicit TraceReader(const std::string& path, Thread thread = Thread::kOwn, uint64_t most_records = UINT64_MAX);
  ~TraceReader();

  /// The next records: a few thousand, and no more than `limit`.
  Batch next_batch(uint64_t limit = UINT64_MAX);

  /// Calls `visit` with each record of the next batch, in place. Returns their number, which is 0 at the end.
  template <class Visit>
  size_t read_batch(Visit&& visit, uint64_t limit = UINT64_MAX) {
    const Batch batch = next_batch(limit);
    if (batch.standard) {
      for (size_t i = 0; i < batch.count; ++i) visit(batch.standard[i]);
    } else {
      for (size_t i = 0; i < batch.count; ++i) visit(batch.cloudsuite[i]);
    }
    return batch.count;
  }

  Layout layout() const;
  /// The number of records, if the container states it: xz and uncompressed files do, and most zstd ones.
  std::optional<uint64_t> length() const;
  uint64_t records_read() const;
  /// The share of the file that has been read, from 0 to 1.
  double progress() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace champsim_ts::traces
