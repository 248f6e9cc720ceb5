// A victim travels down as a write, but what moves a block is its entry in a table. A request may take a block back on
// its way down; the write then finds no entry, and is dropped.
#include <array>
#include <unordered_set>
#include <utility>

#include "exact/exclusion/llc.h"

namespace champsim_ts::exact {
namespace {

constexpr uint8_t kDistant = 7;  // RRPVs have three bits

uint8_t origin_of(const Request& request) { return request.has(Request::kFromL1) ? wire::kFromL1 : 0; }

/// One core's blocks above its L2: on their way to an L1, in one or both, or on their way down.
struct Above {
  struct Block {
    bool is_dirty, is_falling = false;
  };

  Block* find(uint64_t block) {
    const auto found = blocks.find(block);
    return found == blocks.end() ? nullptr : &found->second;
  }
  bool is_awaited(uint64_t address) const { return l1s[0]->awaits(address) || l1s[1]->awaits(address); }

  std::array<Cache*, 2> l1s;
  std::unordered_map<uint64_t, Block> blocks;
};

/// Hears only of the reads whose data an L2 wants, and hears of a miss at once.
class Llc : public ExclusiveLlc {
 public:
  using ExclusiveLlc::ExclusiveLlc;

  void hit(const Request& request, uint32_t set, uint32_t way, Cycle now) override {
    if (request.has(Request::kWantsReply)) send_up(describe(request, set, now), way, origin_of(request));
  }

  void miss(const Request& request, uint32_t set, Cycle now) override {
    if (request.has(Request::kWantsReply)) managed().miss(describe(request, set, now), origin_of(request));
  }

  bool holds(uint64_t block) { return expects(block) || lines_.find(block) != Lines::kNoSlot; }
};

class VictimL2 : public ExclusiveLevel {
 public:
  VictimL2(const Managed& l2, std::array<Cache*, 2> l1s, Llc& llc, wire::EventQueue& queue,
           const Simulation& simulation)
      : ExclusiveLevel(l2, queue, simulation), llc_(llc), above_{l1s, {}} {}

  Above& above() { return above_; }

  void hit(const Request& request, uint32_t set, uint32_t way, Cycle now) override {
    if (!request.has(Request::kWantsReply)) return;
    const uint32_t slot = lines_.slot_of(set, way);
    above_.blocks[block_of(request)] = {written_[slot]};
    lines_.invalidate(slot);
    managed().hit(describe(request, set, now), way, origin_of(request));
  }

  /// The L2 also checks the L1s' tags, and the victims that wait to be written.
  bool finds_aside(const Request& request, Cycle now) override {
    if (request.type == AccessType::kWrite) return false;
    const uint64_t block = block_of(request);
    Above::Block* const held = above_.find(block);
    if (held == nullptr && !llc_.expects(block)) return false;
    if (!request.has(Request::kWantsReply)) return true;
    if (held) {
      held->is_falling = false;
    } else {
      above_.blocks[block] = {llc_.give_up(describe(request, 0, now))};
    }
    return true;
  }

  void miss(const Request&, uint32_t, Cycle) override {}

  uint32_t victim(const Request& request, uint32_t set, Cycle now) override {
    const uint64_t block = block_of(request);
    const bool writes = request.type == AccessType::kWrite;
    const Above::Block* const held = above_.find(block);
    const wire::Request event = describe(request, set, now);
    if (held ? !(held->is_falling && writes) : lines_.find(block) != Lines::kNoSlot) return lines_.ways();
    if (!held && above_.is_awaited(request.address)) {
      above_.blocks[block] = {llc_.give_up(event)};
      return lines_.ways();
    }
    if (!held && writes) return lines_.ways();
    if (!cache_.link_below().has_room(Link::kWrites)) return kWait;
    const bool is_dirty = held ? held->is_dirty : llc_.give_up(event);
    above_.blocks.erase(block);
    return place(event, is_dirty, origin_of(request) | flag_of(is_dirty));
  }

  void fill(const Request&, uint32_t, uint32_t, Cycle) override {}

  /// An L1 has the data for a demand that missed, or one has found a prefetched line. It travels as a read's miss.
  void note_demand(const Request& request, bool is_instruction, Cycle now) {
    wire::Request event = describe(request, 0, now);
    if (request.type == AccessType::kWrite) event.type = static_cast<uint32_t>(AccessType::kRfo);
    event.is_instruction = is_instruction;
    managed().miss(event);
  }

  void finish() override {
    const auto require = [](bool condition) {
      if (!condition) throw std::logic_error("A block is in two exclusive levels, or has been lost between them");
    };
    for (uint32_t slot = 0; slot < lines_.slots(); ++slot) {
      if (lines_.is_valid(slot)) require(!above_.find(lines_.block_at(slot)) && !llc_.holds(lines_.block_at(slot)));
    }
    for (const auto& [block, held] : above_.blocks) {
      const auto holds = [&, block = block](Cache* l1) { return l1->lines().find(block) != Lines::kNoSlot; };
      const bool is_in_l1 = std::any_of(above_.l1s.begin(), above_.l1s.end(), holds);
      require(!llc_.holds(block));
      require(held.is_falling ? !is_in_l1 : is_in_l1 || above_.is_awaited(block << cache_.spec().offset_bits));
    }
  }

 private:
  uint32_t place(const wire::Request& event, bool is_dirty, uint8_t flags) {
    const uint32_t way = managed().victim(event, flags);
    managed().fill(event, way, flags);
    if (way == lines_.ways()) {
      send_down(event.address >> cache_.spec().offset_bits, is_dirty, event.core);
      return way;
    }
    const uint32_t slot = lines_.slot_of(event.set, way);
    if (lines_.is_valid(slot)) send_down(lines_.block_at(slot), written_[slot], event.core);
    lines_[slot].dirty = false;
    written_[slot] = is_dirty;
    return way;
  }

  void send_down(uint64_t block, bool is_dirty, uint8_t core) {
    llc_.expect(block, is_dirty);
    cache_.write_below(block << cache_.spec().offset_bits, core);
  }

  Llc& llc_;
  Above above_;
};

/// Static RRIP. A block of code that is also read as data is in both L1s, and goes down when it has left both.
class TopL1 : public Replacement {
 public:
  TopL1(Cache& cache, Cache& other, VictimL2& l2)
      : cache_(cache), other_(other), l2_(l2), lines_(cache.lines()), states_(lines_.slots()) {}

  void hit(const Request& request, uint32_t set, uint32_t way, Cycle now) override {
    State& state = states_[lines_.slot_of(set, way)];
    if (request.type == AccessType::kPrefetch) return;
    state.rrpv = 0;
    if (std::exchange(state.awaits_use, false)) l2_.note_demand(request, cache_.serves_fetches(), now);
  }

  /// The cache itself forgets a store whose miss a load has joined.
  void miss(const Request& request, uint32_t, Cycle) override {
    if (request.type == AccessType::kWrite) stored_to_.insert(block_of(request));
  }

  uint32_t victim(const Request& request, uint32_t set, Cycle) override {
    const uint32_t first = lines_.slot_of(set, 0);
    for (uint32_t way = 0; way < lines_.ways(); ++way) {
      if (!lines_.is_valid(first + way)) return way;
    }
    if (!cache_.link_below().has_room(Link::kWrites)) return kWait;
    const auto begin = states_.begin() + first, end = begin + lines_.ways();
    const auto oldest = std::max_element(begin, end, [](State a, State b) { return a.rrpv < b.rrpv; });
    const uint8_t age = kDistant - oldest->rrpv;
    std::for_each(begin, end, [&](State& state) { state.rrpv += age; });
    release(oldest - states_.begin(), request.core);
    return oldest - begin;
  }

  void fill(const Request& request, uint32_t set, uint32_t way, Cycle now) override {
    const bool is_prefetch = request.type == AccessType::kPrefetch;
    states_[lines_.slot_of(set, way)] = {kDistant - 1, is_prefetch};
    l2_.above().blocks.at(block_of(request)).is_dirty |= stored_to_.erase(block_of(request)) != 0;
    if (!is_prefetch) l2_.note_demand(request, cache_.serves_fetches(), now);
  }

 private:
  struct State {
    uint8_t rrpv;
    bool awaits_use;
  };

  uint64_t block_of(const Request& request) const { return request.address >> cache_.spec().offset_bits; }

  void release(uint32_t slot, uint8_t core) {
    const uint64_t block = lines_.block_at(slot), address = block << cache_.spec().offset_bits;
    Above::Block& held = l2_.above().blocks.at(block);
    held.is_dirty |= std::exchange(lines_[slot].dirty, false);
    if (other_.lines().find(block) != Lines::kNoSlot || other_.awaits(address)) return;
    held.is_falling = true;
    cache_.write_below(address, core);
  }

  Cache &cache_, &other_;
  VictimL2& l2_;
  Lines& lines_;
  std::vector<State> states_;  // by slot
  std::unordered_set<uint64_t> stored_to_;
};

}  // namespace

void make_three_exclusive_levels(const std::vector<Managed>& managed, wire::EventQueue& queue, Simulation& simulation) {
  const Managed llc = numbered(managed, wire::kLlc);
  const std::vector<Managed> l2s = l2s_among(managed, simulation);
  auto below = std::make_unique<Llc>(llc, l2s, queue, simulation);
  for (size_t core = 0; core < l2s.size(); ++core) {
    const CoreSpec& spec = simulation.cores()[core]->spec();
    Cache &l1i = simulation.caches()[spec.l1i], &l1d = simulation.caches()[spec.l1d];
    auto l2 = std::make_unique<VictimL2>(l2s[core], std::array{&l1i, &l1d}, *below, queue, simulation);
    l1i.set_replacement(std::make_unique<TopL1>(l1i, l1d, *l2));
    l1d.set_replacement(std::make_unique<TopL1>(l1d, l1i, *l2));
    l2s[core].cache->set_replacement(std::move(l2));
    l2s[core].cache->look_aside();
  }
  llc.cache->set_replacement(std::move(below));
}

}  // namespace champsim_ts::exact
