#pragma once

#include <atomic>
#include <vector>

#include "traces/codec.h"
#include "traces/file.h"

namespace champsim_ts::traces {

/// The content of a file, decompressed if it begins as a compressed file does.
class ByteReader {
 public:
  explicit ByteReader(const std::string& path);

  /// Fills `out`, or as much of it as the content allows. Throws TraceError where the file is damaged or truncated.
  size_t read(uint8_t* out, size_t count);

  /// A promise to read no more than this much in all, which spares the work on a checksum that lies further on.
  void promise_to_stop_by(uint64_t bytes);

  const File& file() const { return file_; }
  const Codec& codec() const { return codec_; }
  /// The share of the file that has been consumed. Any thread may ask.
  double progress() const { return file_.size() == 0 ? 1 : static_cast<double>(consumed_) / file_.size(); }

 private:
  File file_;
  const Codec& codec_;
  std::unique_ptr<Coder> decoder_;
  std::vector<uint8_t> input_;
  Buffers buffers_;
  uint64_t offset_ = 0, produced_ = 0, promised_ = UINT64_MAX;
  bool input_ended_ = false;
  std::atomic<uint64_t> consumed_ = 0;
};

}  // namespace champsim_ts::traces
