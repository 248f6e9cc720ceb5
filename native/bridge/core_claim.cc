#include "bridge/core_claim.h"

#include <sys/socket.h>
#include <sys/un.h>

#include <algorithm>
#include <cstdio>

namespace champsim_ts::bridge {
namespace {

constexpr int kMostRunsPerCore = 256;

/// A name in the abstract socket namespace is a lock that needs no file and ends with its holder. Nothing listens.
bool try_claim(const Descriptor& socket, int core, int place) {
  sockaddr_un address{};
  address.sun_family = AF_UNIX;
  std::snprintf(address.sun_path + 1, sizeof address.sun_path - 1, "champsim-ts/core-%d/%d", core, place);
  return bind(socket.number(), reinterpret_cast<sockaddr*>(&address), sizeof address) == 0;
}

int choose_core(const cpu_set_t& allowed, const Descriptor& socket) {
  // The scheduler put this thread on a core with time to spare, so the search starts there.
  const int current = std::max(sched_getcpu(), 0);
  for (int place = 0; place < kMostRunsPerCore; ++place) {
    for (int step = 0; step < CPU_SETSIZE; ++step) {
      const int core = (current + step) % CPU_SETSIZE;
      if (CPU_ISSET(core, &allowed) && try_claim(socket, core, place)) return core;
    }
  }
  return current;
}

}  // namespace

// Only speed depends on any of this, so failures are ignored.
CoreClaim::CoreClaim() : claim_(socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0)) {
  CPU_ZERO(&allowed_);
  if (sched_getaffinity(0, sizeof allowed_, &allowed_) != 0) return;
  cpu_set_t one;
  CPU_ZERO(&one);
  CPU_SET(choose_core(allowed_, claim_), &one);
  sched_setaffinity(0, sizeof one, &one);
}

CoreClaim::~CoreClaim() { sched_setaffinity(0, sizeof allowed_, &allowed_); }

}  // namespace champsim_ts::bridge
