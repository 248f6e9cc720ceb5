#pragma once

#include <cstdint>
#include <vector>

#include "exact/memory/page_tables.h"
#include "hierarchy/champsim/rules.h"
#include "hierarchy/private_caches.h"
#include "lru_table.h"

namespace champsim_ts::hierarchy::champsim {

/// One core's TLBs and page walker, on the exact engine's page tables.
class Translator {
 public:
  struct Mapping {
    uint64_t frame;  // its address
    /// When the L1 has it, and admits again the requests that it had parked.
    Readiness ready;
    uint32_t uses;
    /// When the DTLB answers two requests for the page that it has queued: the next one, and the last.
    int64_t next_reply = 0, last_reply = 0;

    uint64_t physical(uint64_t address) const { return frame | address % (1 << kPageBits); }
  };

  /// `guides` are the tables of an exact run that is ahead of this one, if there is one.
  Translator(const Rules& rules, PrivateCaches& caches, exact::PageTables* guides);

  /// Null after a miss in the first-level TLB.
  Mapping* find(uint64_t address, bool is_instruction) {
    return (is_instruction ? itlb_ : dtlb_).find(address >> kPageBits);
  }
  /// Serves that miss, for a request that the L1 admits at `admitted`.
  Mapping& refill(uint64_t address, bool is_instruction, const Readiness& admitted);

  /// For the core to take and reset.
  bool has_faulted = false;

 private:
  struct Shortcut {
    uint64_t table;
    unsigned level;
  };

  struct WalkCache {
    unsigned shift;
    bool has_ways;
    LruTable<Shortcut> shortcuts;
  };

  Mapping look_in_stlb(uint64_t address, const Readiness& asked);
  Mapping walk(uint64_t address, Readiness ready);
  /// Level 0 is the page itself.
  exact::PageTables::Found entry(uint64_t address, unsigned level);

  const Rules rules_;
  PrivateCaches& caches_;
  /// With a guide, these only tell which uses are first.
  exact::PageTables tables_;
  exact::PageTables* guides_;
  uint64_t root_;
  LruTable<Mapping> itlb_, dtlb_, stlb_;
  std::vector<WalkCache> walk_caches_;
};

}  // namespace champsim_ts::hierarchy::champsim
