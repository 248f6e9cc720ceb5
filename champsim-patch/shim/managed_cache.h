// One cache under a TypeScript policy. It turns what any host reports into the one contract that policies know.
#ifndef CHAMPSIM_TS_MANAGED_CACHE_H
#define CHAMPSIM_TS_MANAGED_CACHE_H

#include <algorithm>
#include <vector>

#include "event_queue.h"

namespace champsim_bridge {

/// Where a core stands.
struct CoreClock {
  uint64_t cycle;
  uint64_t instruction;
  bool measured;
};

struct Request {
  uint32_t core;
  uint32_t set;
  uint32_t type;
  uint64_t pc;
  uint64_t address;
  CoreClock clock;
  bool is_instruction;
  uint8_t hint;  // the low bits of a prefetch's metadata
};

/// A block with this address is valid, so that the host asks before it fills the way, yet nothing can hit on it.
const uint64_t kPlaceholderAddress = ~uint64_t(0);

class ManagedCache {
 public:
  enum Misses { kHostReportsMisses, kMissesFromFills };

  ManagedCache(EventQueue& queue, uint32_t index, const Geometry& geometry, Misses misses)
      : queue_(queue), index_(index), ways_(geometry.ways), line_bytes_(geometry.line_bytes), misses_(misses) {
    queue_.describe(index, geometry);
  }

  void hit(const Request& request, uint32_t way, uint8_t flags = 0) {
    queue_.post(event(EventKind::kHit, request, way, flags));
  }

  void miss(const Request& request, uint8_t flags = 0) { queue_.post(event(EventKind::kMiss, request, 0, flags)); }

  /// The way to fill, or the number of ways for a bypass. Hosts ask again while a fill is blocked.
  uint32_t victim(const Request& request, uint8_t flags = 0) {
    auto fill = find_open_fill(request);
    const bool first = fill == open_fills_.end();
    if (first) {
      if (misses_ == kMissesFromFills) miss(request);
      fill = open_fills_.insert(fill, OpenFill());
    } else if (fill->posted == queue_.posted() && fill->request.type == request.type &&
               fill->request.pc == request.pc) {
      return fill->answer;
    }
    const uint32_t forecast = queue_.forecast(index_, request.set);
    const bool is_forecast = forecast != kNoForecast;
    const uint32_t answer = is_forecast ? forecast : queue_.ask(event(EventKind::kVictimQuestion, request, 0, flags));
    *fill = OpenFill{request, answer, is_forecast, queue_.posted()};
    return fill->answer;
  }

  /// The host has filled `way`, or has bypassed if that is the number of ways.
  void fill(const Request& request, uint32_t way, uint8_t flags = 0) {
    const auto open_fill = find_open_fill(request);
    if (open_fill != open_fills_.end()) {
      if (open_fill->is_forecast && open_fill->answer == way) flags = static_cast<uint8_t>(flags | kForecast);
      open_fills_.erase(open_fill);
    } else if (misses_ == kMissesFromFills) {
      miss(request);
    }
    queue_.post(event(way < ways_ ? EventKind::kFill : EventKind::kBypass, request, way, flags));
  }

  /// For the hosts whose one hook tells of hits and fills alike.
  void update(const Request& request, uint32_t way, bool was_hit) { was_hit ? hit(request, way) : fill(request, way); }

  void invalidate(const Request& request, uint32_t way, uint8_t flags = 0) {
    queue_.post(event(EventKind::kInvalidate, request, way, flags));
  }

 private:
  /// A fill that the host has asked about and not yet made.
  struct OpenFill {
    Request request;
    uint32_t answer;
    bool is_forecast;
    uint64_t posted;
  };

  std::vector<OpenFill>::iterator find_open_fill(const Request& request) {
    const uint64_t line_bits = ~uint64_t(line_bytes_ - 1);  // a merged request may bring another offset
    return std::find_if(open_fills_.begin(), open_fills_.end(), [&](const OpenFill& other) {
      return ((other.request.address ^ request.address) & line_bits) == 0 &&
             (other.request.type == kWriteback) == (request.type == kWriteback);
    });
  }

  Event event(EventKind kind, const Request& request, uint32_t way, uint8_t flags = 0) const {
    // The types that forks add are further kinds of page-table walk.
    const uint32_t type = std::min(request.type, kTranslation);
    flags = static_cast<uint8_t>(flags | (request.clock.measured ? kMeasured : 0) |
                                 (request.is_instruction ? kInstruction : 0));
    return Event{request.address,
                 request.pc,
                 static_cast<double>(request.clock.cycle),
                 static_cast<double>(request.clock.instruction),
                 request.set,
                 way,
                 kind,
                 static_cast<uint8_t>(type),
                 static_cast<uint8_t>(request.core),
                 static_cast<uint8_t>(index_),
                 flags,
                 request.hint};
  }

  EventQueue& queue_;
  uint32_t index_;
  uint32_t ways_;
  uint32_t line_bytes_;
  Misses misses_;
  std::vector<OpenFill> open_fills_;
};

}  // namespace champsim_bridge

#endif
