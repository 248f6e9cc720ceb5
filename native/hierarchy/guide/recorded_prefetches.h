#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <deque>
#include <vector>

#include "hierarchy/core_config.h"
#include "hierarchy/stream_record.h"

namespace champsim_ts::hierarchy {

enum class Site : uint8_t { kL1i, kL1d, kL2, kLlc };

/// A prefetch that reached its cache's tags in an exact run.
struct RecordedPrefetch {
  static constexpr uint64_t kNoLine = ~uint64_t{0};
  /// A hit only refreshes the line.
  enum class Effect : uint8_t { kHit, kFill, kFillBelow };

  /// The load that led to it is the first from instruction `earliest` on with this PC and virtual address. For a fetch
  /// both are the line's address. If none has come by instruction `latest`, the prefetch is sent then.
  uint64_t pc, cause, earliest, latest;
  uint64_t physical;
  /// Its virtual line, where that is known.
  uint64_t line;
  Site site;
  Effect effect;
  /// Whether it needs a translation, and whether it lies in the page of the access that led to it.
  bool is_virtual, keeps_page;
  /// A demand that catches up with it while the LLC waits for memory takes it over, with its own type and PC.
  Kind kind = Kind::kPrefetch;
  uint64_t demand_pc = 0;
};

/// Hands each prefetch of an exact run to a core that follows in program order: just after the load that caused it, or
/// just before an older access to its line, which it must have overtaken.
class RecordedPrefetches {
 public:
  void add(const RecordedPrefetch& prefetch) {
    auto place = coming_.end();
    while (place != coming_.begin() && (place - 1)->earliest > prefetch.earliest) --place;
    coming_.insert(place, prefetch);
  }

  /// Of the prefetches of this line from instruction `since` on, the first is the one that missed in the LLC.
  void take_over(uint64_t physical, uint64_t since, Kind kind, uint64_t pc) {
    const auto recent = std::partition_point(
        coming_.begin(), coming_.end(), [&](const RecordedPrefetch& prefetch) { return prefetch.earliest < since; });
    const auto found = std::find_if(recent, coming_.end(), [&](const RecordedPrefetch& prefetch) {
      return (prefetch.physical ^ physical) >> kLineBits == 0 && prefetch.site == Site::kL2 &&
             prefetch.effect == RecordedPrefetch::Effect::kFillBelow;
    });
    if (found == coming_.end()) return;
    found->effect = RecordedPrefetch::Effect::kFill;
    found->kind = kind;
    found->demand_pc = pc;
  }

  /// Call it before each instruction.
  template <class Issue>
  void reach(uint64_t instruction, Issue issue) {
    for (; !coming_.empty() && coming_.front().earliest <= instruction; coming_.pop_front()) {
      const RecordedPrefetch& prefetch = open_.emplace_back(coming_.front());
      ++count_of(by_cause_, prefetch.cause);
      ++count_of(by_line_, prefetch.line);
      next_overdue_ = std::min(next_overdue_, prefetch.latest);
    }
    if (instruction < next_overdue_) return;
    take([&](const RecordedPrefetch& prefetch) { return prefetch.latest <= instruction; }, issue);
    next_overdue_ = UINT64_MAX;
    for (const RecordedPrefetch& prefetch : open_) next_overdue_ = std::min(next_overdue_, prefetch.latest);
  }

  template <class Issue>
  void before_access(uint64_t address, Issue issue) {
    const uint64_t line = address >> kLineBits;
    if (count_of(by_line_, line) == 0) return;
    take(
        [&](const RecordedPrefetch& prefetch) {
          return prefetch.line == line && prefetch.effect != RecordedPrefetch::Effect::kHit;
        },
        issue);
  }

  template <class Issue>
  void after_load(uint64_t pc, uint64_t address, Issue issue) {
    if (count_of(by_cause_, address) == 0) return;
    take([&](const RecordedPrefetch& prefetch) { return prefetch.cause == address && prefetch.pc == pc; }, issue);
  }

  template <class Issue>
  void after_fetch(uint64_t pc, Issue issue) {
    after_load(pc >> kLineBits << kLineBits, pc >> kLineBits << kLineBits, issue);
  }

 private:
  /// Of the open prefetches, by a hash, which spares most searches.
  using Counts = std::array<uint32_t, 4096>;
  static uint32_t& count_of(Counts& counts, uint64_t key) { return counts[key * 0x9e3779b97f4a7c15 >> 52]; }

  /// A lower level's prefetch of the same line that came first in the run comes first here too.
  template <class Choose, class Issue>
  void take(Choose is_chosen, Issue issue) {
    const auto remove = [&](size_t index) {
      const RecordedPrefetch prefetch = open_[index];
      open_.erase(open_.begin() + index);
      --count_of(by_cause_, prefetch.cause);
      --count_of(by_line_, prefetch.line);
      return prefetch;
    };
    for (size_t index = 0; index < open_.size();) {
      if (!is_chosen(open_[index])) {
        ++index;
        continue;
      }
      const RecordedPrefetch prefetch = remove(index);
      if (prefetch.line != RecordedPrefetch::kNoLine && count_of(by_line_, prefetch.line) != 0) {
        for (size_t other = open_.size(); other-- > 0;) {
          if (open_[other].line != prefetch.line || open_[other].site <= prefetch.site) continue;
          issue(remove(other));
          index -= other < index;
        }
      }
      issue(prefetch);
    }
  }

  std::deque<RecordedPrefetch> coming_;
  std::vector<RecordedPrefetch> open_;
  Counts by_cause_{}, by_line_{};
  uint64_t next_overdue_ = UINT64_MAX;
};

}  // namespace champsim_ts::hierarchy
