#include <cstring>

#include "traces/codec.h"

#ifdef HAVE_ZSTD
#include <zstd.h>
#endif

namespace champsim_ts::traces {
namespace {

constexpr uint32_t kFrameMagic = 0xfd2fb528;

bool is_skippable(uint32_t magic) { return magic >> 4 == 0x184d2a5; }

bool recognises(std::string_view head) {
  uint32_t magic = 0;
  if (head.size() >= sizeof magic) std::memcpy(&magic, head.data(), sizeof magic);
  return magic == kFrameMagic || is_skippable(magic);
}

#ifdef HAVE_ZSTD

/// Returns whether a frame is complete.
template <class Code>
bool run(Buffers& buffers, Code code) {
  ZSTD_inBuffer in{buffers.in, buffers.in_left, 0};
  ZSTD_outBuffer out{buffers.out, buffers.out_left, 0};
  const size_t status = code(&out, &in);
  if (ZSTD_isError(status)) throw CoderError(ZSTD_getErrorName(status));
  buffers.advance(in.pos, out.pos);
  return status == 0;
}

class Decoder : public Coder {
 public:
  Decoder() {
    if (!context_) throw std::bad_alloc();
    ZSTD_DCtx_setParameter(context_, ZSTD_d_windowLogMax, 31);  // as written by `zstd --long=31`
  }
  ~Decoder() override { ZSTD_freeDCtx(context_); }

  bool step(Buffers& buffers, bool) override {
    if (between_frames_ && buffers.in_left == 0) return true;
    return between_frames_ = run(buffers, [&](auto out, auto in) { return ZSTD_decompressStream(context_, out, in); });
  }

 private:
  ZSTD_DCtx* context_ = ZSTD_createDCtx();
  bool between_frames_ = false;
};

class Encoder : public Coder {
 public:
  Encoder() {
    if (!context_) throw std::bad_alloc();
    ZSTD_CCtx_setParameter(context_, ZSTD_c_checksumFlag, 1);
  }
  ~Encoder() override { ZSTD_freeCCtx(context_); }

  void expect(uint64_t bytes) override { ZSTD_CCtx_setPledgedSrcSize(context_, bytes); }

  bool step(Buffers& buffers, bool last) override {
    const auto mode = last ? ZSTD_e_end : ZSTD_e_continue;
    return run(buffers, [&](auto out, auto in) { return ZSTD_compressStream2(context_, out, in, mode); });
  }

 private:
  ZSTD_CCtx* context_ = ZSTD_createCCtx();
};

/// Steps from one block's header to the next (RFC 8878, section 3.1), which must lead exactly to the end of the file.
std::optional<uint64_t> examine(const File& file, size_t) {
  uint64_t offset = 0;
  const auto require = [&](bool sound) {
    if (!sound) file.fail_truncated("a zstd frame is incomplete or damaged");
  };
  const auto take = [&](size_t bytes) {
    uint64_t value = 0;
    require(file.read_at(offset, reinterpret_cast<uint8_t*>(&value), bytes) == bytes);
    offset += bytes;
    return value;
  };

  std::optional<uint64_t> content = 0;
  while (offset < file.size()) {
    const uint32_t magic = take(4);
    if (is_skippable(magic)) {
      const uint64_t skipped = take(4);
      offset += skipped;
      continue;
    }
    require(magic == kFrameMagic);
    const unsigned descriptor = take(1);
    const bool single_segment = descriptor & 0x20, has_checksum = descriptor & 0x04;
    const size_t dictionary_bytes = (1u << (descriptor & 3)) / 2;
    const size_t size_bytes = descriptor >> 6 ? 1u << (descriptor >> 6) : single_segment;
    offset += !single_segment + dictionary_bytes;
    if (size_bytes == 0) content.reset();
    const uint64_t frame_size = take(size_bytes) + (size_bytes == 2 ? 256 : 0);
    if (content) *content += frame_size;

    for (bool last = false; !last;) {
      const uint32_t header = take(3);
      // No encoder writes an empty block before the last; a download that stopped may leave gigabytes of them.
      require(header != 0);
      const bool repeats_one_byte = (header >> 1 & 3) == 1;
      offset += repeats_one_byte ? 1 : header >> 3;
      last = header & 1;
    }
    if (has_checksum) offset += 4;
  }
  require(offset == file.size());
  return content;
}

std::unique_ptr<Coder> decoder() { return std::make_unique<Decoder>(); }
std::unique_ptr<Coder> encoder() { return std::make_unique<Encoder>(); }

#else
constexpr std::nullptr_t decoder{}, encoder{}, examine{};
#endif

}  // namespace

const Codec kZstd{"zstd", recognises, decoder, encoder, examine, "libzstd-dev", "libzstd-devel"};

}  // namespace champsim_ts::traces
