// What an instruction takes of a core's window.
#pragma once

#include <cstddef>
#include <cstdint>

#include "traces/records.h"

namespace champsim_ts::hierarchy {

/// Counts of ROB entries, load queue entries, store queue entries and registers, in 16 bits each, so that one addition
/// takes all four and one test checks them.
using Entries = uint64_t;

constexpr uint32_t kMostEntries = 0x7fff, kFewestFreeRegisters = 16;

constexpr Entries entries(uint64_t rob, uint64_t loads, uint64_t stores, uint64_t registers) {
  return rob | loads << 16 | stores << 32 | registers << 48;
}

/// Added to the entries in use, it sets a bit of `kOverLimit` for each count that is over its limit.
constexpr Entries headroom_for(Entries limits) { return entries(1, 1, 1, 1) * kMostEntries - limits; }
constexpr Entries kOverLimit = entries(1, 1, 1, 1) * (kMostEntries + 1);

constexpr uint64_t power_of_two_above(uint64_t value) { return uint64_t{2} << (63 - __builtin_clzll(value)); }

template <class Slot, size_t kSlots>
unsigned count_used(const Slot (&slots)[kSlots]) {
  unsigned used = 0;
#pragma GCC unroll 4
  for (const Slot slot : slots) used += slot != 0;
  return used;
}

/// Whether the front end can work out the new stack pointer: a push, pop, call, return, or the addition of a constant.
template <class Record>
bool moves_stack_by_constant(const Record& record, bool is_branch_or_access) {
  if (is_branch_or_access) return true;
  for (const uint8_t name : record.source_registers) {
    if (name != 0 && name != traces::kStackPointer && name != traces::kFlags && name != traces::kInstructionPointer) {
      return false;
    }
  }
  return true;
}

}  // namespace champsim_ts::hierarchy
