#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <mutex>
#include <string>
#include <thread>

#include "bridge/system_call.h"

namespace champsim_ts::bridge {

/// Decodes a trace into a pipe that the simulator reads as an uncompressed file, as often as it reopens it.
/// The simulators' own decompressors take a damaged trace for a short one, or hang; ours says what is wrong.
class TraceFeed {
 public:
  /// An empty name gives a core that must run but touches no memory. `cloudsuite` is the layout of its records.
  TraceFeed(std::string trace, bool cloudsuite);
  ~TraceFeed();

  std::string path() const { return read_end_.path(); }
  /// Over all passes, within a pipe's capacity.
  uint64_t records_taken() const;
  /// The trace's length, or 0 until the simulator has read to its end.
  uint64_t length() const { return length_; }
  /// Empty while all is well. After an error the simulator waits for ever.
  std::string error() const;

 private:
  void open_pipe();
  void feed_for_ever();
  template <class Record>
  void idle_for_ever();
  bool write_all(const void* data, size_t size);
  size_t unread_bytes() const;
  bool pause();

  std::string trace_;
  Descriptor read_end_, write_end_;
  std::atomic<uint64_t> bytes_written_{0}, record_bytes_{1}, length_{0};
  std::atomic<bool> stopping_{false};
  std::chrono::milliseconds pause_{2};
  mutable std::mutex mutex_;
  std::condition_variable stop_;
  std::string error_;
  std::thread thread_;
};

}  // namespace champsim_ts::bridge
