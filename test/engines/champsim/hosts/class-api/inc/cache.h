#pragma once

#include <deque>
#include <string>
#include <vector>

#include "modules.h"

namespace champsim {

struct channel {
  struct request_type {
    uint32_t cpu = 0;
    champsim::address address, ip;
    access_type type = access_type::LOAD;
    uint64_t instr_id = 0;
    bool is_translated = true, response_requested = true;
    long ready_at = -1;  // as a fill: -1 until its data has come
  };

  bool add_wq(const request_type& write) {
    if (WQ.size() >= write_capacity) return false;
    WQ.push_back(write);
    return true;
  }

  std::deque<request_type> RQ, WQ;
  std::size_t write_capacity = 1;
};

}  // namespace champsim

struct CACHE : champsim::modules::cache_module {
  using BLOCK = champsim::cache_block;
  struct Time {
    long cycle = 0;
    long time_since_epoch() const { return cycle; }
  };

  std::string NAME;
  uint32_t NUM_SET, NUM_WAY;
  unsigned OFFSET_BITS = 6;
  std::vector<BLOCK> block;
  using tag_lookup_type = champsim::channel::request_type;
  std::deque<tag_lookup_type> MSHR;
#ifdef HOST_DEVELOP
  std::deque<tag_lookup_type> inflight_fills;
#else
  std::deque<tag_lookup_type> inflight_writes;
#endif
  std::vector<champsim::channel*> upper_levels;
  champsim::channel* lower_level;
  bool virtual_prefetch = false, warmup = true;
  Time current_time;
  long clock_period = 1;

 protected:
  std::deque<tag_lookup_type> inflight_tag_check;
};
