#pragma once

#include <map>
#include <vector>

#include "exact/component.h"
#include "exact/turn_order.h"

namespace champsim_ts::exact {

/// A cycle of the machine's fastest clock.
using Tick = uint64_t;

/// Steps each component in the cycles in which it has work, in the order in which ChampSim would, and skips the rest.
/// A cycle of a slower clock belongs to the tick in which it begins.
class Agenda {
 public:
  /// ChampSim gives up after this many ticks in which nothing progressed.
  static constexpr Tick kPatience = 500;

  /// Components are numbered in the order of their `periods`, which breaks ties.
  explicit Agenda(const std::vector<uint32_t>& periods);

  Alarm alarm(size_t index) { return {&awake_[index / 64], uint64_t{1} << index % 64}; }
  void enrol(size_t index, Component& component) {
    members_[index].component = &component;
    members_[index].step = component.stepper();
  }

  /// Runs to the end of tick `last`, or of the tick in which `interrupt` is called. False if the machine has stalled.
  bool run_until(Tick last);
  void interrupt() { last_ = 0; }
  /// Wakes everything, and forgets how long the machine has stalled.
  void restart();
  /// It will never find that the machine has stalled.
  void be_patient() { patience_ = ~Tick{0}; }
  /// Counts every cycle of a clock, up to this one, as progress.
  void vouch_until(Cycle cycle, uint32_t period);

  /// Whether components of one clock always act in their own order.
  bool keeps_order() const { return members_.size() <= kMostSortedStably; }

  Tick tick() const { return tick_; }
  /// The last cycle of a clock that has begun.
  Cycle cycle_of(uint32_t period) const;

 private:
  static constexpr Tick kHorizon = 1024;

  struct alignas(32) Member {
    Component* component = nullptr;
    Component::Stepper step = nullptr;
    uint32_t period = 0, clock = 0;
  };

  /// The members as they take turns, and the place of each among them.
  struct Order {
    std::vector<uint32_t> members, places;
  };

  template <bool kIsPlain>
  bool run();
  template <size_t kWords>  // 0 for any number
  bool take_turns(Tick tick);
  bool take_turn(size_t index, size_t words, Tick tick);
  Component::Step step_slow(const Member& member);
  Tick tick_of(Cycle cycle, uint32_t period) const { return (cycle - 1) * period / tick_period_ + 1; }
  const Order& order_now();

  std::vector<Member> members_;
  std::vector<uint32_t> clocks_;  // the distinct periods, the shortest first
  uint32_t tick_period_;
  size_t words_;
  bool is_plain_;  // one word holds the members, and they always act in their own order
  std::vector<uint64_t> awake_;
  // Who is due in each tick, modulo the horizon. A component that is woken too early only asks again.
  std::vector<uint64_t> wheel_;
  std::vector<uint64_t> scratch_;
  Tick tick_ = 0, last_ = 0, progressed_ = 0, vouched_ = 0, patience_ = kPatience;

  std::vector<uint64_t> starts_;
  std::vector<uint32_t> ranks_;
  std::map<std::vector<uint32_t>, Order> orders_;  // by the ranks of the clocks' next edges
  Order two_orders_[2];                            // the same for two clocks, with no search
};

}  // namespace champsim_ts::exact
