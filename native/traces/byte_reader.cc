#include "traces/byte_reader.h"

#include <utility>

namespace champsim_ts::traces {

ByteReader::ByteReader(const std::string& path) : file_(path), codec_(codec_of(file_)), input_(1 << 16) {
  if (!codec_.decoder) {
    file_.fail(std::string("is compressed with ") + codec_.name + ", but " + missing_library_advice(codec_));
  }
  decoder_ = codec_.decoder();
}

void ByteReader::promise_to_stop_by(uint64_t bytes) {
  std::unique_ptr<Coder> faster = decoder_->without_checksum(file_, bytes);
  if (!faster) return;
  decoder_ = std::move(faster);
  promised_ = bytes;
  offset_ = buffers_.in_left = 0;
  input_ended_ = false;
  std::vector<uint8_t> again(std::exchange(produced_, 0));
  read(again.data(), again.size());
}

size_t ByteReader::read(uint8_t* out, size_t count) {
  if (count > promised_ - produced_) throw std::logic_error("A file was read further than was promised.");
  buffers_.out = out;
  buffers_.out_left = count;
  while (buffers_.out_left > 0) {
    if (buffers_.in_left == 0 && !input_ended_) {
      buffers_.in = input_.data();
      buffers_.in_left = file_.read_at(offset_, input_.data(), input_.size());
      offset_ += buffers_.in_left;
      input_ended_ = buffers_.in_left == 0;
    }
    const size_t room = buffers_.out_left;
    bool may_end = false;
    try {
      may_end = decoder_->step(buffers_, input_ended_);
    } catch (const CoderError& error) {
      file_.fail(std::string("is damaged (") + codec_.name + ": " + error.what() + "). Download or copy it again.");
    }
    if (input_ended_ && buffers_.out_left == room) {
      if (!may_end) file_.fail_truncated(std::string("its ") + codec_.name + " data stops short");
      break;
    }
  }
  consumed_ = offset_ - buffers_.in_left;
  produced_ += count - buffers_.out_left;
  return count - buffers_.out_left;
}

}  // namespace champsim_ts::traces
