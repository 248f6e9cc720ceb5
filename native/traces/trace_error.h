#pragma once

#include <stdexcept>

namespace champsim_ts::traces {

/// A fault of the input. The message is for the user: it names the file, the cause and the fix.
struct TraceError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

}  // namespace champsim_ts::traces
