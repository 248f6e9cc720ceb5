#pragma once

#include <unistd.h>

#include <cerrno>
#include <string>
#include <system_error>
#include <utility>

namespace champsim_ts::bridge {

/// Passes the result of a system call on, or throws its error.
inline int checked(int result, const char* action) {
  if (result < 0) throw std::system_error(errno, std::generic_category(), std::string("Cannot ") + action);
  return result;
}

/// Owns a file descriptor.
class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor() {
    if (number_ >= 0) close(number_);
  }

  int number() const { return number_; }

  /// A name by which a child can open it. Nothing is on disk, so nothing stays behind if this process is killed.
  std::string path() const { return "/proc/" + std::to_string(getpid()) + "/fd/" + std::to_string(number_); }

 private:
  int number_;
};

}  // namespace champsim_ts::bridge
