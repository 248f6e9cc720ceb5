// The layouts of an instruction trace's records: little-endian, with no header. An unused register or address is 0.
#pragma once

#include <cstdint>
#include <cstring>

namespace champsim_ts::traces {

constexpr uint8_t kStackPointer = 6;
constexpr uint8_t kFlags = 25;
constexpr uint8_t kInstructionPointer = 26;

enum class Layout { kStandard, kCloudSuite, kDpc2 };

struct StandardRecord {
  uint64_t ip;
  uint8_t is_branch;
  uint8_t branch_taken;
  uint8_t destination_registers[2];
  uint8_t source_registers[4];
  uint64_t destination_memory[2];
  uint64_t source_memory[4];
};
static_assert(sizeof(StandardRecord) == 64);

struct CloudSuiteRecord {
  uint64_t ip;
  uint8_t is_branch;
  uint8_t branch_taken;
  uint8_t destination_registers[4];
  uint8_t source_registers[4];
  uint64_t destination_memory[4];
  uint64_t source_memory[4];
  uint8_t asid[2];
};
static_assert(sizeof(CloudSuiteRecord) == 96);

inline const CloudSuiteRecord& widened(const CloudSuiteRecord& record) { return record; }

inline CloudSuiteRecord widened(const StandardRecord& record) {
  CloudSuiteRecord wide{record.ip, record.is_branch, record.branch_taken, {}, {}, {}, {}, {}};
  std::memcpy(wide.destination_registers, record.destination_registers, sizeof record.destination_registers);
  std::memcpy(wide.source_registers, record.source_registers, sizeof record.source_registers);
  std::memcpy(wide.destination_memory, record.destination_memory, sizeof record.destination_memory);
  std::memcpy(wide.source_memory, record.source_memory, sizeof record.source_memory);
  return wide;
}

/// It does not say which instructions are branches.
struct Dpc2Record {
  uint64_t ip;
  uint8_t destination_registers[1];
  uint8_t source_registers[3];
  uint64_t destination_memory[1];
  uint64_t source_memory[3];
};
static_assert(sizeof(Dpc2Record) == 48);

enum class BranchKind { kNone, kDirectJump, kIndirectJump, kConditional, kDirectCall, kIndirectCall, kReturn, kOther };

constexpr bool is_conditional(BranchKind kind) {
  return kind == BranchKind::kConditional || kind == BranchKind::kOther;
}

/// Whether a list of registers or addresses has this one.
template <class Slot, size_t kSlots>
bool holds(const Slot (&slots)[kSlots], Slot wanted) {
  bool found = false;
#pragma GCC unroll 4
  for (const Slot each : slots) found |= each == wanted;
  return found;
}

template <class Record>
bool is_taken(const Record& branch, BranchKind kind) {
  return !is_conditional(kind) || branch.branch_taken != 0;
}

/// The format has no field for the kind of a branch: by ChampSim's convention, the registers used imply it.
template <class Record>
BranchKind branch_kind(const Record& record) {
  bool writes_ip = false, writes_sp = false;
  for (uint8_t name : record.destination_registers) {
    writes_ip |= name == kInstructionPointer;
    writes_sp |= name == kStackPointer;
  }
  if (!writes_ip) return BranchKind::kNone;

  bool reads_ip = false, reads_sp = false, reads_flags = false, reads_other = false;
  for (uint8_t name : record.source_registers) {
    if (name == kInstructionPointer) {
      reads_ip = true;
    } else if (name == kStackPointer) {
      reads_sp = true;
    } else if (name == kFlags) {
      reads_flags = true;
    } else {
      reads_other |= name != 0;
    }
  }
  if (!reads_sp) {
    if (!reads_flags && !reads_other) return BranchKind::kDirectJump;
    if (reads_ip) return writes_sp ? BranchKind::kOther : BranchKind::kConditional;
    return reads_flags ? BranchKind::kOther : BranchKind::kIndirectJump;
  }
  if (!writes_sp) return BranchKind::kOther;
  if (!reads_ip) return BranchKind::kReturn;
  if (reads_flags) return BranchKind::kOther;
  return reads_other ? BranchKind::kIndirectCall : BranchKind::kDirectCall;
}

}  // namespace champsim_ts::traces
