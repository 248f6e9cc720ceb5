#include "hierarchy/champsim/core.h"

#include <utility>

#include "exact/bits.h"

namespace champsim_ts::hierarchy::champsim {
namespace {

using traces::BranchKind;
using traces::holds;

/// Cycles from fetch to a request to the L1I, and to decode after a hit in the DIB.
constexpr uint32_t kFetchToRequest = 2, kFetchToDecode = 3;
/// Renaming stops while fewer registers are free than an instruction in the ROB "needs", which is about five. It is
/// tested once a cycle, so on average this many stay unused.
constexpr uint32_t kUnusedRegisters = 2;

}  // namespace

Core::Core(const Rules& rules, Guide* guide)
    : rules_(rules),
      caches_(rules.caches, log_),
      translator_(rules_, caches_, guide ? &guide->tables() : nullptr),
      warm_up_(rules_),
      prefetches_(guide ? guide->prefetches() : nullptr),
      directions_(exact::make_direction_predictor(spec_.predictor)),
      directions_notice_others_(directions_->notices_others()),
      dib_(spec_.dib_sets, spec_.dib_ways),
      dib_shift_(exact::floor_log2(spec_.dib_window)),
      rename_width_(std::min(spec_.dib_inorder_width, spec_.dispatch_width)),
      fetch_lead_(spec_.fetch_buffer + spec_.dib_hit_buffer + spec_.dispatch_buffer + spec_.rob),
      units_(spec_.execute_width),
      issue_ports_(spec_.load_width),
      load_ports_(rules_.load_width),
      store_ports_(rules_.store_width),
      l1d_ports_(rules_.l1d_width, rules_.caches.l1d.latency),
      dtlb_ports_(rules_.dtlb.width, rules_.dtlb.hit_latency),
      window_(power_of_two_above(fetch_lead_ + rename_width_ + spec_.retire_width)),
      window_mask_(window_.size() - 1) {
  note_register(0);
}

/// Each architectural register that the program has used keeps a physical one for good.
[[gnu::noinline]] void Core::note_register(uint8_t name) {
  registers_seen_ += !std::exchange(register_seen_[name], true);
  const uint32_t kept = registers_seen_ + kUnusedRegisters;
  const uint32_t free = std::min(std::max(spec_.registers, kept + kFewestFreeRegisters) - kept, kMostEntries);
  headroom_ = headroom_for(entries(spec_.rob, spec_.load_queue, spec_.store_queue, free));
}

inline Translator::Mapping& Core::translate(uint64_t address, bool is_instruction, const Readiness& admitted) {
  if (Translator::Mapping* const found = translator_.find(address, is_instruction)) return *found;
  Translator::Mapping& mapping = translator_.refill(address, is_instruction, admitted);
  if (std::exchange(translator_.has_faulted, false)) warm_up_.fault(index_);
  return mapping;
}

inline void Core::follow_branch(uint64_t next_pc) {
  const BranchKind kind = branch_.kind;
  const bool taken = branch_.taken, is_conditional = traces::is_conditional(kind);
  const uint64_t target = taken ? next_pc : 0;
  const exact::TargetPredictor::Guess guess = targets_.predict_and_train(branch_.pc, kind, taken, target);
  const bool guessed_taken = directions_->predict_and_train(branch_.pc, taken) || guess.always_taken;
  if ((guessed_taken ? guess.target : 0) == target && !(is_conditional && guessed_taken != taken)) {
    if (!taken) return;
    fetched_in_cycle_ = spec_.fetch_width;
    warm_up_.take_branch(index_);
    return;
  }
  const bool is_direct = kind == BranchKind::kDirectJump || kind == BranchKind::kDirectCall;
  const bool is_known_at_decode = missed_dib_ && (is_direct || (is_conditional && guessed_taken == taken));
  const Readiness resumed = (is_known_at_decode ? decoded_ : branch_.completed).after(spec_.mispredict_penalty);
  fetch_cycle_ = std::max(fetch_cycle_, resumed.time);
  fetched_in_cycle_ = 0;
  log_.block_on(resumed.lineage, fetch_cycle_);
}

/// The first instruction of a window of the DIB. Only a miss there waits for the L1I.
inline void Core::fetch_window(uint64_t pc) {
  dib_key_ = pc >> dib_shift_;
  const Readiness asked{fetch_cycle_ + kFetchToRequest, 0};
  if (pc >> kLineBits != fetch_block_) {
    fetch_block_ = pc >> kLineBits;
    const Translator::Mapping& mapping = translate(pc, true, asked);
    const uint64_t physical = mapping.physical(pc);
    Readiness start = asked;
    start.wait_for(mapping.ready);
    if (prefetches_) prefetches_->before_access(pc, issuer(start));
    line_arrived_ = caches_.access({Kind::kLoad, physical, pc, true}, start);
    if (prefetches_) prefetches_->after_fetch(pc, issuer(start));
  }
  missed_dib_ = dib_.find(dib_key_) == nullptr;
  if (!missed_dib_) return;
  dib_.insert(dib_key_, {});
  Readiness arrived = asked.after(caches_.l1i_latency());
  arrived.wait_for(line_arrived_);
  decoded_.wait_for(arrived.after(1 + spec_.decode_latency));
}

inline void Core::fetch(uint64_t pc) {
  const bool full = fetched_in_cycle_ == spec_.fetch_width;
  fetched_in_cycle_ = full ? 1 : fetched_in_cycle_ + 1;
  fetch_cycle_ = std::max(fetch_cycle_ + full, back(fetch_lead_).retired);
  if (pc >> dib_shift_ != dib_key_) fetch_window(pc);
  decoded_.time = std::max(decoded_.time, fetch_cycle_ + kFetchToDecode);
}

/// Renames the instruction once enough earlier ones have retired, and tells the log what that waited for.
inline void Core::rename() {
  uint64_t must_retire = retired_;
  while (must_retire < index_ && ((taken_ - in_flight(must_retire).taken_before + headroom_) & kOverLimit))
    ++must_retire;
  const uint32_t decode_to_rename = spec_.dispatch_latency + std::max(1u, spec_.schedule_latency);
  const int64_t cycle = std::max({rename_cycle_, decoded_.time + decode_to_rename, back(rename_width_).renamed + 1,
                                  in_flight(must_retire - 1).retired});
  // Between a result and the renaming that waits for its register lies the cycle of its retirement.
  for (; retired_ < must_retire; ++retired_) {
    const InFlight& leaving = in_flight(retired_);
    log_.block_on(leaving.result, cycle - 1);
    if (leaving.overshadowed) log_.block_on(leaving.overshadowed, cycle - 1);
  }
  if (decoded_.lineage != back(1).fetched) log_.set_deadline(decoded_.lineage, cycle - decode_to_rename);
  if (const Lineage behind = back(spec_.fetch_buffer).fetched; behind != back(spec_.fetch_buffer + 1).fetched)
    log_.block_on(behind, cycle);
  rename_cycle_ = cycle;
  log_.set_position(index_, cycle);
}

/// Takes `start` from when an access is ready to when the L1D admits it for good. One whose translation is late is
/// parked and admitted again, and any reply for its page will do.
inline Translator::Mapping& Core::admit(uint64_t address, Ports& queue, Readiness& start) {
  const int64_t admitted = l1d_ports_.book(queue.book(start.time));
  start = start.after(admitted - start.time);
  Translator::Mapping& mapping = translate(address, false, start);
  const int64_t shared = mapping.next_reply > admitted ? mapping.next_reply : mapping.last_reply;
  const bool can_share = shared > admitted;
  // With the DTLB's queue full, such a reply comes before the request has even been passed on.
  if (!can_share || mapping.last_reply - admitted < rules_.dtlb.queue) {
    mapping.last_reply = dtlb_ports_.book(admitted) + 1 + rules_.dtlb.hit_latency;
  }
  mapping.next_reply = can_share ? std::min(shared, mapping.last_reply) : mapping.last_reply;
  if (mapping.next_reply > admitted + rules_.caches.l1d.latency || mapping.ready.time > admitted) {
    start = start.after(mapping.next_reply - admitted);
    start.wait_for(mapping.ready);
    start = start.after(l1d_ports_.book(start.time) - start.time);
  }
  start.wait_for(mapping.ready);
  return mapping;
}

/// Returns when the instruction can complete.
inline Readiness Core::load(uint64_t address, uint64_t pc, const Readiness& executed) {
  const uint64_t number = last_store_to(address);
  const Store& earlier = store(number);
  const bool is_stored = earlier.address == address;
  Readiness start = executed.after(1);
  if (is_stored && number >= written_) {
    if (prefetches_) prefetches_->after_load(pc, address, issuer(start));
    start.wait_for(earlier.executed.after(1));
    return start;
  }
  warm_up_.load();
  const Readiness ready = start;
  const int64_t issued = issue_ports_.book(ready.time);
  const uint64_t physical = admit(address, load_ports_, start).physical(address);
  if (prefetches_) prefetches_->before_access(address, issuer(start));
  Readiness done = caches_.access({Kind::kLoad, physical, pc}, start).after(2);
  StreamRecord* const request = log_.open_load(done.lineage, physical);
  if (request && race_.wins(done.lineage, ready, issued)) request->pc = pc;
  if (prefetches_) prefetches_->after_load(pc, address, issuer(start));
  // If the store is late, it is still in the queue.
  if (is_stored && earlier.instruction >= retired_) done.wait_for(earlier.executed.after(1));
  return done;
}

/// A store is written after it retires, so a later load of its line may be the one that misses.
inline void Core::write_stores() {
  for (; written_ != entered_ && in_flight(store(written_).instruction).retired < rename_cycle_; ++written_) {
    const Store& leaving = store(written_);
    warm_up_.store();
    Readiness start{rename_cycle_, 0};
    Translator::Mapping& mapping = admit(leaving.address, store_ports_, start);
    // With so many requests parked for a translation, the L1D admits no other.
    if (++mapping.uses == rules_.most_parked) {
      rename_cycle_ = std::max(rename_cycle_, mapping.ready.time);
      log_.block_on(mapping.ready.lineage, rename_cycle_);
    }
    const uint64_t physical = mapping.physical(leaving.address);
    if (prefetches_) prefetches_->before_access(leaving.address, issuer(start));
    caches_.access({Kind::kRfo, physical, leaving.pc}, start);
  }
}

[[gnu::noinline]] void Core::issue(const RecordedPrefetch& prefetch, const Readiness& start) {
  if (!prefetch.is_virtual) return caches_.issue(prefetch, prefetch.physical, start);
  const Lineage triggers_own = caches_.overshadowed;
  Readiness translated = start;
  translated.wait_for(translate(prefetch.line << kLineBits, prefetch.site == Site::kL1i, start).ready);
  caches_.overshadowed = triggers_own;
  caches_.issue(prefetch, prefetch.physical, translated);
}

template <class Record>
inline void Core::execute(const Record& record) {
  log_.set_position(index_, rename_cycle_);
  if (index_ == next_tick_) {
    caches_.tick(warm_up_.tick(index_));
    next_tick_ += kTickInstructions;
  }
  if (prefetches_) prefetches_->reach(index_, issuer({rename_cycle_, 0}));
  if (branch_.is_open) follow_branch(record.ip);
  fetch(record.ip);

  const unsigned loads = count_used(record.source_memory);
  const unsigned stores = count_used(record.destination_memory);
  const bool is_branch = holds(record.destination_registers, traces::kInstructionPointer) || record.is_branch;
  const bool folds_stack = holds(record.destination_registers, traces::kStackPointer) &&
                           moves_stack_by_constant(record, is_branch || loads + stores > 0);
  const Entries taken_before = taken_;
  taken_ += entries(1, loads, stores, count_used(record.destination_registers) - folds_stack);
  rename();
  write_stores();

  Readiness operands{rename_cycle_ + 1, decoded_.lineage};
  bool are_known = true;
#pragma GCC unroll 4
  for (const uint8_t name : record.source_registers) {
    operands.wait_for(registers_[name]);
    are_known &= register_seen_[name];
  }
  const Readiness executed = operands.after(units_.book(operands.time) - operands.time + spec_.execute_latency);
  Readiness result = spec_.execute_latency == 0 ? executed.after(1) : executed;
  caches_.overshadowed = 0;
  if (loads > 0) {
    for (const uint64_t address : record.source_memory) {
      if (address) result.wait_for(load(address, record.ip, executed));
    }
  }
  const Lineage overshadowed = caches_.overshadowed;
  if (stores > 0) {
    // Stores finish in order, and do not wait for their own instruction's loads.
    last_store_.wait_for(executed);
    for (const uint64_t address : record.destination_memory) {
      if (address) store(last_store_to(address) = entered_++) = {address, record.ip, index_, last_store_};
    }
    result.wait_for(last_store_.after(1));
  }

  const Readiness stack = registers_[traces::kStackPointer];
#pragma GCC unroll 4
  for (const uint8_t name : record.destination_registers) {
    registers_[name] = result;
    are_known &= register_seen_[name];
  }
  registers_[0] = {};
  if (folds_stack) registers_[traces::kStackPointer] = stack;
  if (!are_known) {
    for (const uint8_t name : record.source_registers) note_register(name);
    for (const uint8_t name : record.destination_registers) note_register(name);
  }

  retire_cycle_ = std::max({retire_cycle_, result.time + 1, back(spec_.retire_width).retired + 1});
  back(0) = {rename_cycle_, retire_cycle_, decoded_.lineage, result.lineage, overshadowed, taken_before};
  branch_.is_open = is_branch;
  if (is_branch) {
    const BranchKind kind = traces::branch_kind(record);
    branch_ = {kind, true, kind != BranchKind::kNone && traces::is_taken(record, kind), record.ip, result};
  } else if (directions_notice_others_) {
    directions_->pass_other(record.ip);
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
  log_.set_position(index_ - 1, rename_cycle_ = retire_cycle_ + 1);
  write_stores();
  for (; retired_ < index_; ++retired_) log_.block_on(in_flight(retired_).result, rename_cycle_);
  log_.set_position(index_, rename_cycle_);
  caches_.tick(warm_up_.tick(index_));
  log_.close_all();
}

}  // namespace champsim_ts::hierarchy::champsim
