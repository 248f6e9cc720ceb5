// What the modules for the class API and for develop share: all but how a module is declared. Include it once.
#ifndef CHAMPSIM_TS_ADAPTER_H
#define CHAMPSIM_TS_ADAPTER_H

#include <iterator>
#include <memory>
#include <utility>
#include <vector>

#include "../shim/phased_cores.h"
#include "exclusive.h"
#include "inclusive.h"
#include "prefetching.h"

namespace champsim_bridge {

inline constexpr uint32_t kFeatures =
    kL2Feature | kLevelsFeature | (has_geometry<CACHE> ? kResizeFeature : 0) |
    (kCanMoveBlocks<> ? kExclusiveFeature : 0) | (kCanMoveBlocks<> && has_clients<CACHE> ? kInclusiveFeature : 0) |
    (kSeesMisses<> ? kMissLatencyFeature : 0) | (kSeesInstructions<> ? kInstructionFeature : 0) |
    (kCanPrefetch<> ? kPrefetchersFeature : 0);

/// Our module on one cache or TLB.
class Adapter {
 public:
  /// Call it from each module's constructor: the handshake waits until all are initialized.
  static void expect() {
    require_bridge();
    ++caches_expected_;
  }

  explicit Adapter(CACHE& cache) : cache_(cache), index_(index_of(cache)) {
    Link& link = Link::get();
    const Settings& settings = link.settings();
    if (index_ == kLlc && settings.llc_sets != 0) resize(cache, settings.llc_sets, settings.llc_ways);
    if (index_ < kMaxCaches) link.describe(index_, geometry_of(cache));
    adapters_.push_back(this);
    if (adapters_.size() < caches_expected_) return;
    const auto serves_fetches = [](const Adapter* each) { return each->is_l1i_; };
    if (static_cast<size_t>(std::count_if(adapters_.begin(), adapters_.end(), serves_fetches)) != NUM_CPUS)
      link.tell_fetches_hidden();
    const uint32_t managed = link.shake_hands(enrolled_cores[0] != nullptr);
    for (Adapter* adapter : adapters_) adapter->choose_level(managed);
    if (link.is_inclusive()) make_inclusive();
    link_prefetchers(link.prefetched());
  }
  Adapter(const Adapter&) = delete;

  long victim(uint32_t core, uint64_t instruction_id, long set, champsim::address pc, champsim::address address,
              access_type type) {
    last_instruction_id_ = instruction_id;
    return level_->victim(arrival(request(core, set, type, pc, address)));
  }

  void look_up(uint32_t core, long set, long way, champsim::address address, champsim::address pc, access_type type,
               bool hit) {
    Request made = request(core, set, type, pc, address);
    const size_t place = next_place();
    if (!is_plain_) {
      made.is_instruction = is_l1i_ || checks_fetch(cache_, made, place);
      made.hint = hint_of_check(cache_, made, place);
    }
    if (is_l1i_ && !hit) mark_fetches(cache_);
    timely_prefetches_ += hit && uses_prefetch(cache_, made, static_cast<uint32_t>(way), place);
    level_->look_up(made, hit ? static_cast<uint32_t>(way) : cache_.NUM_WAY);
  }

  void fill(uint32_t core, long set, long way, champsim::address address, champsim::address pc, access_type type) {
    level_->fill(arrival(request(core, set, type, pc, address)), static_cast<uint32_t>(way));
  }

  void finish() {
    level_->finish();
    report_prefetches(cache_, timely_prefetches_);
    if (index_ == kLlc) report_enrolled_cores();
  }

 private:
  static uint32_t index_of(const CACHE& cache) {
    if (cache.NAME == "LLC") return kLlc;
    const char* const levels[] = {"L2C", "STLB", "L1D", "L1I", "DTLB", "ITLB"};
    const auto cores = static_cast<uint32_t>(NUM_CPUS);
    for (uint32_t place = 0; place < std::size(levels) * cores; ++place) {
      if (cache.NAME == "cpu" + std::to_string(place % cores) + "_" + levels[place / cores]) return kFirstL2 + place;
    }
    fail("our module manages caches with ChampSim's usual names, such as LLC and cpu0_L2C, not " + cache.NAME + ".");
  }

  static Adapter& llc() {
    return **std::find_if(adapters_.begin(), adapters_.end(), [](const Adapter* each) { return each->index_ == kLlc; });
  }

  static void link_prefetchers(uint32_t levels) {
    for (Adapter* adapter : adapters_) {
      if (levels >> (adapter->index_ == kLlc ? 0 : 1 + (adapter->index_ - kFirstL2) / NUM_CPUS) & 1)
        link_prefetcher(adapter->cache_, llc().cache_);
    }
  }

  static void make_inclusive() {
    std::vector<const CACHE*> caches;
    for (const Adapter* adapter : adapters_) caches.push_back(&adapter->cache_);
    std::vector<IncludedLevel*> above;
    for (Adapter* adapter : adapters_) {
      const std::string& name = adapter->cache_.NAME;
      if (name.find("TLB") != std::string::npos) continue;
      // The clients of an L1 are no caches.
      if (name.find("_L1") == std::string::npos && !has_only_clients(adapter->cache_, caches)) {
        fail("an inclusive LLC needs our module on every cache above " + name +
             ". \"champsim-ts setup\" puts it on each that has its usual name and no replacement module of its own.");
      }
      if (adapter->index_ == kLlc) continue;
      auto level = std::make_unique<IncludedLevel>(adapter->cache_, llc().cache_, std::move(adapter->level_));
      above.push_back(level.get());
      adapter->level_ = std::move(level);
    }
    llc().level_ = std::make_unique<InclusiveLlc>(llc().cache_, std::move(above));
  }

  /// `managed` has a bit for each private level that is under a policy, in the order of their numbers.
  void choose_level(uint32_t managed) {
    if (Link::get().settings().exclusive && index_ < kFirstL2 + NUM_CPUS) {
      std::unique_ptr<ExclusiveLevel> level;
      if (index_ == kLlc) {
        level = std::make_unique<ExclusiveLlc>(cache_, index_);
      } else {
        level = std::make_unique<ExclusiveL2>(cache_, index_);
      }
      ExclusiveLedger::get().levels[index_] = level.get();
      level_ = std::move(level);
    } else if (index_ == kLlc || (managed >> (index_ - kFirstL2) / NUM_CPUS & 1)) {
      level_ = std::make_unique<BridgedLevel>(cache_, index_);
    } else {
      level_ = std::make_unique<PlainLru>(cache_);
      is_plain_ = true;
    }
  }

  Request request(uint32_t core, long set, access_type type, champsim::address pc, champsim::address address) const {
    const auto line = line_of(cache_, address);
    Request made{core, static_cast<uint32_t>(set), static_cast<uint32_t>(type), pc.to<uint64_t>(), line, {}, false, 0};
    // Nearly every request is an L1's or a TLB's, and only a policy reads the rest.
    if (is_plain_) return made;
    const auto cycle = static_cast<uint64_t>(cache_.current_time.time_since_epoch() / cache_.clock_period);
    made.clock = clock_of(core, cycle, cache_.warmup, last_instruction_id_ & ~kFetchMark);
    return made;
  }

  /// No way of a managed cache is invalid, so each of its fills is the one that was last asked about.
  Request arrival(Request made) const {
    if (is_plain_) return made;
    made.is_instruction = is_l1i_ || is_fetch(made, last_instruction_id_);
    made.hint = hint_of_fill(cache_, made);
    return made;
  }

  /// Counts the tag checks of a cycle.
  size_t next_place() {
    const auto time = cache_.current_time.time_since_epoch();
    if (std::exchange(checked_at_, time) != time) checks_ = 0;
    return checks_++;
  }

  static inline unsigned caches_expected_ = 0;
  static inline std::vector<Adapter*> adapters_;
  CACHE& cache_;
  uint32_t index_;
  std::unique_ptr<Level> level_;
  bool is_plain_ = false, is_l1i_ = is_l1i(cache_);
  decltype(cache_.current_time.time_since_epoch()) checked_at_{};
  size_t checks_ = 0;
  uint64_t last_instruction_id_ = 0, timely_prefetches_ = 0;
};

}  // namespace champsim_bridge

#endif
