// The API of the CRC2 kit. The guard is the kit's own, so that its header is passed over if it lies beside the policy.
#ifndef CHAMPSIM_CRC2_H
#define CHAMPSIM_CRC2_H

#include <assert.h>
#include <stdint.h>
#include <stdio.h>

#include <iostream>
#include <string>

// Policies count on both the macros and the namespace.
#define LOAD 0
#define RFO 1
#define PREFETCH 2
#define WRITEBACK 3
#define NUM_TYPES 4

using namespace std;

class BLOCK {
 public:
  bool valid = false;
  bool dirty = false;
  uint64_t address = 0;
  uint64_t full_addr = 0;
  uint64_t tag = 0;
  uint64_t data = 0;
  uint64_t cpu = 0;
  uint32_t lru = 0;
};

// The policy defines these.
void InitReplacementState();
uint32_t GetVictimInSet(uint32_t cpu, uint32_t set, const BLOCK* blocks, uint64_t pc, uint64_t address, uint32_t type);
void UpdateReplacementState(uint32_t cpu, uint32_t set, uint32_t way, uint64_t address, uint64_t pc,
                            uint64_t victim_address, uint32_t type, uint8_t hit);
void PrintStats_Heartbeat();
__attribute__((weak)) void PrintStats();

// It may call these.
uint64_t get_cycle_count();
uint64_t get_instr_count(uint32_t cpu);
uint64_t get_config_number();

#endif
