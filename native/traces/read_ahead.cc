#include "traces/read_ahead.h"

namespace champsim_ts::traces {

ReadAhead::ReadAhead(size_t chunk_size, Fill fill) : fill_(std::move(fill)) {
  for (auto& buffer : buffers_) buffer.resize(chunk_size);
  thread_ = std::thread([this] { produce(); });
}

ReadAhead::~ReadAhead() {
  {
    std::lock_guard lock(mutex_);
    stopping_ = true;
  }
  changed_.notify_all();
  thread_.join();
}

ReadAhead::Chunk ReadAhead::next() {
  std::unique_lock lock(mutex_);
  returned_ = taken_;
  changed_.notify_all();
  changed_.wait(lock, [&] { return taken_ < filled_ || ended_; });
  if (taken_ == filled_) {
    if (error_) std::rethrow_exception(error_);
    return {};
  }
  const size_t slot = taken_++ % kDepth;
  return {buffers_[slot].data(), sizes_[slot]};
}

void ReadAhead::produce() {
  for (size_t slot = 0;; slot = (slot + 1) % kDepth) {
    size_t size = 0;
    std::exception_ptr error;
    try {
      size = fill_(buffers_[slot].data());
    } catch (...) {
      error = std::current_exception();
    }

    std::unique_lock lock(mutex_);
    sizes_[slot] = size;
    error_ = error;
    ended_ = size == 0;
    filled_ += !ended_;
    changed_.notify_all();
    if (ended_) return;
    changed_.wait(lock, [&] { return filled_ - returned_ < kDepth || stopping_; });
    if (stopping_) return;
  }
}

}  // namespace champsim_ts::traces
