// src/policies/ship++.ts and its cache in plain C++, for a 2 MB cache of 16 ways on one core.
// Reads accesses as five 32-bit words each from standard input, and prints the misses and the CPU seconds.
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <ctime>
#include <vector>

namespace {

constexpr int kSets = 2048, kWays = 16, kSampledSets = 64, kSignatures = 1 << 14;
constexpr int kDistant = 3, kMostCount = 7;
constexpr uint32_t kPrefetch = 2, kWriteback = 3;

struct Access {
  uint32_t pc_low, pc_high, address_low, address_high, type;
};

struct Set {
  uint64_t tags[kWays];
  uint16_t signatures[kWays];
  uint8_t rrpv[kWays];
  bool dirty[kWays], prefetched[kWays], reused[kWays];
  bool sampled;
};

Set sets[kSets];
uint8_t shct[kSignatures];

void train(int signature, bool reused) {
  if (reused ? shct[signature] < kMostCount : shct[signature] > 0) shct[signature] += reused ? 1 : -1;
}

void hit(Set& set, int way, uint32_t type) {
  if (type == kWriteback) {
    set.dirty[way] = true;
    return;
  }
  const bool prefetched_again = set.prefetched[way] && type == kPrefetch;
  if (!prefetched_again) {
    set.rrpv[way] = set.prefetched[way] ? kDistant : 0;
    set.prefetched[way] = false;
  }
  if (!set.sampled || (prefetched_again ? rand() % 100 >= 5 : set.reused[way])) return;
  train(set.signatures[way], true);
  set.reused[way] = true;
}

int evict(Set& set) {
  int victim = 0;
  for (int way = 1; way < kWays && set.rrpv[victim] != kDistant; ++way)
    if (set.rrpv[way] > set.rrpv[victim]) victim = way;
  if (const int age = kDistant - set.rrpv[victim])
    for (uint8_t& rrpv : set.rrpv) rrpv += age;
  return victim;
}

void fill(Set& set, int way, const Access& access) {
  const bool prefetch = access.type == kPrefetch;
  const int signature = (access.pc_low << 1 | prefetch) % kSignatures;
  if (set.sampled) {
    train(set.signatures[way], set.reused[way]);
    set.signatures[way] = signature;
    set.reused[way] = false;
  }
  set.prefetched[way] = prefetch;
  set.dirty[way] = access.type == kWriteback;
  if (!set.dirty[way] && shct[signature] == 0) rand();
  if (set.dirty[way] || shct[signature] == 0)
    set.rrpv[way] = kDistant;
  else
    set.rrpv[way] = shct[signature] == kMostCount ? prefetch : kDistant - 1;
}

}  // namespace

int main(int, char** arguments) {
  std::vector<Access> accesses;
  for (Access access; std::fread(&access, sizeof access, 1, stdin) == 1;) accesses.push_back(access);
  std::memset(shct, 1, sizeof shct);
  for (Set& set : sets) {
    std::memset(set.tags, 0xff, sizeof set.tags);
    std::memset(set.rrpv, kDistant, sizeof set.rrpv);
  }
  for (int chosen = 0; chosen < kSampledSets;) {
    Set& set = sets[rand() % kSets];
    chosen += !set.sampled;
    set.sampled = true;
  }

  const std::clock_t start = std::clock();
  long misses = 0;
  for (int pass = std::atoi(arguments[1]); pass > 0; --pass) {
    for (const Access& access : accesses) {
      const uint64_t block = (uint64_t{access.address_high} << 32 | access.address_low) >> 6;
      Set& set = sets[block % kSets];
      int way = 0;
      while (way < kWays && set.tags[way] != block) ++way;
      if (way < kWays) {
        hit(set, way, access.type);
        continue;
      }
      ++misses;
      way = evict(set);
      set.tags[way] = block;
      fill(set, way, access);
    }
  }
  std::printf("%ld %f\n", misses, static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
}
