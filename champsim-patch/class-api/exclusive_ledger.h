// Where each block of an exclusive L2 and LLC is while ChampSim's caches do not say, and the audit of it all.
#ifndef CHAMPSIM_TS_EXCLUSIVE_LEDGER_H
#define CHAMPSIM_TS_EXCLUSIVE_LEDGER_H

#include <unordered_map>
#include <unordered_set>

#include "level.h"

namespace champsim_bridge {

/// ChampSim's dirty bit is used to make victims travel, so the true one is kept beside it.
class ExclusiveLevel : public BridgedLevel {
 public:
  ExclusiveLevel(CACHE& host, uint32_t index) : BridgedLevel(host, index), dirty_(host.block.size()) {}

  std::vector<bool>::reference dirty(uint32_t set, uint32_t way) { return dirty_[size_t{set} * cache.NUM_WAY + way]; }

 private:
  std::vector<bool> dirty_;
};

struct ExclusiveLedger {
  static ExclusiveLedger& get() {
    static ExclusiveLedger ledger;
    return ledger;
  }

  ExclusiveLevel* levels[kMaxCaches] = {};
  /// Blocks between the two levels, each with its dirty bit.
  std::unordered_map<uint64_t, bool> falling, rising;

  /// For the audit: blocks written by a core, and not seen in the memory controller's queue since.
  std::unordered_set<uint64_t> unsaved;
  uint64_t l2_victims = 0, installed = 0, bypassed = 0, recalled = 0, left_llc = 0, evicted_from_llc = 0;
  uint64_t audits = 0;

  /// Checks ChampSim's own blocks. Ends the run if one is held twice, written data is lost, or traffic is missing.
  void audit() {
    std::unordered_map<uint64_t, bool> held;
    const auto hold = [&](uint64_t address, bool is_dirty) {
      require(held.emplace(address, is_dirty).second, "a block is in two places at once");
    };
    uint64_t in_llc = 0;
    for (ExclusiveLevel* level : levels) {
      for (uint32_t set = 0; level != nullptr && set < level->cache.NUM_SET; ++set) {
        for (uint32_t way = 0; way < level->cache.NUM_WAY; ++way) {
          if (!is_occupied(level->block(set, way))) continue;
          hold(line_of(level->cache, level->block(set, way).address), level->dirty(set, way));
          in_llc += level == levels[kLlc];
        }
      }
    }
    for (const auto& [address, is_dirty] : falling) hold(address, is_dirty);
    for (const auto& [address, is_dirty] : rising) hold(address, is_dirty);
    for (const uint64_t address : unsaved) {
      require(held.count(address) != 0 && held[address], "a dirty block is in no cache and was not written to memory");
    }
    require(l2_victims == installed + bypassed + recalled + falling.size(), "the L2's victims do not add up");
    require(installed == left_llc + evicted_from_llc + in_llc, "the LLC's blocks do not add up");
    ++audits;
  }

 private:
  static void require(bool holds, const char* fault) {
    if (!holds) fail(std::string("the audit of the exclusive hierarchy failed: ") + fault + ".");
  }
};

}  // namespace champsim_bridge

#endif
