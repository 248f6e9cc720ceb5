#pragma once

#include <array>
#include <cstdint>

#include "hierarchy/page_map.h"
#include "hierarchy/private_caches.h"
#include "lru_table.h"

namespace champsim_ts::hierarchy {

/// One core's TLBs and page walker.
class Translator {
 public:
  Translator(const TranslationConfig& config, PrivateCaches& caches);

  /// The physical address. `ready` goes from when the virtual address is known to when this one is.
  uint64_t translate(uint64_t address, bool is_instruction, Readiness& ready) {
    LruTable<Mapping>& tlb = is_instruction ? itlb_ : dtlb_;
    const Mapping* found = tlb.find(address >> kPageBits);
    const Mapping mapping = found ? *found : refill(address >> kPageBits, is_instruction, ready);
    ready = ready.after(is_instruction ? config_.itlb.latency : config_.dtlb.latency);
    ready.wait_for(mapping.ready);
    return mapping.frame << kPageBits | (address & ((1 << kPageBits) - 1));
  }

  /// The same for a prefetch, which needs no TLB.
  uint64_t physical(uint64_t address) {
    return pages_.frame_of(address >> kPageBits).number << kPageBits | address % (1 << kPageBits);
  }

  /// The cycles for which fixed walks have halted the core. The core takes them and resets it.
  uint32_t halted = 0;

 private:
  static constexpr unsigned kLevels = 4;

  struct Mapping {
    uint64_t frame;
    Readiness ready;
  };

  Mapping refill(uint64_t page, bool is_instruction, const Readiness& start);
  Readiness walk(uint64_t page, Readiness ready);

  TranslationConfig config_;
  PrivateCaches& caches_;
  PageMap pages_;
  LruTable<Mapping> itlb_, dtlb_, stlb_;
  /// For levels 1 to 4: the frame of the node to read first.
  std::array<LruTable<uint64_t>, kLevels> walk_caches_{{{4, 8}, {2, 4}, {1, 4}, {1, 2}}};
};

}  // namespace champsim_ts::hierarchy
