#define ZLIB_CONST
#include <zlib.h>

#include <vector>

#include "traces/codec.h"

namespace champsim_ts::traces {
namespace {

constexpr int kGzipWindow = 16 + MAX_WBITS;
constexpr std::string_view kMagic = "\x1f\x8b\x08";
constexpr size_t kHeaderSize = 10;

/// Returns whether a member ended.
bool run(int (*code)(z_streamp, int), z_stream& stream, Buffers& buffers, int flush) {
  stream.next_in = buffers.in;
  stream.avail_in = buffers.in_left;
  stream.next_out = buffers.out;
  stream.avail_out = buffers.out_left;
  const int status = code(&stream, flush);
  if (status != Z_OK && status != Z_STREAM_END && status != Z_BUF_ERROR) {
    throw CoderError(stream.msg ? stream.msg : "corrupt data");
  }
  buffers.advance(buffers.in_left - stream.avail_in, buffers.out_left - stream.avail_out);
  return status == Z_STREAM_END;
}

class Decoder : public Coder {
 public:
  Decoder() {
    if (inflateInit2(&stream_, kGzipWindow) != Z_OK) throw std::bad_alloc();
  }
  ~Decoder() override { inflateEnd(&stream_); }

  bool step(Buffers& buffers, bool) override {
    if (between_members_) {
      // gzip itself accepts zeros after a member.
      while (buffers.in_left > 0 && *buffers.in == 0) buffers.advance(1, 0);
      if (buffers.in_left == 0) return true;
      inflateReset(&stream_);
    }
    return between_members_ = run(inflate, stream_, buffers, Z_NO_FLUSH);
  }

 private:
  z_stream stream_{};
  bool between_members_ = false;
};

class Encoder : public Coder {
 public:
  Encoder() {
    if (deflateInit2(&stream_, 3, Z_DEFLATED, kGzipWindow, 8, Z_DEFAULT_STRATEGY) != Z_OK) throw std::bad_alloc();
  }
  ~Encoder() override { deflateEnd(&stream_); }

  bool step(Buffers& buffers, bool last) override {
    return run(deflate, stream_, buffers, last ? Z_FINISH : Z_NO_FLUSH);
  }

 private:
  z_stream stream_{};
};

/// Compressed data passes for a header about once in 200 GB.
bool is_member_header(const uint8_t* bytes) {
  const uint8_t flags = bytes[3], effort = bytes[8], system = bytes[9];
  return flags < 0x20 && (effort == 0 || effort == 2 || effort == 4) && (system <= 19 || system == 255);
}

bool has_second_member(const File& file) {
  std::vector<uint8_t> bytes(1 << 20);
  for (uint64_t offset = 1; offset < file.size(); offset += bytes.size() - kHeaderSize) {
    const std::string_view text(reinterpret_cast<char*>(bytes.data()),
                                file.read_at(offset, bytes.data(), bytes.size()));
    for (size_t at = text.find(kMagic); at != text.npos; at = text.find(kMagic, at + 1)) {
      if (at + kHeaderSize <= text.size() && is_member_header(&bytes[at])) return true;
    }
  }
  return false;
}

/// gzip has no end mark, only the last member's length modulo 2^32. That cannot give the content's size, but it must
/// fit whole records, which the bytes at a random cut seldom do.
std::optional<uint64_t> examine(const File& file, size_t record_size) {
  uint8_t length[4] = {};
  if (file.size() < kHeaderSize + 8) file.fail_truncated("its gzip data stops short");
  file.read_at(file.size() - sizeof length, length, sizeof length);
  const size_t alignment = record_size & -record_size;
  // A last byte of zero may be padding, in which case these four are not the length.
  if (length[0] % alignment != 0 && length[3] != 0 && !has_second_member(file)) {
    file.fail_truncated("its gzip data does not end with the length of a whole number of records");
  }
  return std::nullopt;
}

}  // namespace

const Codec kGzip{"gzip", [](std::string_view head) { return head.substr(0, kMagic.size()) == kMagic; },
                  []() -> std::unique_ptr<Coder> { return std::make_unique<Decoder>(); },
                  []() -> std::unique_ptr<Coder> { return std::make_unique<Encoder>(); }, examine};

}  // namespace champsim_ts::traces
