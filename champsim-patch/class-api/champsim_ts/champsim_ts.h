#ifndef CHAMPSIM_TS_MODULE_H
#define CHAMPSIM_TS_MODULE_H

#include <memory>

#include "cache.h"
#include "modules.h"

namespace champsim_bridge {
class Level;
struct Request;
}  // namespace champsim_bridge

/// The adapter for ChampSim's class API: master and 2024-12. It serves the LLC and each core's L2C.
class champsim_ts : public champsim::modules::replacement {
 public:
  explicit champsim_ts(CACHE* cache);

  void initialize_replacement();
  long find_victim(uint32_t core, uint64_t instruction_id, long set, const champsim::cache_block*, champsim::address pc,
                   champsim::address address, access_type type);
  void update_replacement_state(uint32_t core, long set, long way, champsim::address address, champsim::address pc,
                                champsim::address, access_type type, bool hit);
  void replacement_cache_fill(uint32_t core, long set, long way, champsim::address address, champsim::address pc,
                              champsim::address, access_type type);
  void replacement_final_stats();

 private:
  champsim_bridge::Request request(uint32_t core, long set, access_type type, champsim::address pc,
                                   champsim::address address) const;

  std::shared_ptr<champsim_bridge::Level> level_;
  uint64_t last_instruction_id_ = 0;
};

#endif
