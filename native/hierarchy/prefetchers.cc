#include "hierarchy/prefetchers.h"

#include <algorithm>

#include "hierarchy/lru_table.h"

namespace champsim_ts::hierarchy {
namespace {

int offset_of(uint64_t block) { return block & ((1 << kPageLineBits) - 1); }

class NextLine : public Prefetcher {
  Candidates observe(uint64_t block, uint64_t, bool) override {
    Candidates candidates;
    candidates.add(block, offset_of(block) + 1);
    return candidates;
  }
};

/// Once a PC has taken the same stride twice, fetches its next three blocks.
class IpStride : public Prefetcher {
  static constexpr int kDegree = 3;

  struct Tracker {
    uint64_t block;
    int64_t stride;
  };

  Candidates observe(uint64_t block, uint64_t pc, bool) override {
    Candidates candidates;
    // The top bit is dropped so that no PC is the table's mark for a free way.
    const uint64_t key = pc << 1 >> 1;
    Tracker* tracker = trackers_.find(key);
    if (!tracker) {
      trackers_.insert(key, {block, 0});
      return candidates;
    }
    const int64_t stride = block - tracker->block;
    if (stride == 0) return candidates;
    if (stride == tracker->stride && std::abs(stride) < (1 << kPageLineBits)) {
      for (int step = 1; step <= kDegree; ++step) candidates.add(block, offset_of(block) + step * stride);
    }
    *tracker = {block, stride};
    return candidates;
  }

  LruTable<Tracker> trackers_{64, 16};
};

/// A miss starts a stream in its page. After two more steps in one direction, it runs up to 16 blocks ahead.
class Stream : public Prefetcher {
  static constexpr int kDistance = 16;

  struct Tracker {
    int offset, direction, frontier;
  };

  Candidates observe(uint64_t block, uint64_t, bool would_miss) override {
    Candidates candidates;
    const int offset = offset_of(block);
    Tracker* stream = streams_.find(block >> kPageLineBits);
    if (!stream) {
      if (would_miss) streams_.insert(block >> kPageLineBits, {offset, 0, offset});
      return candidates;
    }
    if (offset == stream->offset) return candidates;
    const int direction = offset > stream->offset ? 1 : -1;
    if (direction != stream->direction || std::abs(offset - stream->offset) > kDistance) {
      *stream = {offset, direction, offset};
      return candidates;
    }
    stream->offset = offset;
    if ((stream->frontier - offset) * direction < 0) stream->frontier = offset;
    while (candidates.count < Candidates::kMost && std::abs(stream->frontier - offset) < kDistance &&
           candidates.add(block, stream->frontier + direction)) {
      stream->frontier += direction;
    }
    return candidates;
  }

  LruTable<Tracker> streams_{1, 16};
};

/// The Variable Length Delta Prefetcher (Shevgoor et al., MICRO 2015): the longest run of a page's last deltas that
/// has been seen before predicts the next, and an offset table guesses a page's first delta.
class Vldp : public Prefetcher {
  static constexpr int kTables = 3, kDeltaBits = 7, kMostAccuracy = 3;

  struct Page {
    int offset;
    uint32_t history;  // the latest delta is lowest; no delta is 0
    int predictor;     // the table that made the last prediction, or -1
  };
  struct Prediction {
    int delta, accuracy;
  };

  static uint32_t extended(uint32_t history, int delta) { return history << kDeltaBits | (delta + 64); }
  static bool covers(uint32_t history, int table) { return (history >> (kDeltaBits * table)) != 0; }
  static uint32_t key(uint32_t history, int table) { return history & ((1u << (kDeltaBits * (table + 1))) - 1); }

  /// A wrong prediction loses accuracy, and is replaced once it has none. Returns whether it was right.
  static bool train(Prediction& prediction, int delta, int most_accuracy) {
    if (prediction.delta == delta) {
      prediction.accuracy = std::min(prediction.accuracy + 1, most_accuracy);
      return true;
    }
    if (prediction.accuracy > 0) {
      --prediction.accuracy;
    } else {
      prediction.delta = delta;
    }
    return false;
  }

  void learn(const Page& page, int delta) {
    if (page.history == 0) {
      train(first_deltas_[page.offset], delta, 1);
      return;
    }
    if (page.predictor >= 0) {
      Prediction* used = tables_[page.predictor].find(key(page.history, page.predictor));
      if (used && train(*used, delta, kMostAccuracy)) return;
    }
    const int longer = page.predictor + 1;
    if (longer < kTables && covers(page.history, longer) && !tables_[longer].find(key(page.history, longer))) {
      tables_[longer].insert(key(page.history, longer), {delta, 0});
    }
  }

  Candidates observe(uint64_t block, uint64_t, bool would_miss) override {
    Candidates candidates;
    if (!would_miss) return candidates;
    int offset = offset_of(block);
    Page* page = pages_.find(block >> kPageLineBits);
    if (!page) {
      pages_.insert(block >> kPageLineBits, {offset, 0, -1});
      if (first_deltas_[offset].accuracy > 0) candidates.add(block, offset + first_deltas_[offset].delta);
      return candidates;
    }
    const int delta = offset - page->offset;
    if (delta == 0) return candidates;
    learn(*page, delta);
    *page = {offset, key(extended(page->history, delta), kTables - 1), -1};

    for (uint32_t history = page->history; candidates.count < Candidates::kMost;) {
      int table = kTables;
      const Prediction* prediction = nullptr;
      while (!prediction && table-- > 0) {
        if (covers(history, table)) prediction = tables_[table].find(key(history, table));
      }
      if (candidates.count == 0) page->predictor = table;
      if (!prediction) break;
      offset += prediction->delta;
      if (!candidates.add(block, offset)) break;
      history = key(extended(history, prediction->delta), kTables - 1);
    }
    return candidates;
  }

  LruTable<Page> pages_{1, 16};
  std::array<Prediction, 1 << kPageLineBits> first_deltas_{};
  std::array<LruTable<Prediction>, kTables> tables_{{{1, 64}, {1, 64}, {1, 64}}};
};

}  // namespace

std::unique_ptr<Prefetcher> make_prefetcher(PrefetcherKind kind) {
  switch (kind) {
    case PrefetcherKind::kNextLine:
      return std::make_unique<NextLine>();
    case PrefetcherKind::kIpStride:
      return std::make_unique<IpStride>();
    case PrefetcherKind::kStream:
      return std::make_unique<Stream>();
    case PrefetcherKind::kVldp:
      return std::make_unique<Vldp>();
    case PrefetcherKind::kNone:
      break;
  }
  return nullptr;
}

}  // namespace champsim_ts::hierarchy
