#include "traces/trace_reader.h"

#include <algorithm>
#include <vector>

#include "traces/byte_reader.h"
#include "traces/layout.h"
#include "traces/read_ahead.h"

namespace champsim_ts::traces {
namespace {

// 192 bytes are a whole number of records in every layout, so none ever straddles two chunks.
constexpr size_t kChunkSize = 192 * 2048;

/// Some downloaders make a file at its full size first. Only xz allows padding of any length, and checks itself.
void refuse_unfilled_end(const ByteReader& bytes) {
  const File& file = bytes.file();
  std::vector<uint8_t> tail(1 << 16);
  if (&bytes.codec() == &kXz || file.size() < tail.size()) return;
  file.read_at(file.size() - tail.size(), tail.data(), tail.size());
  const bool is_blank = std::all_of(tail.begin(), tail.end(), [](uint8_t byte) { return byte == 0; });
  if (is_blank) file.fail_truncated("its end is all zeros");
}

}  // namespace

struct TraceReader::State {
  State(const std::string& path, Thread thread, uint64_t most_records) : bytes(path), thread(thread), head(kChunkSize) {
    head.resize(bytes.read(head.data(), kChunkSize));
    const bool is_whole = head.size() < kChunkSize;
    layout = detect_layout(bytes.file(), head.data(), head.size(), is_whole);
    size = record_size(layout);
    refuse_unfilled_end(bytes);
    const auto content = is_whole ? head.size() : bytes.codec().examine(bytes.file(), size);
    if (content) {
      require_whole_records(*content);
      length = *content / size;
    }
    check(head.data(), head.size());
    if (!is_whole && length && most_records < *length) bytes.promise_to_stop_by(most_records * size + kChunkSize);
    chunk = {head.data(), head.size()};
  }

  void require_whole_records(uint64_t content) const {
    if (content % size == 0) return;
    bytes.file().fail_truncated("it ends " + std::to_string(content % size) + " bytes into record " +
                                std::to_string(content / size + 1) + ", which should have " + std::to_string(size));
  }

  void check(const uint8_t* data, size_t count) {
    require_whole_records(checked * size + count);
    check_records(bytes.file(), layout, data, count / size, checked);
    checked += count / size;
  }

  size_t fill(uint8_t* buffer) {
    const size_t count = bytes.read(buffer, kChunkSize);
    check(buffer, count);
    return count;
  }

  /// The thread starts only now, so that opening a trace to look at it costs little.
  ReadAhead::Chunk next_chunk() {
    if (thread == Thread::kCallers) {
      head.resize(kChunkSize);
      return {head.data(), fill(head.data())};
    }
    if (!ahead) ahead.emplace(kChunkSize, [this](uint8_t* buffer) { return fill(buffer); });
    return ahead->next();
  }

  ByteReader bytes;
  Thread thread;
  std::vector<uint8_t> head;
  Layout layout;
  size_t size;
  std::optional<uint64_t> length;
  uint64_t checked = 0, read = 0;
  ReadAhead::Chunk chunk;  // what is left of it
  std::vector<StandardRecord> widened;
  std::optional<ReadAhead> ahead;  // last, so that its thread stops before anything it uses is destroyed
};

TraceReader::TraceReader(const std::string& path, Thread thread, uint64_t most_records)
    : state_(std::make_unique<State>(path, thread, most_records)) {}

TraceReader::~TraceReader() = default;

TraceReader::Batch TraceReader::next_batch(uint64_t limit) {
  State& state = *state_;
  if (state.chunk.size == 0 && limit > 0) state.chunk = state.next_chunk();
  const size_t count = std::min<uint64_t>(limit, state.chunk.size / state.size);
  if (count == 0) return {};

  const uint8_t* bytes = state.chunk.bytes;
  state.chunk = {bytes + count * state.size, state.chunk.size - count * state.size};
  state.read += count;
  if (state.layout == Layout::kStandard) return {reinterpret_cast<const StandardRecord*>(bytes), nullptr, count};
  if (state.layout == Layout::kCloudSuite) return {nullptr, reinterpret_cast<const CloudSuiteRecord*>(bytes), count};

  const auto* records = reinterpret_cast<const Dpc2Record*>(bytes);
  state.widened.resize(count);
  for (size_t i = 0; i < count; ++i) state.widened[i] = to_standard(records[i]);
  return {state.widened.data(), nullptr, count};
}

Layout TraceReader::layout() const { return state_->layout; }

std::optional<uint64_t> TraceReader::length() const { return state_->length; }

uint64_t TraceReader::records_read() const { return state_->read; }

double TraceReader::progress() const {
  return state_->length ? static_cast<double>(state_->read) / *state_->length : state_->bytes.progress();
}

}  // namespace champsim_ts::traces
