#pragma once

#include <cstdint>

#include "hierarchy/core_config.h"
#include "hierarchy/guide/recorded_prefetches.h"
#include "hierarchy/request_log.h"
#include "lru_table.h"

namespace champsim_ts::hierarchy {

struct Request {
  Kind kind;
  uint64_t address;  // physical
  uint64_t pc;
  bool is_instruction = false;
  uint8_t prefetcher = 0;  // the level whose prefetcher sent it
  bool fills_below = false;
};

/// One core's L1I, L1D and L2: write-back, LRU (RRIP in L1s above an exclusive L2), and neither inclusive nor exclusive
/// of each other. A miss is filled at once. What leaves them goes into the log.
class PrivateCaches {
 public:
  PrivateCaches(const CachesConfig& config, RequestLog& log);

  /// Runs a request whose address is ready at `start`, and returns when its data is. A store is an RFO.
  Readiness access(const Request& request, const Readiness& start) {
    Level& l1 = request.is_instruction ? l1i_ : l1d_;
    const bool is_store = request.kind == Kind::kRfo;
    Line* line = l1.lines.find(request.address >> kLineBits, !is_store || promotes_stores_);
    if (!line || line->prefetched) return access_in_full(l1, line, request, start);
    ++(is_store ? l1_flow_.writes : l1_flow_.reads);
    line->dirty |= is_store;
    return hit(*line, start.after(l1.latency));
  }

  /// Runs a prefetch of the physical `address`, which the cache asks for at `start`.
  void issue(const RecordedPrefetch& prefetch, uint64_t address, const Readiness& start);
  /// Logs the traffic since the last tick.
  void tick(uint16_t warm_up_cycles = 0);

  uint32_t l1i_latency() const { return l1i_.latency; }

  /// The lineage that the last hit dropped in favour of a later one.
  Lineage overshadowed = 0;

 private:
  /// Look-ups, and lines written, as src/engines/traffic.ts defines them.
  struct Flow {
    uint32_t reads = 0, writes = 0;
  };

  struct Line {
    Readiness ready;
    bool dirty = false;
    bool prefetched = false;  // into an L1, and not yet used
    uint8_t uses = 0;
  };

  struct Level {
    explicit Level(const TableConfig& config) : lines(config.sets, config.ways), latency(config.latency) {}
    LruTable<Line> lines;
    uint32_t latency;
  };

  /// A line may still be on its way.
  Readiness hit(const Line& line, Readiness ready) {
    overshadowed = std::min(ready.lineage, line.ready.lineage);
    ready.wait_for(line.ready);
    return ready;
  }

  Readiness access_in_full(Level& l1, Line* line, const Request& request, const Readiness& start);
  Readiness fill_l1(Level& l1, const Request& request, const Readiness& missed);
  Readiness read_l2(const Request& request, const Readiness& start);
  Readiness fill_l2(const Request& request, const Readiness& missed);
  void write_l2(uint64_t block);
  void install_in_l2(uint64_t block, const Line& line);
  Readiness send(const Request& request, const Readiness& answer);
  void send_victim(uint64_t block, const Line& line, bool is_instruction);

  Level l1i_, l1d_, l2_;
  /// When the lines that were lately prefetched into the LLC alone are there.
  LruTable<Readiness> in_llc_{64, 4};
  Flow l1_flow_, l2_flow_;
  Inclusion inclusion_;
  bool promotes_writebacks_, promotes_stores_, prefetches_carry_pc_;
  RequestLog& log_;
};

}  // namespace champsim_ts::hierarchy
