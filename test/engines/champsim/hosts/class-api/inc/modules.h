// The names that the class-API adapter uses, for the test host in ../host.cc. A module defines replacement_cache_fill.
#pragma once

#include <cstddef>
#include <cstdint>

extern const std::size_t NUM_CPUS;
const unsigned BLOCK_SIZE = 64;

enum class access_type : unsigned { LOAD, RFO, PREFETCH, WRITE, TRANSLATION };
struct CACHE;
struct O3_CPU;

namespace champsim {

struct address {
  uint64_t value = 0;
  template <class Number>
  Number to() const {
    return value;
  }
  bool operator==(address other) const { return value == other.value; }
  bool operator!=(address other) const { return value != other.value; }
};

inline unsigned to_underlying(unsigned bits) { return bits; }

struct cache_block {
  bool valid = false, dirty = false;
  champsim::address address;
};

namespace modules {

struct replacement {
  explicit replacement(CACHE* cache) : intern_(cache) {}
  CACHE* intern_;
};

struct branch_predictor {
  explicit branch_predictor(O3_CPU* core) : intern_(core) {}
  O3_CPU* intern_;
};

}  // namespace modules
}  // namespace champsim
