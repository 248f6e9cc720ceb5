#pragma once

#include <sched.h>

#include "bridge/system_call.h"

namespace champsim_ts::bridge {

/// Keeps this thread, and the threads and children that it starts, on one core. A hand-over between cores costs
/// several times as much. Of the allowed cores it takes one with the fewest other runs, of any process.
class CoreClaim {
 public:
  CoreClaim();
  ~CoreClaim();

 private:
  cpu_set_t allowed_;
  Descriptor claim_;
};

}  // namespace champsim_ts::bridge
