#include "traces/codec.h"

#ifdef HAVE_BZIP2
#include <bzlib.h>
#endif

namespace champsim_ts::traces {
namespace {

bool recognises(std::string_view head) {
  return head.size() >= 4 && head.substr(0, 3) == "BZh" && head[3] >= '1' && head[3] <= '9';
}

#ifdef HAVE_BZIP2

/// Returns whether a stream ended.
template <class Code>
bool run(bz_stream& stream, Buffers& buffers, Code code) {
  stream.next_in = const_cast<char*>(reinterpret_cast<const char*>(buffers.in));
  stream.avail_in = buffers.in_left;
  stream.next_out = reinterpret_cast<char*>(buffers.out);
  stream.avail_out = buffers.out_left;
  const int status = code();
  if (status < 0) throw CoderError(status == BZ_MEM_ERROR ? "needs too much memory" : "corrupt data");
  buffers.advance(buffers.in_left - stream.avail_in, buffers.out_left - stream.avail_out);
  return status == BZ_STREAM_END;
}

class Decoder : public Coder {
 public:
  ~Decoder() override { BZ2_bzDecompressEnd(&stream_); }

  bool step(Buffers& buffers, bool) override {
    if (between_streams_) {
      if (buffers.in_left == 0) return true;
      BZ2_bzDecompressEnd(&stream_);
      if (BZ2_bzDecompressInit(&stream_, 0, 0) != BZ_OK) throw std::bad_alloc();
    }
    return between_streams_ = run(stream_, buffers, [&] { return BZ2_bzDecompress(&stream_); });
  }

 private:
  bz_stream stream_{};
  bool between_streams_ = true;
};

class Encoder : public Coder {
 public:
  Encoder() {
    if (BZ2_bzCompressInit(&stream_, 9, 0, 0) != BZ_OK) throw std::bad_alloc();
  }
  ~Encoder() override { BZ2_bzCompressEnd(&stream_); }

  bool step(Buffers& buffers, bool last) override {
    return run(stream_, buffers, [&] { return BZ2_bzCompress(&stream_, last ? BZ_FINISH : BZ_RUN); });
  }

 private:
  bz_stream stream_{};
};

/// A stream ends with a 48-bit mark, a 32-bit checksum and up to 7 bits of padding.
std::optional<uint64_t> examine(const File& file, size_t) {
  constexpr uint64_t kEndMark = 0x177245385090, kMask = (uint64_t{1} << 48) - 1;
  uint8_t tail[7] = {};
  if (file.size() >= sizeof tail + 4) file.read_at(file.size() - sizeof tail - 4, tail, sizeof tail);
  uint64_t bits = 0;
  for (uint8_t byte : tail) bits = bits << 8 | byte;
  for (int padding = 0; padding < 8; ++padding) {
    if ((bits >> padding & kMask) == kEndMark) return std::nullopt;
  }
  file.fail_truncated("the mark that ends a bzip2 stream is missing");
}

std::unique_ptr<Coder> decoder() { return std::make_unique<Decoder>(); }
std::unique_ptr<Coder> encoder() { return std::make_unique<Encoder>(); }

#else
constexpr std::nullptr_t decoder{}, encoder{}, examine{};
#endif

}  // namespace

const Codec kBzip2{"bzip2", recognises, decoder, encoder, examine, "libbz2-dev", "bzip2-devel"};

}  // namespace champsim_ts::traces
