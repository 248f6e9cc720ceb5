#include "hierarchy/champsim/rules.h"

#include <algorithm>

#include "exact/machine_limits.h"
#include "exact/memory/dram_map.h"

namespace champsim_ts::hierarchy::champsim {
namespace {

/// A record cannot hold a longer wait.
constexpr uint64_t kLongestLatency = 2000;

}  // namespace

Rules rules_of(const exact::Machine& machine) {
  using exact::CacheSpec;
  exact::check_limits(machine);
  const exact::CoreSpec& core = machine.cores[0];
  const CacheSpec &l1i = machine.caches[core.l1i], &l1d = machine.caches[core.l1d];
  const CacheSpec &l2 = machine.caches[l1d.lower_cache], &dtlb = machine.caches[l1d.translator];
  const auto cycles = [&](uint64_t picoseconds) {
    return static_cast<uint32_t>(std::min((picoseconds + core.period / 2) / core.period, kLongestLatency));
  };
  const auto hit = [&](const CacheSpec& cache) { return cycles(uint64_t{cache.hit_latency} * cache.period); };
  const auto fill = [&](const CacheSpec& cache) { return cycles(uint64_t{cache.fill_latency} * cache.period); };
  const auto tlb = [&](const CacheSpec& spec) {
    return TlbRules{spec.sets, spec.ways, hit(spec), fill(spec), spec.tag_width, spec.read_queue};
  };
  // The L1 acts before the L2, so it sees a reply in the next cycle.
  const CachesConfig caches{{l1i.sets, l1i.ways, hit(l1i)},
                            {l1d.sets, l1d.ways, hit(l1d)},
                            {l2.sets, l2.ways, hit(l2) + 1 + fill(l1d)},
                            Inclusion::kNonInclusive,
                            false,
                            false,
                            false};
  // Each queue gets half of the width, since the page walker is above the L1D too.
  const uint32_t share = std::max(l1d.tag_width / 2, 1u);
  return {core,
          caches,
          l1d.tag_width,
          std::min(core.load_width, share),
          std::min(core.store_width, share),
          l1d.mshrs,
          tlb(machine.caches[l1i.translator]),
          tlb(dtlb),
          tlb(machine.caches[dtlb.lower_cache]),
          machine.walkers[0].walk_caches,
          machine.paging,
          cycles(machine.paging.fault_picoseconds),
          uint64_t{1} << exact::DramMap(machine.dram, machine.block_bits).address_bits()};
}

}  // namespace champsim_ts::hierarchy::champsim
