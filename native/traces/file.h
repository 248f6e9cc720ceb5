#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

namespace champsim_ts::traces {

/// An open input file, and the wording of its faults.
class File {
 public:
  explicit File(const std::string& path);
  ~File();
  File(const File&) = delete;
  File& operator=(const File&) = delete;

  uint64_t size() const { return size_; }
  /// Reads `count` bytes, or as many as there are before the end.
  size_t read_at(uint64_t offset, uint8_t* out, size_t count) const;

  /// Throws a TraceError: the file's name, then `predicate`.
  [[noreturn]] void fail(const std::string& predicate) const;
  [[noreturn]] void fail_truncated(const std::string& evidence) const;

 private:
  std::string path_;
  int descriptor_;
  uint64_t size_ = 0;
};

}  // namespace champsim_ts::traces
