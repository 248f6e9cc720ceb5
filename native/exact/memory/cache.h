#pragma once

#include <array>
#include <memory>
#include <optional>
#include <vector>

#include "exact/machine.h"
#include "exact/memory/inclusion.h"
#include "exact/memory/lines.h"
#include "exact/memory/link.h"
#include "exact/memory/misses.h"
#include "exact/memory/prefetcher.h"
#include "exact/memory/replacement.h"
#include "exact/memory/tag_pipeline.h"

namespace champsim_ts::exact {

struct CacheStatistics {
  struct Counts {
    uint64_t hits, misses, merges, fills, evictions;
  };

  std::vector<std::array<Counts, kAccessTypes>> by_core;
  uint64_t prefetches_requested = 0, prefetches_issued = 0, prefetches_useful = 0, prefetches_useless = 0;
  uint64_t prefetches_late = 0;  // of the useful ones
  uint64_t miss_cycles = 0, sent_below = 0;
};

/// Any cache or TLB. In a cycle it takes replies, fills lines, admits requests, and checks tags, in that order.
class Cache final : public Component {
 public:
  Cache(const CacheSpec& spec, const Machine& machine, Alarm alarm);

  /// The order of the calls is that in which the links take turns.
  void serve(Link& link) {
    pipeline_.serve(link);
    serves_core_ |= link.client() != Link::Client::kPhysical;
    origin_ |= (serves_core_ ? Request::kFromL1 : 0) | (link.client() == Link::Client::kFetch ? Request::kFromL1I : 0);
  }
  Link& link_below() { return below_; }
  Link& link_to_translator() { return pipeline_.link_to_translator(); }
  void set_inclusion(Inclusion& inclusion) { inclusion_ = &inclusion; }
  void set_prefetcher(std::unique_ptr<Prefetcher> prefetcher);
  void set_observer(PrefetchObserver& observer) { observer_ = &observer; }
  void set_replacement(std::unique_ptr<Replacement> replacement) { replacement_ = std::move(replacement); }
  /// From now on, its replacement is asked about each line that a tag check does not find.
  void look_aside() { looks_aside_ = true; }

  /// For a first-level cache whose TLB always acts before it. Call it when all links are made.
  void use_early_hits(Cache& tlb, uint8_t core);
  /// Brings its TLB's statistics up to the end of this cycle.
  void settle(Cycle now) { pipeline_.settle(now); }

  Stepper stepper() const override;
  void start_measuring() override;
  std::string obstacle() const override;
  void finish();

  /// False if the queue of its own prefetches is full.
  bool prefetch(uint64_t address, bool fill_here, uint32_t metadata);
  size_t prefetch_room() const { return spec_.own_prefetch_queue - pipeline_.own_prefetches().size(); }
  /// Of the step under way.
  Cycle cycle() const { return now_; }
  size_t mshrs_in_use() const { return misses_.outstanding(); }

  /// For a rule of inclusion, which reaches into two levels.
  Lines& lines() { return lines_; }
  bool awaits(uint64_t address) { return misses_.find(address >> spec_.offset_bits) != nullptr; }
  /// False if the queue below is full.
  bool write_below(uint64_t address, uint8_t core, uint32_t metadata = 0);
  /// Drops a line for an inclusive LLC, whose fill is `cause`. The time is in picoseconds.
  void surrender(uint32_t slot, const Request& cause, uint64_t time);
  bool serves_fetches() const { return (origin_ & Request::kFromL1I) != 0; }

  const CacheSpec& spec() const { return spec_; }
  const CacheStatistics& statistics() const { return statistics_; }

 private:
  uint64_t block_of(const Request& request) const { return request.address >> spec_.offset_bits; }
  CacheStatistics::Counts& counts(const Request& request) {
    return statistics_.by_core[request.core][static_cast<size_t>(request.type)];
  }
  bool is_writeback(const Request& request) const {
    return request.type == AccessType::kWrite && !spec_.fetches_on_write;
  }
  bool reaches_prefetcher(const Request& request) const {
    return (prefetch_on_ >> static_cast<unsigned>(request.type) & 1) && !request.has(Request::kOwnPrefetch);
  }

  void tell_observer(const Request& request, PrefetchObserver::Outcome outcome) {
    if (request.has(Request::kOwnPrefetch) && observer_) observer_->settle(request, outcome);
  }

  template <Traffic kTraffic>
  Step step(Cycle now);
  void take_replies(Cycle now);
  bool fill_lines(Cycle now);
  bool fill(Miss& miss, Cycle now);

  void back_invalidate(uint32_t set, uint32_t way, const Request& cause);
  void announce(Miss& miss, uint32_t metadata);

  Cycle next_attempt(Cycle now) const;
  template <Traffic kTraffic>
  bool check_tags(Cycle now);
  template <Traffic kTraffic>
  bool hit(const Request& request, Cycle now);
  bool hit_aside(const Request& request, uint32_t metadata, Cycle now);
  Request* place_misses(Request* unchecked, Cycle now);
  bool place(const Request& request, Cycle now);
  void join(Miss& miss, const Request& request, Cycle now);
  void await(Miss& miss, const Request& request);
  bool forward(const Request& request);
  uint64_t address_for_prefetcher(const Request& request) const;

  const CacheSpec spec_;
  TagPipeline pipeline_;
  Lines lines_;
  Misses misses_;
  Link below_;
  std::unique_ptr<Replacement> replacement_;  // null for LRU
  std::unique_ptr<Prefetcher> prefetcher_;
  PrefetchObserver* observer_ = nullptr;
  Inclusion* inclusion_ = nullptr;
  uint32_t prefetch_on_ = 0;
  std::vector<uint64_t> prefetcher_addresses_;  // by slot: what the prefetcher calls each line
  Fifo<Request> missed_;
  std::optional<EarlyHits> early_hits_;  // of a TLB
  Cycle now_ = 0;
  Cycle fill_latency_ = 0;  // there is none in warm-up
  bool serves_core_ = false, looks_aside_ = false;
  uint8_t origin_ = 0;     // the flags that it adds to what it sends below
  uint8_t last_core_ = 0;  // a prefetch is charged to it
  CacheStatistics statistics_;
};

}  // namespace champsim_ts::exact
