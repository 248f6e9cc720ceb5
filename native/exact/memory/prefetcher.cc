#include "exact/memory/prefetcher.h"

#include "exact/memory/cache.h"
#include "lru_table.h"

namespace champsim_ts::exact {
namespace {

class NextLine : public Prefetcher {
 public:
  NextLine(Cache& cache, const Machine& machine) : cache_(cache), block_bits_(machine.block_bits) {}

  uint32_t on_access(const Access& access) override {
    cache_.prefetch(((access.address >> block_bits_) + 1) << block_bits_, true, access.metadata);
    return access.metadata;
  }

 private:
  Cache& cache_;
  unsigned block_bits_;
};

/// An instruction that repeats its stride starts a run of prefetches, one a cycle, in place of any earlier run.
class IpStride : public Prefetcher {
 public:
  IpStride(Cache& cache, const Machine& machine)
      : cache_(cache), block_bits_(machine.block_bits), page_bits_(machine.page_bits) {}

  uint32_t on_access(const Access& access) override {
    const uint64_t block = access.address >> block_bits_;
    if (History* const history = histories_.find(access.ip >> 2)) {
      const uint64_t stride = block - history->block;
      if (stride != 0 && stride == history->stride) run_ = {block << block_bits_, stride << block_bits_, kDegree};
      *history = {block, stride};
    } else {
      histories_.insert(access.ip >> 2, {block, 0});
    }
    return access.metadata;
  }

  bool on_cycle() override {
    if (run_.left == 0) return false;
    const uint64_t next = run_.address + run_.step;
    if (!cache_.spec().virtual_prefetch && (next ^ run_.address) >> page_bits_ != 0) {
      run_.left = 0;
    } else if (cache_.prefetch(next, 2 * cache_.mshrs_in_use() < cache_.spec().mshrs, 0)) {
      run_ = {next, run_.step, run_.left - 1};
    }
    return run_.left > 0;
  }

 private:
  static constexpr unsigned kDegree = 3;

  struct History {
    uint64_t block, stride;
  };
  struct Run {
    uint64_t address, step;
    unsigned left;
  };

  Cache& cache_;
  unsigned block_bits_, page_bits_;
  LruTable<History> histories_{256, 4};
  Run run_{};
};

}  // namespace

std::unique_ptr<Prefetcher> make_prefetcher(PrefetcherKind kind, Cache& cache, const Machine& machine) {
  if (kind == PrefetcherKind::kNextLine) return std::make_unique<NextLine>(cache, machine);
  if (kind == PrefetcherKind::kIpStride) return std::make_unique<IpStride>(cache, machine);
  return nullptr;
}

}  // namespace champsim_ts::exact
