#pragma once

#include <vector>

#include "exact/machine.h"
#include "exact/memory/link.h"
#include "exact/memory/page_tables.h"
#include "lru_table.h"

namespace champsim_ts::exact {

/// Walks the page table for a TLB, reading each entry through a cache. Any number of walks may be under way.
class Walker final : public Component {
 public:
  Walker(const WalkerSpec& spec, const Machine& machine, PageTables& tables, Alarm alarm);

  void serve(Link& link);
  Link& link_below() { return below_; }

  Stepper stepper() const override;
  void start_measuring() override { latency_ = spec_.latency; }
  std::string obstacle() const override;

 private:
  struct Walk {
    Request request;  // `ready` is the cycle from which `found` is known
    uint64_t reading, found;
    unsigned level;  // 0 for the last read
  };

  struct Shortcut {
    uint64_t table;
    unsigned level;
  };

  struct WalkCache {
    unsigned shift;
    bool has_ways;
    LruTable<Shortcut> shortcuts;
  };

  Step step(Cycle now);
  void take_reply(const Reply& reply, Cycle now);
  bool begin(Request request);
  bool descend(const Walk& walk);
  bool read(const Request& request, uint64_t address, unsigned level);

  const WalkerSpec spec_;
  unsigned block_bits_, page_bits_;
  PageTables& tables_;
  uint64_t root_;
  Cycle fault_cycles_, latency_ = 0;
  Alarm alarm_;
  std::vector<Link*> above_;
  uint64_t callers_ = 0;
  Link below_;
  std::vector<WalkCache> caches_;
  Fifo<Walk> reading_, descending_, done_;
};

}  // namespace champsim_ts::exact
