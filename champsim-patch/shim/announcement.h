// How a binary tells champsim-ts what it is. src/engines/champsim/binary.ts reads the line.
#ifndef CHAMPSIM_TS_ANNOUNCEMENT_H
#define CHAMPSIM_TS_ANNOUNCEMENT_H

#include "../machine.h"
#include "link.h"

namespace champsim_bridge {

// What an adapter can do in this version or fork, as bits.
const uint32_t kResizeFeature = 1, kL2Feature = 2, kExclusiveFeature = 4, kMissLatencyFeature = 8,
               kInstructionFeature = 16, kLevelsFeature = 32, kPrefetchersFeature = 64, kInclusiveFeature = 128;

/// In place of a core count: the host goes on to print it, and ends for want of a trace; or it is chosen for each run.
const uint64_t kHostPrintsCores = ~uint64_t(0), kAnyCores = 0;

/// Each adapter defines one static instance. Asked with kProbe, it describes the binary and ends it before main().
struct Announcement {
  Announcement(const char* host, uint64_t cores, uint32_t features) {
    const char* request = getenv(kBridgeVariable);
    if (request == nullptr || strcmp(request, kProbe) != 0) return;
    const char* const names[] = {"resize",        "l2",     "exclusive",   "missLatency",
                                 "isInstruction", "levels", "prefetchers", "inclusive"};
    std::string list;
    for (uint32_t bit = 0; bit < sizeof names / sizeof *names; ++bit) {
      if (features >> bit & 1) list += std::string(list.empty() ? "\"" : ",\"") + names[bit] + "\"";
    }
    printf(
        "\nchampsim-ts-bridge {\"protocol\":%u,\"host\":\"%s\",\"cores\":%u,\"features\":[%s],\"machine\":%s,"
        "\"build\":%s}\n",
        kProtocolVersion, host, cores == kHostPrintsCores ? 0 : static_cast<unsigned>(cores), list.c_str(),
        CHAMPSIM_TS_MACHINE, CHAMPSIM_TS_BUILD);
    fflush(stdout);
    if (cores != kHostPrintsCores) _exit(0);
  }
};

}  // namespace champsim_bridge

#endif
