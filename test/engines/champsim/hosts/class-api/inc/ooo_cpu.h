#pragma once

#include <cstdint>

struct O3_CPU {
  uint32_t cpu = 0;
  long long num_retired = 0, begin_phase_instr = 0, finish_phase_instr = 0;
};
