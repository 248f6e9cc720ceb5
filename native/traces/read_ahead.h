#pragma once

#include <array>
#include <condition_variable>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace champsim_ts::traces {

/// Fills a ring of buffers on a thread of its own, so that decompression overlaps the work on its output.
class ReadAhead {
 public:
  struct Chunk {
    const uint8_t* bytes = nullptr;
    size_t size = 0;
  };
  /// Returns how much of the buffer it filled: 0 at the end.
  using Fill = std::function<size_t(uint8_t* buffer)>;

  ReadAhead(size_t chunk_size, Fill fill);
  ~ReadAhead();

  /// Gives back the last chunk and waits for the next, which is empty at the end. Throws what `fill` threw.
  Chunk next();

 private:
  /// Enough that neither side waits while the system has set the other aside for a third thread.
  static constexpr size_t kDepth = 32;

  void produce();

  Fill fill_;
  std::array<std::vector<uint8_t>, kDepth> buffers_;
  std::array<size_t, kDepth> sizes_{};
  std::mutex mutex_;
  std::condition_variable changed_;
  uint64_t filled_ = 0, taken_ = 0, returned_ = 0;
  bool ended_ = false, stopping_ = false;
  std::exception_ptr error_;
  std::thread thread_;
};

}  // namespace champsim_ts::traces
