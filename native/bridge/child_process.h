#pragma once

#include <sys/types.h>

#include <optional>
#include <string>
#include <vector>

#include "bridge/system_call.h"

namespace champsim_ts::bridge {

/// A child that cannot outlive this object, nor the thread that made it. Node's own children need an event loop,
/// which a policy's thread does not run, and survive a SIGKILL of their parent.
class ChildProcess {
 public:
  struct Command {
    std::vector<std::string> arguments;    // the first is the program's path
    std::vector<std::string> environment;  // NAME=value
    std::string folder;
  };
  struct Ending {
    int status;
    int signal;  // 0 unless one ended it
  };

  explicit ChildProcess(const Command& command);
  /// Kills it and what it started.
  ~ChildProcess();

  std::optional<Ending> ending() const;
  /// The end of what it has printed on either stream.
  std::string output() const;

 private:
  Descriptor output_;
  pid_t pid_;
};

}  // namespace champsim_ts::bridge
