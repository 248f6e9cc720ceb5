#include "hierarchy/champsim/translator.h"

namespace champsim_ts::hierarchy::champsim {
namespace {

exact::PageTables tables_for(const Rules& rules, bool is_shuffled) {
  exact::Machine machine{};
  machine.page_bits = kPageBits;
  machine.cores.resize(1);
  machine.paging = rules.paging;
  if (!is_shuffled) machine.paging.seed.reset();
  return {machine, rules.memory_bytes};
}

}  // namespace

Translator::Translator(const Rules& rules, PrivateCaches& caches, exact::PageTables* guides)
    : rules_(rules),
      caches_(caches),
      tables_(tables_for(rules, guides == nullptr)),
      guides_(guides),
      root_(entry(0, rules.paging.levels).address),
      itlb_(rules.itlb.sets, rules.itlb.ways),
      dtlb_(rules.dtlb.sets, rules.dtlb.ways),
      stlb_(rules.stlb.sets, rules.stlb.ways) {
  for (const exact::WalkCacheSpec& cache : rules.walk_caches) {
    walk_caches_.push_back({tables_.shift(cache.level), cache.ways != 0, {cache.sets, std::max(cache.ways, 1u)}});
  }
}

exact::PageTables::Found Translator::entry(uint64_t address, unsigned level) {
  const auto in = [&](exact::PageTables& tables) {
    return level == 0 ? tables.frame(0, address) : tables.entry(0, address, level);
  };
  const exact::PageTables::Found own = in(tables_);
  return {guides_ ? in(*guides_).address : own.address, own.faulted};
}

// A message to a component that acts earlier in the cycle takes one more: hence each `1 +`.
[[gnu::noinline]] Translator::Mapping& Translator::refill(uint64_t address, bool is_instruction,
                                                          const Readiness& admitted) {
  const TlbRules& first = is_instruction ? rules_.itlb : rules_.dtlb;
  const Mapping below = look_in_stlb(address, admitted.after(1 + first.hit_latency));
  LruTable<Mapping>& tlb = is_instruction ? itlb_ : dtlb_;
  tlb.insert(address >> kPageBits, {below.frame, below.ready.after(1 + first.fill_latency), 0});
  return *tlb.find(address >> kPageBits);
}

Translator::Mapping Translator::look_in_stlb(uint64_t address, const Readiness& asked) {
  const Readiness checked = asked.after(rules_.stlb.hit_latency);
  if (const Mapping* const found = stlb_.find(address >> kPageBits)) {
    Mapping mapping = *found;
    mapping.ready.wait_for(checked);
    return mapping;
  }
  Mapping mapping = walk(address, checked);
  mapping.ready = mapping.ready.after(1 + rules_.stlb.fill_latency);
  stlb_.insert(address >> kPageBits, mapping);
  return mapping;
}

/// The lowest walk cache that hits says where to start, and that level's entry is read twice.
Translator::Mapping Translator::walk(uint64_t address, Readiness ready) {
  Shortcut start{root_, static_cast<unsigned>(walk_caches_.size())};
  for (WalkCache& cache : walk_caches_) {
    if (const Shortcut* const found = cache.shortcuts.find(address >> cache.shift)) start = *found;
  }
  const uint64_t offset = (tables_.index(address, start.level) << exact::PageTables::kEntryBits) % (1 << kPageBits);
  uint64_t next = start.table >> kPageBits << kPageBits | offset;
  for (unsigned level = start.level;; --level) {
    ready = caches_.access({Kind::kTranslation, next, 0}, ready.after(1));
    const auto [found, faulted] = entry(address, level);
    if (faulted) ready = ready.after(rules_.fault_latency);
    has_faulted |= faulted;
    if (level == 0) return {found, ready, 0};
    WalkCache& cache = walk_caches_[walk_caches_.size() - level];
    if (Shortcut* const known = cache.shortcuts.find(address >> cache.shift)) {
      *known = {found, level};
    } else if (cache.has_ways) {
      cache.shortcuts.insert(address >> cache.shift, {found, level});
    }
    next = found;
  }
}

}  // namespace champsim_ts::hierarchy::champsim
