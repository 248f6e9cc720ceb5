// One interface over the compression libraries. Each format has a file of its own, codec_NAME.cc.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

#include "traces/file.h"

namespace champsim_ts::traces {

struct Buffers {
  const uint8_t* in = nullptr;
  size_t in_left = 0;
  uint8_t* out = nullptr;
  size_t out_left = 0;

  void advance(size_t consumed, size_t produced) {
    in += consumed;
    in_left -= consumed;
    out += produced;
    out_left -= produced;
  }
};

/// What a library found wrong, in a few words.
struct CoderError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// A compressor or a decompressor. A decompressor reads on through streams that were joined with `cat`.
class Coder {
 public:
  Coder() = default;
  Coder(const Coder&) = delete;
  virtual ~Coder() = default;
  /// Moves what it can. `last` says that no input follows this. Returns whether the data could validly end here.
  virtual bool step(Buffers& buffers, bool last) = 0;
  /// Tells a compressor, before its first step, exactly how much input will come. A format may state that up front.
  virtual void expect(uint64_t /*bytes*/) {}
  /// If the file's first checksum lies beyond this much content, a decompressor of it that computes none.
  virtual std::unique_ptr<Coder> without_checksum(const File&, uint64_t /* bytes */) const { return nullptr; }
};

struct Codec {
  const char* name;
  bool (*recognises)(std::string_view head);
  /// These three are null if the addon was built without the library.
  std::unique_ptr<Coder> (*decoder)();
  std::unique_ptr<Coder> (*encoder)();
  /// Looks for truncation without decompressing, so that it takes seconds on the largest file. Returns the size of
  /// the content if the container states it. The content is known to be made of units of `record_size` bytes.
  std::optional<uint64_t> (*examine)(const File& file, size_t record_size);
  /// The library's package on Debian and on Fedora.
  const char* debian_package = "";
  const char* fedora_package = "";
};

extern const Codec kXz, kGzip, kBzip2, kZstd;

const Codec& codec_of(const File& file);
/// "xz", "gzip", "bzip2", "zstd" or "none".
const Codec& codec_named(const std::string& name);
/// The sentences that tell a user how to get a codec that this build lacks.
std::string missing_library_advice(const Codec& codec);

}  // namespace champsim_ts::traces
