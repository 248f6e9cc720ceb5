#include <lzma.h>

#include <algorithm>
#include <vector>

#include "traces/codec.h"

namespace champsim_ts::traces {
namespace {

// `xz -9` needs 65 MB. The limit keeps a damaged header from claiming the machine's memory.
constexpr uint64_t kMemoryLimit = uint64_t{2} << 30;

void check(lzma_ret status) {
  switch (status) {
    case LZMA_OK:
    case LZMA_STREAM_END:
    case LZMA_BUF_ERROR:  // no progress, which the caller sees for itself
      return;
    case LZMA_MEM_ERROR:
    case LZMA_MEMLIMIT_ERROR:
      throw CoderError("needs too much memory");
    case LZMA_OPTIONS_ERROR:
      throw CoderError("unsupported options");
    default:
      throw CoderError("corrupt data");
  }
}

class XzCoder : public Coder {
 public:
  ~XzCoder() override { lzma_end(&stream); }

  bool step(Buffers& buffers, bool last) override {
    if (ended_) return true;
    stream.next_in = buffers.in;
    stream.avail_in = buffers.in_left;
    stream.next_out = buffers.out;
    stream.avail_out = buffers.out_left;
    const lzma_ret status = lzma_code(&stream, last ? LZMA_FINISH : LZMA_RUN);
    check(status);
    buffers.advance(buffers.in_left - stream.avail_in, buffers.out_left - stream.avail_out);
    return ended_ = status == LZMA_STREAM_END;
  }

  std::unique_ptr<Coder> without_checksum(const File& file, uint64_t bytes) const override;

  lzma_stream stream = LZMA_STREAM_INIT;

 private:
  bool ended_ = false;
};

template <uint32_t kFlags = 0>
std::unique_ptr<Coder> decoder() {
  auto coder = std::make_unique<XzCoder>();
  check(lzma_stream_decoder(&coder->stream, kMemoryLimit, LZMA_CONCATENATED | kFlags));
  return coder;
}

std::unique_ptr<Coder> encoder() {
  lzma_mt options{};
  options.preset = 3;  // the highest preset with the fast match finder: the next is many times slower on traces
  options.check = LZMA_CHECK_CRC64;
  options.block_size = 24 << 20;
  options.threads = std::clamp(lzma_cputhreads(), 1u, 4u);
  auto coder = std::make_unique<XzCoder>();
  check(lzma_stream_encoder_mt(&coder->stream, &options));
  return coder;
}

/// Where the data before `end` stops, leaving out the groups of four zero bytes that may pad a stream.
uint64_t before_padding(const File& file, uint64_t end) {
  std::vector<uint8_t> bytes(1 << 16);
  while (end > 0) {
    const size_t count = std::min<uint64_t>(end, bytes.size());
    size_t kept = file.read_at(end - count, bytes.data(), count);
    while (kept > 0 && bytes[kept - 1] == 0) --kept;
    end -= count - (kept + 3) / 4 * 4;
    if (kept > 0) break;
  }
  return end;
}

struct Content {
  uint64_t whole = 0, first_block = 0;
};

/// Each stream ends with an index of its blocks' sizes, which also leads to the stream before it.
Content read_indices(const File& file) {
  const auto require = [&](bool sound) {
    if (!sound) file.fail_truncated("the index that ends an xz stream is missing or damaged");
  };
  require(file.size() % 4 == 0);
  Content content;
  for (uint64_t end = before_padding(file, file.size()); end > 0; end = before_padding(file, end)) {
    uint8_t footer[LZMA_STREAM_HEADER_SIZE] = {};
    require(end >= 2 * sizeof footer);
    file.read_at(end - sizeof footer, footer, sizeof footer);
    lzma_stream_flags flags;
    require(lzma_stream_footer_decode(&flags, footer) == LZMA_OK && flags.backward_size <= end - 2 * sizeof footer);

    std::vector<uint8_t> bytes(flags.backward_size);
    file.read_at(end - sizeof footer - bytes.size(), bytes.data(), bytes.size());
    lzma_index* index = nullptr;
    uint64_t limit = kMemoryLimit;
    size_t position = 0;
    require(lzma_index_buffer_decode(&index, &limit, nullptr, bytes.data(), &position, bytes.size()) == LZMA_OK);
    const uint64_t stream_size = lzma_index_stream_size(index);
    content.whole += lzma_index_uncompressed_size(index);
    lzma_index_iter blocks;
    lzma_index_iter_init(&blocks, index);
    if (!lzma_index_iter_next(&blocks, LZMA_INDEX_ITER_BLOCK)) content.first_block = blocks.block.uncompressed_size;
    lzma_index_end(index, nullptr);
    require(stream_size <= end);
    end -= stream_size;
  }
  return content;
}

std::optional<uint64_t> examine(const File& file, size_t) { return read_indices(file).whole; }

/// A checksum ends each block, and most traces are one block. It is a fifth of the cost of decompressing.
std::unique_ptr<Coder> XzCoder::without_checksum(const File& file, uint64_t bytes) const {
  return bytes < read_indices(file).first_block ? decoder<LZMA_IGNORE_CHECK>() : nullptr;
}

bool recognises(std::string_view head) { return head.substr(0, 5) == "\3757zXZ"; }

}  // namespace

const Codec kXz{"xz", recognises, decoder<>, encoder, examine};

}  // namespace champsim_ts::traces
