#include "exact/agenda.h"

#include <algorithm>
#include <utility>

#include "exact/bits.h"
#include "exact/turn_order.h"

namespace champsim_ts::exact {

Agenda::Agenda(const std::vector<uint32_t>& periods)
    : members_(periods.size()),
      clocks_(periods),
      words_(divide_up(periods.size(), 64)),
      awake_(words_),
      wheel_(kHorizon * words_),
      scratch_(2 * words_) {
  std::sort(clocks_.begin(), clocks_.end());
  clocks_.erase(std::unique(clocks_.begin(), clocks_.end()), clocks_.end());
  tick_period_ = clocks_.front();
  starts_.resize(clocks_.size());
  ranks_.resize(clocks_.size());
  for (size_t i = 0; i < periods.size(); ++i) {
    members_[i].period = periods[i];
    members_[i].clock = std::find(clocks_.begin(), clocks_.end(), periods[i]) - clocks_.begin();
  }
  // The fastest clock's cycle never begins after another's, and a short list is sorted stably.
  is_plain_ = keeps_order() && clocks_.size() <= 2 && std::is_sorted(periods.begin(), periods.end());
  restart();
}

void Agenda::restart() {
  progressed_ = tick_;
  for (size_t i = 0; i < members_.size(); ++i) alarm(i).ring();
}

void Agenda::vouch_until(Cycle cycle, uint32_t period) { vouched_ = std::max(vouched_, tick_of(cycle, period)); }

Cycle Agenda::cycle_of(uint32_t period) const { return divide_up(tick_ * tick_period_, period); }

bool Agenda::run_until(Tick last) {
  last_ = last;
  return is_plain_ ? run<true>() : run<false>();
}

[[gnu::always_inline]] inline bool Agenda::take_turn(size_t index, size_t words, Tick tick) {
  const Member& member = members_[index];
  const size_t word = words == 1 ? 0 : index / 64;
  const uint64_t bit = uint64_t{1} << index % 64;
  awake_[word] ^= bit;
  const Component::Step step = member.clock == 0 ? member.step(*member.component, tick) : step_slow(member);
  wheel_[step.next % kHorizon * words + word] |= bit;
  return step.progressed;
}

/// Few members are awake, so it marks the places of those in the order, and of each that a turn wakes.
template <size_t kWords>
bool Agenda::take_turns(Tick tick) {
  const size_t words = kWords == 0 ? words_ : kWords;
  const Order& order = order_now();
  uint64_t own[2 * kWords + 1];
  uint64_t *const seen = kWords == 0 ? scratch_.data() : own, *const places = seen + words;
  std::fill_n(seen, 2 * words, 0);
  bool progressed = false;
  for (size_t next = 0;;) {
    for (size_t word = 0; word < words; ++word) {
      for (uint64_t woken = awake_[word] & ~seen[word]; woken != 0; woken &= woken - 1) {
        const size_t place = order.places[word * 64 + lowest_bit(woken)];
        places[words == 1 ? 0 : place / 64] |= uint64_t{place >= next} << place % 64;
      }
      seen[word] |= awake_[word];
    }
    size_t word = words == 1 ? 0 : next / 64;
    while (word < words && places[word] == 0) ++word;
    if (word == words) return progressed;
    next = word * 64 + lowest_bit(places[word]);
    places[word] &= places[word] - 1;
    progressed |= take_turn(order.members[next++], words, tick);
  }
}

template <bool kIsPlain>
bool Agenda::run() {
  const size_t words = kIsPlain ? 1 : words_;
  uint64_t* const awake = awake_.data();
  for (Tick tick = tick_; tick < last_;) {
    uint64_t any = 0;
    do {
      uint64_t* const due = &wheel_[++tick % kHorizon * words];
      for (size_t word = 0; word < words; ++word) any |= awake[word] |= std::exchange(due[word], 0);
    } while (any == 0 && tick < last_);
    tick_ = tick;
    if (tick - progressed_ > patience_ && tick > vouched_ + kPatience) return false;

    bool progressed = false;
    if constexpr (kIsPlain) {
      for (uint64_t left = any; left != 0;) {
        const unsigned index = lowest_bit(left);
        progressed |= take_turn(index, 1, tick);
        left = awake[0] & ~uint64_t{1} << index;
      }
    } else {
      progressed = words == 1 ? take_turns<1>(tick) : take_turns<0>(tick);
    }
    progressed_ = progressed ? tick : progressed_;
  }
  return true;
}

/// Its next step is given as a tick.
[[gnu::noinline]] Component::Step Agenda::step_slow(const Member& member) {
  const Cycle now = cycle_of(member.period);
  if ((now - 1) * member.period < (tick_ - 1) * tick_period_) return {tick_of(now + 1, member.period), false};
  const Component::Step step = member.step(*member.component, now);
  return {step.next == kNever ? kNever : tick_of(step.next, member.period), step.progressed};
}

/// Components act in the order in which their next cycles begin. Those that do not act still sway the sort.
const Agenda::Order& Agenda::order_now() {
  const uint64_t now = (tick_ - 1) * tick_period_;
  starts_[0] = now;
  for (size_t i = 1; i < clocks_.size(); ++i) starts_[i] = divide_up(now, clocks_[i]) * clocks_[i];
  for (size_t i = 1; i < clocks_.size(); ++i) {
    ranks_[i] = std::count_if(starts_.begin(), starts_.end(), [&](uint64_t start) { return start < starts_[i]; });
  }
  Order& order = clocks_.size() <= 2 ? two_orders_[ranks_.back()] : orders_[ranks_];
  if (order.members.empty()) {
    std::vector<uint32_t> keys;
    for (const Member& member : members_) keys.push_back(ranks_[member.clock]);
    order = {turn_order(keys), std::vector<uint32_t>(keys.size())};
    for (size_t place = 0; place < keys.size(); ++place) order.places[order.members[place]] = place;
  }
  return order;
}

}  // namespace champsim_ts::exact
