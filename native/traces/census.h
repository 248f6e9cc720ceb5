#pragma once

#include <array>
#include <bitset>
#include <cstdint>
#include <unordered_map>

#include "traces/records.h"

namespace champsim_ts::traces {

/// The distinct 64-byte lines and 4 KB pages among some addresses.
class Footprint {
 public:
  void touch(uint64_t address) {
    const uint64_t page = address >> 12;
    Recent& recent = recent_[page % recent_.size()];
    if (!recent.lines || recent.page != page) recent = {page, &pages_[page]};
    *recent.lines |= uint64_t{1} << (address >> 6 & 63);
  }

  uint64_t pages() const { return pages_.size(); }

  uint64_t lines() const {
    uint64_t count = 0;
    for (const auto& page : pages_) count += std::bitset<64>(page.second).count();
    return count;
  }

 private:
  struct Recent {
    uint64_t page;
    uint64_t* lines;
  };
  std::unordered_map<uint64_t, uint64_t> pages_;  // one bit for each line of the page
  std::array<Recent, 1024> recent_{};             // spares most accesses the hash table
};

/// What a trace is made of.
struct Census {
  uint64_t loads = 0, stores = 0, taken = 0;
  std::array<uint64_t, static_cast<size_t>(BranchKind::kOther) + 1> kinds{};
  Footprint code, data;

  template <class Record>
  void count(const Record& record) {
    code.touch(record.ip);
    loads += touch(record.source_memory);
    stores += touch(record.destination_memory);
    const BranchKind kind = branch_kind(record);
    ++kinds[static_cast<size_t>(kind)];
    const bool may_fall_through = kind == BranchKind::kConditional || kind == BranchKind::kOther;
    taken += may_fall_through ? record.branch_taken != 0 : kind != BranchKind::kNone;
  }

 private:
  template <size_t kSlots>
  unsigned touch(const uint64_t (&slots)[kSlots]) {
    unsigned used = 0;
    for (uint64_t address : slots) {
      if (address == 0) continue;
      data.touch(address);
      ++used;
    }
    return used;
  }
};

}  // namespace champsim_ts::traces
