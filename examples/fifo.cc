// First in, first out, written for the CRC2 kit. The built-in `fifo` makes the same decisions.
#include "../inc/champsim_crc2.h"

#define NUM_CORE 1
#define LLC_SETS 2048
#define LLC_WAYS 16

uint32_t oldest[LLC_SETS];

void InitReplacementState() {}

uint32_t GetVictimInSet(uint32_t cpu, uint32_t set, const BLOCK* blocks, uint64_t pc, uint64_t address, uint32_t type) {
  return oldest[set];
}

void UpdateReplacementState(uint32_t cpu, uint32_t set, uint32_t way, uint64_t address, uint64_t pc,
                            uint64_t victim_address, uint32_t type, uint8_t hit) {
  if (!hit) oldest[set] = (way + 1) % LLC_WAYS;
}

void PrintStats_Heartbeat() {}
void PrintStats() {}
