#include "exact/core/window.h"

#include <algorithm>
#include <cstring>

#include "exact/bits.h"

namespace champsim_ts::exact {

using traces::BranchKind;

size_t Window::slots_for(const CoreSpec& spec) {
  const size_t buffers = size_t{spec.fetch_buffer} + spec.decode_buffer + spec.dib_hit_buffer + spec.dispatch_buffer;
  return power_of_two_from(spec.rob + buffers + kBatch + 64);
}

Window::Window(const CoreSpec& spec, TraceSource trace)
    : trace_(std::move(trace)),
      mask_(slots_for(spec) - 1),

      directions_(make_direction_predictor(spec.predictor)),
      directions_notice_others_(directions_->notices_others()) {}

template <class Record>
[[gnu::noinline]] const Form& Window::work_out_form(const Record& record, Accessor& accessor) {
  const auto note = [&](const auto& addresses, uint64_t& first) {
    uint8_t count = 0;
    for (const uint64_t address : addresses) {
      if (address != 0) (count++ == 0 ? first : further_addresses.push()) = address;
    }
    return count;
  };
  Form& form = latest_form_ = {};
  form.loads = note(record.source_memory, accessor.load);
  form.stores = note(record.destination_memory, accessor.store);
  const BranchKind kind = traces::branch_kind(record);
  form.branch_kind = static_cast<uint8_t>(kind);
  form.is_branch = kind != BranchKind::kNone || record.is_branch != 0;
  form.is_taken = kind != BranchKind::kNone && traces::is_taken(record, kind);

  // The stack pointer is known at decode, unless it is computed from another register.
  std::memcpy(form.sources, record.source_registers, sizeof form.sources);
  const bool reads_other = std::any_of(form.sources, std::end(form.sources), [](uint8_t name) {
    return name != 0 && name != traces::kStackPointer && name != traces::kFlags && name != traces::kInstructionPointer;
  });
  const uint8_t folded = form.is_branch || form.loads + form.stores != 0 || !reads_other ? traces::kStackPointer : 0;
  for (const uint8_t name : record.destination_registers) {
    if (name != 0 && name != folded) form.destinations[form.destination_count++] = name;
  }
  return form;
}

inline const Form& Window::form_of(const traces::StandardRecord& record, Accessor& accessor) {
  // The eight bytes from `is_branch` on. Its two flags leave room for two more.
  constexpr uint64_t kSpareBits = 0xfefe, kGoldenRatio = 0x9e3779b97f4a7c15;
  uint64_t key;
  std::memcpy(&key, &record.is_branch, sizeof key);
  const auto& [load, second, third, fourth] = record.source_memory;
  if ((second | third | fourth | record.destination_memory[1] | (key & kSpareBits)) != 0) {
    return work_out_form(record, accessor);
  }
  accessor.load = load;
  accessor.store = record.destination_memory[0];
  key += 2 * (accessor.load != 0) + 4 * (accessor.store != 0);
  Known& known = known_[key * kGoldenRatio >> (64 - kKnownBits)];
  if (__builtin_expect(known.key != key, 0)) known = {key, work_out_form(record, accessor)};
  return known.form;
}

[[gnu::flatten, gnu::noinline]] void Window::read_batch() {
  accessors.reserve(kBatch);
  Accessor* accessor = accessors.end();
  Sequence sequence = end_;
  Instruction* instruction = &(*this)[sequence];
  trace_.read(kBatch, [&](const auto& record, uint64_t next_ip) {
    const Form& form = form_of(record, *accessor);
    const unsigned accesses = form.loads + form.stores;
    accessor->instruction = sequence;
    accessor += accesses != 0;
    static_cast<Form&>(*instruction) = form;
    instruction->unfinished = accesses + 1;
    instruction->first_load = Instruction::kNoLoad;
    instruction->has_result = false;
    instruction->ip = record.ip;
    if (form.is_branch) {
      predict(sequence, *instruction, next_ip);
    } else {
      targets_.pass_other(record.ip);
      if (directions_notice_others_) directions_->pass_other(record.ip);
    }
    ++sequence;
    ++instruction;
  });
  accessors.set_end(accessor);
  end_ = sequence;
}

[[gnu::flatten, gnu::noinline]] void Window::predict(Sequence sequence, const Instruction& branch, uint64_t next_ip) {
  ++branches_[branch.branch_kind];
  const auto kind = static_cast<BranchKind>(branch.branch_kind);
  const bool taken = branch.is_taken;
  const uint64_t ip = branch.ip, target = taken ? next_ip : 0;
  const TargetPredictor::Guess guess = targets_.predict_and_train(ip, kind, taken, target);
  const bool guessed_taken = directions_->predict_and_train(ip, taken) || guess.always_taken;
  const bool is_conditional = traces::is_conditional(kind);
  const bool mispredicted = (guessed_taken ? guess.target : 0) != target || (is_conditional && guessed_taken != taken);
  if (!taken && !mispredicted) return;
  const bool is_direct = kind == BranchKind::kDirectJump || kind == BranchKind::kDirectCall;
  redirects.push({sequence, mispredicted, is_direct || (is_conditional && guessed_taken == taken)});
}

BranchCounts Window::branches_before(Sequence end) const {
  BranchCounts counts = branches_;
  for (Sequence later = end; later < end_; ++later) --counts[ring_[slot_of(later)].branch_kind];
  counts[static_cast<size_t>(BranchKind::kNone)] = 0;
  return counts;
}

}  // namespace champsim_ts::exact
