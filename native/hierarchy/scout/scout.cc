#include "hierarchy/scout/scout.h"

#include <algorithm>
#include <utility>

namespace champsim_ts::hierarchy {
namespace {

using traces::BranchKind;

size_t store_slot(uint64_t address, size_t slots) { return (address >> 2 ^ address >> 12) % slots; }

bool any_used(const uint64_t (&addresses)[4]) { return addresses[0] | addresses[1] | addresses[2] | addresses[3]; }

}  // namespace

Scout::Scout(const CoreConfig& config)
    : config_(config.pipeline),
      walk_halts_(config.translation.walks == Walks::kFixed ? config.translation.walk_latency : 0),
      caches_(config),
      predictor_(config_),
      pages_(config.translation),
      tlb_(config.translation.stlb.sets, config.translation.stlb.ways),
      l1i_(config.l1i.sets, config.l1i.ways),
      records_(QueuedCaches::kLag),
      window_(QueuedCaches::kLag) {
  writers_.fill(kNobody);
  storers_.fill(kNobody);
}

void Scout::translate(uint64_t& address, Instruction& instruction) {
  const uint64_t page = address >> kPageBits;
  const uint64_t* known = tlb_.find(page);
  const uint64_t frame = known ? *known : pages_.frame_of(page).number;
  if (!known) {
    tlb_.insert(page, frame);
    instruction.halts += walk_halts_;
  }
  address = frame << kPageBits | (address % (1 << kPageBits));
}

/// When the next instruction leaves the front end.
int64_t Scout::fetch(const Record& record) {
  if (dispatched_ > 0) {
    const Record& last = records_[(dispatched_ - 1) % records_.size()];
    if (const BranchKind kind = traces::branch_kind(last); kind != BranchKind::kNone) {
      const bool taken = traces::is_taken(last, kind);
      if (taken) fetched_in_cycle_ = config_.width;
      if (predictor_.resolve(last.ip, kind, taken, record.ip) == Redirect::kAtExecute) {
        const Instruction& branch = at(dispatched_ - 1);
        while (!branch.is_done) wait();
        fetch_cycle_ = std::max(fetch_cycle_, branch.time + config_.mispredict_penalty);
        fetched_in_cycle_ = 0;
      }
    }
  }
  const bool full = fetched_in_cycle_ == config_.width;
  fetched_in_cycle_ = full ? 1 : fetched_in_cycle_ + 1;
  fetch_cycle_ += full;
  if (dispatched_ >= config_.fetch_ahead)
    fetch_cycle_ = std::max(fetch_cycle_, at(dispatched_ - config_.fetch_ahead).dispatched);
  if (record.ip >> kLineBits != fetch_block_) {
    fetch_block_ = record.ip >> kLineBits;
    uint64_t address = record.ip;
    translate(address, at(dispatched_));
    if (!l1i_.find(address >> kLineBits)) {
      l1i_.insert(address >> kLineBits, true);
      caches_.fetch(dispatched_, address >> kLineBits, record.ip, fetch_cycle_);
      for (awaits_code_ = true; awaits_code_;) wait();
      fetch_cycle_ = std::max(fetch_cycle_, caches_.now());
    }
  }
  return fetch_cycle_ + config_.front_end_depth;
}

void Scout::dispatch(const Record& record) {
  const uint64_t number = dispatched_;
  Instruction& instruction = at(number);
  instruction.halts = 0;
  int64_t cycle = fetch(record);
  const bool drains = config_.drain_interval != 0 && number % config_.drain_interval == 0;
  if (const uint64_t reach = drains ? 1 : config_.rob; number >= reach) {
    while (retired_ <= number - reach) wait();
    cycle = std::max(cycle, at(number - reach).retired + 1);
  }
  if (number >= config_.window_width) cycle = std::max(cycle, at(number - config_.window_width).dispatched + 1);
  if (number > 0) cycle = std::max(cycle, at(number - 1).dispatched);

  records_[number % records_.size()] = instruction.record = record;
  instruction.dispatched = cycle;
  if (cycle > scheduled_) scheduled_ = std::max(cycle, scheduled_ + config_.schedule_latency);
  const bool has_memory_operand = any_used(record.source_memory) || any_used(record.destination_memory);
  instruction.time = scheduled_ + (has_memory_operand ? 1 : config_.schedule_latency);
  instruction.unknown = 1;
  instruction.forwarded = 0;
  instruction.has_started = instruction.is_done = false;
  ++dispatched_;

  for (const uint8_t name : record.source_registers) {
    if (name) depend(number, writers_[name]);
  }
  for (const uint8_t name : record.destination_registers) writers_[name] = number;
  for (unsigned operand = 0; operand < IssuedPrefetch::kFetch; ++operand) {
    const uint64_t address = record.source_memory[operand];
    if (!address) continue;
    translate(instruction.record.source_memory[operand], instruction);
    const uint64_t storer = storers_[store_slot(address, storers_.size())];
    if (storer == kNobody || number - storer >= config_.rob) continue;
    if (storer < retired_ && at(storer).retired < cycle) continue;
    if (!traces::holds(records_[storer % records_.size()].destination_memory, address)) continue;
    instruction.forwarded |= 1u << operand;
    depend(number, storer);
  }
  for (uint64_t& address : instruction.record.destination_memory) {
    if (!address) continue;
    storers_[store_slot(address, storers_.size())] = number;
    translate(address, instruction);
  }
  resolve(number);
  retire();
}

void Scout::depend(uint64_t consumer, uint64_t producer) {
  if (producer == kNobody || consumer - producer >= config_.rob) return;
  if (at(producer).is_done) {
    at(consumer).time = std::max(at(consumer).time, at(producer).time);
  } else {
    at(producer).dependants.push_back(consumer);
    ++at(consumer).unknown;
  }
}

/// One more of the instruction's unknown times is known. Follows that through all that depend on it.
void Scout::resolve(uint64_t first) {
  for (resolvable_.push_back(first); !resolvable_.empty();) {
    const uint64_t number = resolvable_.back();
    resolvable_.pop_back();
    Instruction& instruction = at(number);
    if (--instruction.unknown == 0 && !instruction.has_started) start_loads(number);
    if (instruction.unknown > 0) continue;
    if (any_used(instruction.record.destination_memory)) instruction.time += config_.store_overhead;
    instruction.is_done = true;
    for (const uint64_t dependant : instruction.dependants) {
      at(dependant).time = std::max(at(dependant).time, instruction.time);
      resolvable_.push_back(dependant);
    }
    instruction.dependants.clear();
  }
}

void Scout::start_loads(uint64_t number) {
  Instruction& instruction = at(number);
  instruction.has_started = true;
  for (unsigned operand = 0; operand < IssuedPrefetch::kFetch; ++operand) {
    const uint64_t address = instruction.record.source_memory[operand];
    if (!address || instruction.forwarded >> operand & 1) continue;
    caches_.load(number * QueuedCaches::kOperands + operand, address >> kLineBits, instruction.record.ip,
                 instruction.time + config_.load_overhead, std::exchange(instruction.halts, 0));
    ++instruction.unknown;
  }
  instruction.time += config_.execute_latency;
}

void Scout::retire() {
  for (; retired_ < dispatched_ && at(retired_).is_done; ++retired_) {
    Instruction& instruction = at(retired_);
    int64_t cycle = std::max(instruction.time + 1, retired_ > 0 ? at(retired_ - 1).retired : 0);
    if (retired_ >= config_.retire_width) cycle = std::max(cycle, at(retired_ - config_.retire_width).retired + 1);
    const auto& stores = instruction.record.destination_memory;
    if (any_used(stores)) {
      if (!caches_.takes_store()) return;
      cycle = std::max(cycle, caches_.now());
      for (const uint64_t address : stores) {
        if (address) caches_.store(address >> kLineBits, instruction.record.ip, cycle);
      }
    }
    if (instruction.halts) caches_.halt(instruction.halts);
    instruction.retired = cycle;
  }
}

void Scout::wait() {
  const QueuedCaches::Arrivals& arrivals = caches_.advance();
  awaits_code_ &= !arrivals.code;
  for (const QueuedCaches::LoadId load : arrivals.loads) {
    Instruction& instruction = at(load / QueuedCaches::kOperands);
    instruction.time = std::max(instruction.time, caches_.now());
    resolve(load / QueuedCaches::kOperands);
  }
  retire();
}

}  // namespace champsim_ts::hierarchy
