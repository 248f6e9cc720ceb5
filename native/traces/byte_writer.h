#pragma once

#include <vector>

#include "traces/codec.h"

namespace champsim_ts::traces {

/// Compresses into an open file, which stays the caller's to close.
class ByteWriter {
 public:
  ByteWriter(int descriptor, const Codec& codec);

  void expect(uint64_t bytes) { encoder_->expect(bytes); }
  void write(const uint8_t* bytes, size_t count);
  void finish();

 private:
  bool encode(Buffers& buffers, bool last);

  int descriptor_;
  std::unique_ptr<Coder> encoder_;
  std::vector<uint8_t> output_;
};

}  // namespace champsim_ts::traces
