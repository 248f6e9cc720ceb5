#include "hierarchy/core.h"

#include <utility>

namespace champsim_ts::hierarchy {

using traces::BranchKind;
using traces::holds;

Core::Core(const PipelineConfig& pipeline, const CachesConfig& caches, const TranslationConfig& translation,
           RecordedPrefetches* prefetches)
    : config_(pipeline),
      caches_(caches, log_),
      translator_(translation, caches_),
      predictor_(config_),
      prefetches_(prefetches),
      window_(power_of_two_above(std::max(config_.rob, config_.fetch_ahead + 1))),
      window_mask_(window_.size() - 1) {
  set_headroom();
}

/// Each architectural register that the program has written keeps a physical one for good.
void Core::set_headroom() {
  const uint32_t free_registers =
      config_.registers == 0 ? kMostEntries
                             : std::max(config_.registers, registers_seen_ + kFewestFreeRegisters) - registers_seen_;
  headroom_ = headroom_for(entries(config_.rob, config_.load_queue, config_.store_queue, free_registers));
}

inline void Core::follow_branch(uint64_t target) {
  const Redirect redirect = predictor_.resolve(branch_.pc, branch_.kind, branch_.taken, target);
  if (redirect == Redirect::kNone) {
    if (branch_.taken) fetched_in_cycle_ = config_.width;
    return;
  }
  const Readiness& known = redirect == Redirect::kAtExecute ? branch_.resolved : decoded_;
  const Readiness resumed = known.after(config_.mispredict_penalty);
  fetch_cycle_ = std::max(fetch_cycle_, resumed.time);
  fetched_in_cycle_ = 0;
  log_.block_on(resumed.lineage, fetch_cycle_);
}

inline void Core::fetch(uint64_t pc) {
  const bool full = fetched_in_cycle_ == config_.width;
  fetched_in_cycle_ = full ? 1 : fetched_in_cycle_ + 1;
  fetch_cycle_ = std::max(fetch_cycle_ + full, back(config_.fetch_ahead).dispatched - config_.front_end_depth);
  if (pc >> kLineBits != fetch_block_) {
    fetch_block_ = pc >> kLineBits;
    Readiness ready{fetch_cycle_, 0};
    const uint64_t address = translator_.translate(pc, true, ready);
    const Readiness start = ready;
    const int64_t hit_time = start.time + caches_.l1i_latency();
    if (prefetches_) prefetches_->before_access(pc, issuer(start));
    ready = caches_.access({Kind::kLoad, address, pc, true}, start);
    if (prefetches_) prefetches_->after_fetch(pc, issuer(start));
    // The front end's depth includes a hit.
    const Readiness decoded = ready.after(config_.front_end_depth);
    decoded_.wait_for({decoded.time - (hit_time - fetch_cycle_), decoded.lineage});
  }
  decoded_.time = std::max(decoded_.time, fetch_cycle_ + config_.front_end_depth);
}

/// Dispatches the instruction once enough earlier ones have retired, and tells the log what that waited for.
inline void Core::dispatch() {
  uint64_t must_retire = retired_;
  if (index_ == next_drain_) {
    must_retire = index_;
    next_drain_ += config_.drain_interval;
  }
  while (must_retire < index_ && ((taken_ - in_flight(must_retire).taken_before + headroom_) & kOverLimit))
    ++must_retire;
  int64_t cycle = std::max({dispatch_cycle_ + std::exchange(translator_.halted, 0), decoded_.time,
                            back(config_.window_width).dispatched + 1});
  if (must_retire > retired_) cycle = std::max(cycle, in_flight(must_retire - 1).retired + 1);
  for (; retired_ < must_retire; ++retired_) {
    const InFlight& leaving = in_flight(retired_);
    log_.block_on(leaving.result, cycle);
    if (leaving.overshadowed) log_.block_on(leaving.overshadowed, cycle);
  }
  if (decoded_.lineage != back(1).fetched) log_.set_deadline(decoded_.lineage, cycle);
  if (const Lineage behind = back(config_.fetch_ahead).fetched; behind != back(config_.fetch_ahead + 1).fetched)
    log_.block_on(behind, cycle);
  dispatch_cycle_ = cycle;
  log_.set_position(index_, cycle);
}

inline Readiness Core::load(uint64_t address, uint64_t pc, Readiness ready) {
  const Store& earlier = last_store(address);
  Readiness forwarded = ready.after(config_.load_overhead + config_.execute_latency);
  const uint64_t physical = translator_.translate(address, false, ready);
  const Readiness start = ready.after(config_.load_overhead);
  if (prefetches_) prefetches_->before_access(address, issuer(start));
  ready = caches_.access({Kind::kLoad, physical, pc}, start);
  if (prefetches_) prefetches_->after_load(pc, address, issuer(start));
  if (earlier.address != address || earlier.instruction < retired_) return ready;
  // It still went through the caches, so that what they hold does not depend on timing.
  caches_.overshadowed = 0;
  forwarded.wait_for(earlier.data);
  return forwarded;
}

inline void Core::store(uint64_t address, uint64_t pc, const Readiness& data) {
  last_store(address) = {address, index_, data};
  Readiness ready = data;
  const uint64_t physical = translator_.translate(address, false, ready);
  if (prefetches_) prefetches_->before_access(address, issuer(ready));
  caches_.access({Kind::kRfo, physical, pc}, ready);
}

/// The guide has other pages, so a prefetch that leaves its own means nothing here.
[[gnu::noinline]] void Core::issue(const RecordedPrefetch& prefetch, const Readiness& start) {
  if (prefetch.keeps_page) caches_.issue(prefetch, translator_.physical(prefetch.line << kLineBits), start);
}

template <class Record>
inline void Core::execute(const Record& record) {
  log_.set_position(index_, dispatch_cycle_);
  if (index_ == next_tick_) {
    caches_.tick();
    next_tick_ += kTickInstructions;
  }
  if (prefetches_) prefetches_->reach(index_, issuer({dispatch_cycle_, 0}));
  if (branch_.kind != BranchKind::kNone) follow_branch(record.ip);
  fetch(record.ip);

  const unsigned loads = count_used(record.source_memory);
  const unsigned stores = count_used(record.destination_memory);
  const bool is_branch = holds(record.destination_registers, traces::kInstructionPointer);
  const bool folds_stack = config_.stack_engine && holds(record.destination_registers, traces::kStackPointer) &&
                           moves_stack_by_constant(record, is_branch || loads + stores > 0);
  const Entries taken_before = taken_;
  taken_ += entries(1, loads, stores, count_used(record.destination_registers) - folds_stack);
  dispatch();

  if (dispatch_cycle_ > scheduled_) scheduled_ = std::max(dispatch_cycle_, scheduled_ + config_.schedule_latency);
  Readiness operands{scheduled_ + (loads + stores > 0 ? 1 : config_.schedule_latency), decoded_.lineage};
#pragma GCC unroll 4
  for (const uint8_t name : record.source_registers) operands.wait_for(registers_[name]);
  Readiness result = operands.after(config_.execute_latency);
  caches_.overshadowed = 0;
  if (loads > 0) {
    for (const uint64_t address : record.source_memory) {
      if (address) result.wait_for(load(address, record.ip, operands));
    }
  }
  const Lineage overshadowed = caches_.overshadowed;
  if (stores > 0) {
    // Stores execute in order, and do not wait for their own instruction's loads.
    last_store_.wait_for(operands);
    last_store_ = last_store_.after(config_.execute_latency);
    const Readiness stored = last_store_.after(config_.store_overhead);
    for (const uint64_t address : record.destination_memory) {
      if (address) store(address, record.ip, stored);
    }
    result.wait_for(stored);
  }

  const Readiness stack = registers_[traces::kStackPointer];
#pragma GCC unroll 4
  for (const uint8_t name : record.destination_registers) {
    registers_[name] = result;
    if (register_seen_[name]) continue;
    register_seen_[name] = true;
    ++registers_seen_;
    set_headroom();
  }
  registers_[0] = {};
  if (folds_stack) registers_[traces::kStackPointer] = stack;

  retire_cycle_ = std::max({retire_cycle_, result.time + 1, back(config_.retire_width).retired + 1});
  back(0) = {dispatch_cycle_, retire_cycle_, decoded_.lineage, result.lineage, overshadowed, taken_before};
  branch_.kind = BranchKind::kNone;
  if (is_branch) {
    const BranchKind kind = traces::branch_kind(record);
    branch_ = {kind, record.ip, traces::is_taken(record, kind), result};
  }
  ++index_;
}

template <class Record>
[[gnu::flatten]] void Core::run(const Record* records, size_t count) {
  for (size_t index = 0; index < count; ++index) execute(records[index]);
}

template void Core::run(const traces::StandardRecord*, size_t);
template void Core::run(const traces::CloudSuiteRecord*, size_t);

void Core::finish() {
  for (; retired_ < index_; ++retired_) log_.block_on(in_flight(retired_).result, retire_cycle_);
  log_.set_position(index_, retire_cycle_);
  caches_.tick();
  log_.close_all();
}

}  // namespace champsim_ts::hierarchy
