// The written lines that each cache of an inclusive hierarchy must answer for, and the audit of a cache.
#ifndef CHAMPSIM_TS_INCLUSIVE_AUDIT_H
#define CHAMPSIM_TS_INCLUSIVE_AUDIT_H

#include <unordered_set>

#include "level.h"

namespace champsim_bridge {

/// The lines written in one cache, and not seen in its queue to the level below since.
class UnsavedLines {
 public:
  explicit UnsavedLines(CACHE& cache) : cache_(cache), writes_(cache) {}

  void hit(const Request& request, uint32_t way) {
    if (request.type == kWriteback) lines.insert(line_of(cache_, block_at(cache_, request.set, way).address));
  }

  /// Only this hook is sure to be given a physical address.
  void victim(const Request& request) {
    arriving_ = request.address;
    writes_.start();
  }

  void fill(const Request& request) {
    lines.erase(writes_.written());
    if (request.type == kWriteback) lines.insert(arriving_);
  }

  std::unordered_set<uint64_t> lines;

 private:
  CACHE& cache_;
  WriteWatch<> writes_;
  uint64_t arriving_ = 0;
};

/// Calls `visit` with the way of each copy: a writeback and a fill can put a line into two ways.
template <class Visit>
void for_each_copy(CACHE& cache, uint64_t line, Visit visit) {
  for (uint32_t way = 0; (way = find_way(cache, line, way)) < cache.NUM_WAY; ++way) visit(way);
}

inline bool holds_dirty(CACHE& cache, uint64_t line) {
  bool is_dirty = false;
  for_each_copy(cache, line, [&](uint32_t way) { is_dirty |= block_at(cache, set_of(cache, line), way).dirty; });
  return is_dirty;
}

/// Checks ChampSim's own blocks. Ends the run if `cache` has a line that the LLC lacks, or has lost written data.
inline void audit_inclusion(CACHE& cache, const UnsavedLines& unsaved, CACHE& llc) {
  const auto require = [&](bool holds, const char* fault) {
    if (!holds) fail("the audit of the inclusive hierarchy failed: " + cache.NAME + fault);
  };
  for (const CACHE::BLOCK& block : cache.block) {
    if (!is_occupied(block)) continue;
    require(find_way(llc, line_of(cache, block.address)) < llc.NUM_WAY, " holds a line that the LLC does not.");
  }
  for (const uint64_t line : unsaved.lines)
    require(holds_dirty(cache, line), " has lost a dirty line that was not written to the level below.");
}

}  // namespace champsim_bridge

#endif
