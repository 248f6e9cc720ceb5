#include "bridge/trace_feed.h"

#include <fcntl.h>
#include <sys/ioctl.h>

#include <algorithm>
#include <vector>

#include "traces/trace_reader.h"

namespace champsim_ts::bridge {
namespace {

// A blocked writer would be woken for each few kilobytes that the simulator reads. So the pipe is large, and is
// topped up after a pause that lets about half of it drain.
constexpr int kPipeBytes = 1 << 20;
constexpr std::chrono::milliseconds kShortestPause{2}, kLongestPause{100};
constexpr uint64_t kIdleAddress = 0x400000;

}  // namespace

TraceFeed::TraceFeed(std::string trace, bool cloudsuite) : trace_(std::move(trace)) {
  open_pipe();
  thread_ = std::thread([this, cloudsuite] {
    try {
      if (!trace_.empty()) return feed_for_ever();
      cloudsuite ? idle_for_ever<traces::CloudSuiteRecord>() : idle_for_ever<traces::StandardRecord>();
    } catch (const std::exception& fault) {
      const std::lock_guard lock(mutex_);
      error_ = fault.what();
    }
  });
}

TraceFeed::~TraceFeed() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
  }
  stop_.notify_one();
  thread_.join();
}

uint64_t TraceFeed::records_taken() const {
  const uint64_t written = bytes_written_;
  return (written - std::min<uint64_t>(written, unread_bytes())) / record_bytes_;
}

std::string TraceFeed::error() const {
  const std::lock_guard lock(mutex_);
  return error_;
}

/// The new pipe takes the old one's name before the old one ends, so a reader that sees the end reopens the new one.
void TraceFeed::open_pipe() {
  int ends[2];
  checked(pipe2(ends, O_CLOEXEC | O_NONBLOCK), "make a pipe for the trace");
  Descriptor read_end(ends[0]), write_end(ends[1]);
  fcntl(write_end.number(), F_SETPIPE_SZ, kPipeBytes);
  if (read_end_.number() < 0) {
    read_end_ = std::move(read_end);
  } else {
    checked(dup3(read_end.number(), read_end_.number(), O_CLOEXEC), "renew the trace's pipe");
  }
  write_end_ = std::move(write_end);
}

void TraceFeed::feed_for_ever() {
  for (;;) {
    traces::TraceReader reader(trace_);
    for (auto batch = reader.next_batch(); batch.count > 0; batch = reader.next_batch()) {
      record_bytes_ = batch.standard ? sizeof *batch.standard : sizeof *batch.cloudsuite;
      const void* records = batch.standard ? static_cast<const void*>(batch.standard) : batch.cloudsuite;
      if (!write_all(records, batch.count * record_bytes_)) return;
    }
    for (pause_ = kShortestPause; unread_bytes() > 0;) {
      if (!pause()) return;
    }
    length_ = reader.records_read();
    open_pipe();
  }
}

template <class Record>
void TraceFeed::idle_for_ever() {
  Record nothing{};
  nothing.ip = kIdleAddress;
  const std::vector<Record> records(kPipeBytes / sizeof(Record) / 4, nothing);
  record_bytes_ = sizeof(Record);
  while (write_all(records.data(), records.size() * sizeof(Record))) {
  }
}

bool TraceFeed::write_all(const void* data, size_t size) {
  const char* next = static_cast<const char*>(data);
  while (size > 0) {
    const ssize_t written = write(write_end_.number(), next, size);
    if (written < 0 && errno != EAGAIN && errno != EINTR) checked(-1, "pass the trace on");
    if (written > 0) {
      next += written;
      size -= written;
      bytes_written_ += written;
    }
    if (size > 0 && !pause()) return false;
  }
  return !stopping_;
}

size_t TraceFeed::unread_bytes() const {
  int bytes = 0;
  ioctl(read_end_.number(), FIONREAD, &bytes);
  return bytes;
}

bool TraceFeed::pause() {
  const size_t before = unread_bytes();
  std::unique_lock lock(mutex_);
  stop_.wait_for(lock, pause_, [this] { return stopping_.load(); });
  const size_t after = unread_bytes();
  if (after < before / 3) pause_ /= after == 0 ? 8 : 2;
  if (after > before / 3 * 2) pause_ *= 2;
  pause_ = std::clamp(pause_, kShortestPause, kLongestPause);
  return !stopping_;
}

}  // namespace champsim_ts::bridge
