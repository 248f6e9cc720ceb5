#include "traces/byte_writer.h"

#include <unistd.h>

#include <cerrno>
#include <cstring>

#include "traces/trace_error.h"

namespace champsim_ts::traces {

ByteWriter::ByteWriter(int descriptor, const Codec& codec) : descriptor_(descriptor), output_(1 << 18) {
  if (!codec.encoder) throw TraceError(missing_library_advice(codec));
  encoder_ = codec.encoder();
}

void ByteWriter::write(const uint8_t* bytes, size_t count) {
  Buffers buffers{bytes, count};
  while (buffers.in_left > 0) encode(buffers, false);
}

void ByteWriter::finish() {
  Buffers buffers;
  while (!encode(buffers, true)) continue;
}

bool ByteWriter::encode(Buffers& buffers, bool last) {
  buffers.out = output_.data();
  buffers.out_left = output_.size();
  const bool ended = encoder_->step(buffers, last);
  for (const uint8_t* next = output_.data(); next < buffers.out;) {
    const ssize_t written = ::write(descriptor_, next, buffers.out - next);
    if (written >= 0) {
      next += written;
    } else if (errno != EINTR) {
      throw TraceError(std::string("The output cannot be written: ") + std::strerror(errno) + ".");
    }
  }
  return ended;
}

}  // namespace champsim_ts::traces
