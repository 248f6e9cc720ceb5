#include "exact/core/core.h"

namespace champsim_ts::exact {

Core::Core(const CoreSpec& spec, const Machine& machine, TraceSource trace, Agenda& agenda, Alarm alarm)
    : spec_(spec),
      agenda_(agenda),
      window_(spec, std::move(trace)),
      front_(spec_, machine, window_, alarm),
      renamer_(spec_, window_),
      accesses_(spec_, machine, window_, finished_, alarm) {}

Component::Stepper Core::stepper() const { return stepper_of<&Core::step, Core>; }

Component::Step Core::step(Cycle now) {
  bool progressed = retire();
  progressed |= complete(now);
  // Loads issue before execution, since one may issue only in the cycle after it has its address.
  progressed |= accesses_.step_loads();
  progressed |= execute(now);
  progressed |= schedule(now);
  progressed |= accesses_.step_stores(retired_);
  const bool dispatched = front_.holds_decoded(dispatched_) && dispatch(now);
  if (dispatched || front_.is_due(now)) progressed |= front_.step(now, dispatched_, retired_);
  if (progressed | dispatched | (std::exchange(results_due_, 0) != 0)) return {now + 1, progressed || dispatched};

  const Cycle next = std::min(front_.next_event(now), schedule_delay_.next_event(now));
  return {executing_.empty() ? next : std::min(next, executing_.front().done), false};
}

bool Core::retire() {
  const Sequence first = retired_;
  for (size_t left = spec_.retire_width;;) {
    const unsigned slot = window_.slot_of(retired_), bit = slot % 64;
    uint64_t& word = completed_[slot / 64];
    const size_t run = std::min<size_t>(left, lowest_bit(~(word >> bit) | uint64_t{1} << 63));
    word ^= low_bits(~uint64_t{0}, run) << bit;
    retired_ += run;
    left -= run;
    if (__builtin_expect(bit + run < 63 || run == 0, 1)) break;
  }
  renamer_.retire_until(retired_);
  if (retired_ >= goal_) agenda_.interrupt();
  return retired_ != first;
}

bool Core::complete(Cycle now) {
  for (const Execution& execution : executing_) {
    if (execution.done > now) break;
    finish_execution(execution.slot);
    ++results_due_;
  }
  if (finished_.empty()) return false;
  const bool has_registers = renamer_.renamed() > renamer_.first_with_registers();
  return 0 != finished_.take(spec_.execute_width, window_.slot_of(retired_), [&](unsigned slot) {
    completed_[slot / 64] |= uint64_t{1} << slot % 64;
    if (has_registers) renamer_.write_results(slot, ready_);
    if (slot == front_.awaited_slot()) front_.resume(now);
  });
}

bool Core::execute(Cycle now) {
  for (size_t i = 0; i < results_due_; ++i, executing_.pop()) {
    accesses_.release(window_.at_slot(executing_.front().slot));
  }
  const auto start = [&](unsigned slot) {
    if (execute_latency_ == 0) {
      finish_execution(slot);
      accesses_.release(window_.at_slot(slot));
    } else {
      executing_.push({now + execute_latency_, slot});
    }
  };
  // Instructions without registers are older than any with, and are ready in order.
  const Sequence first = executed_;
  if (first < renamer_.first_with_registers()) {
    executed_ = std::min({first + spec_.execute_width, renamer_.renamed(), renamer_.first_with_registers()});
    for (Sequence next = first; next < executed_; ++next) start(window_.slot_of(next));
  }
  if (!ready_.empty())
    executed_ += ready_.take(spec_.execute_width - (executed_ - first), window_.slot_of(retired_), start);
  return executed_ != first;
}

/// The scheduler holds the instructions that have been renamed and have not executed.
bool Core::schedule(Cycle now) {
  const Sequence first = renamer_.renamed();
  if (first == dispatched_) return false;
  const Sequence end = std::min(schedule_delay_.ripe(now), executed_ + spec_.scheduler);
  if (first < end) renamer_.rename(end, retired_, ready_);
  return renamer_.renamed() != first;
}

bool Core::dispatch(Cycle now) {
  const Sequence most = std::min(dispatched_ + spec_.dispatch_width, retired_ + spec_.rob);
  const Sequence end = accesses_.dispatch(std::min(most, front_.dispatchable(now)));
  schedule_delay_.enter(end, now);
  return std::exchange(dispatched_, end) != end;
}

void Core::start_measuring() {
  front_.start_measuring();
  renamer_.start_measuring(front_.fetched());
  schedule_delay_.set_latency(spec_.schedule_latency);
  execute_latency_ = spec_.execute_latency;
  is_measured_ = true;
  at_start_ = totals();
}

CoreStatistics Core::totals() const {
  return {retired_, agenda_.cycle_of(spec_.period), window_.branches_before(front_.fetched()), front_.mispredictions(),
          front_.rob_at_mispredictions()};
}

bool Core::claim_goal() {
  if (retired_ < goal_) return false;
  goal_ = kNoGoal;
  is_measured_ = false;
  statistics_ = totals();
  statistics_.instructions -= at_start_.instructions;
  statistics_.cycles -= at_start_.cycles;
  for (size_t kind = 0; kind < kBranchKinds; ++kind) statistics_.branches[kind] -= at_start_.branches[kind];
  return true;
}

std::string Core::obstacle() const {
  const std::string name = "Core " + std::to_string(spec_.index);
  if (retired_ < renamer_.renamed()) return name + " waits for its oldest instruction to finish";
  if (retired_ < dispatched_) {
    return name + " cannot rename its next instruction, with " + std::to_string(renamer_.free_registers()) + " of " +
           std::to_string(spec_.registers) + " registers free (register_file_size)";
  }
  if (!window_.accessors.empty() && window_.accessors.front().instruction == dispatched_ &&
      !accesses_.has_room(window_[dispatched_])) {
    return name + " has no room for the loads or stores of its next instruction (lq_size, sq_size)";
  }
  return name + " waits for an instruction to be fetched";
}

}  // namespace champsim_ts::exact
