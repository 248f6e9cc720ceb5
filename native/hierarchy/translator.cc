#include "hierarchy/translator.h"

namespace champsim_ts::hierarchy {
namespace {

constexpr unsigned kIndexBits = 9;
constexpr unsigned kEntryBytes = 8;

/// The bits of a page number that choose an entry at this level or above.
uint64_t prefix(uint64_t page, unsigned level) { return page >> (kIndexBits * (level - 1)); }

uint64_t entry_address(uint64_t frame, uint64_t page, unsigned level) {
  return frame << kPageBits | (prefix(page, level) % (1 << kIndexBits)) * kEntryBytes;
}

}  // namespace

Translator::Translator(const TranslationConfig& config, PrivateCaches& caches)
    : config_(config),
      caches_(caches),
      pages_(config),
      itlb_(config.itlb.sets, config.itlb.ways),
      dtlb_(config.dtlb.sets, config.dtlb.ways),
      stlb_(config.stlb.sets, config.stlb.ways) {
  // A first-level TLB's first cycle overlaps the L1's look-up.
  for (uint32_t* latency : {&config_.itlb.latency, &config_.dtlb.latency}) *latency -= *latency > 0;
  if (config.walks == Walks::kNone) config_.itlb.latency = config_.dtlb.latency = config_.stlb.latency = 0;
}

Translator::Mapping Translator::refill(uint64_t page, bool is_instruction, const Readiness& start) {
  Mapping mapping{0, start.after(config_.stlb.latency)};
  if (const Mapping* found = stlb_.find(page)) {
    mapping.frame = found->frame;
    mapping.ready.wait_for(found->ready);
  } else {
    const auto [frame, is_new] = pages_.frame_of(page);
    mapping.frame = frame;
    const uint32_t fault = is_new ? config_.fault_latency : 0;
    if (config_.walks == Walks::kCached) mapping.ready = walk(page, mapping.ready).after(fault);
    if (config_.walks == Walks::kFixed) halted += config_.walk_latency + fault;
    stlb_.insert(page, config_.walks == Walks::kCached ? mapping : Mapping{frame, {}});
  }
  if (config_.walks == Walks::kNone) mapping.ready = {};
  (is_instruction ? itlb_ : dtlb_).insert(page, mapping);
  return mapping;
}

// ChampSim's walk, which is no real machine's: every entry leads to a node with a frame of its own, down to a node for
// each page, and a walk cache remembers the node that the last walk reached. So few of its reads ever hit.
Readiness Translator::walk(uint64_t page, Readiness ready) {
  unsigned first = kLevels;
  uint64_t frame = pages_.table_frame(kLevels + 1, 0).number;
  for (unsigned level = kLevels; level >= 1; --level) {
    if (const uint64_t* cached = walk_caches_[level - 1].find(prefix(page, level + 1))) {
      first = level;
      frame = *cached;
    }
  }
  uint64_t address = entry_address(frame, page, first);
  for (unsigned level = first; level >= 1; --level) {
    ready = caches_.access({Kind::kTranslation, address, 0}, ready);
    const auto [node, is_new] = pages_.table_frame(level, prefix(page, level));
    if (is_new) ready = ready.after(config_.fault_latency);
    if (uint64_t* cached = walk_caches_[level - 1].find(prefix(page, level + 1))) {
      *cached = node;
    } else {
      walk_caches_[level - 1].insert(prefix(page, level + 1), node);
    }
    address = entry_address(node, page, level);
  }
  return caches_.access({Kind::kTranslation, address, 0}, ready);
}

}  // namespace champsim_ts::hierarchy
