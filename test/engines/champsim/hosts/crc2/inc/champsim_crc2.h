// What a policy for the CRC2 kit defines and may call, for the test host in ../host.cc.
#pragma once

#include <stdint.h>

struct BLOCK;

void InitReplacementState();
uint32_t GetVictimInSet(uint32_t core, uint32_t set, const BLOCK* lines, uint64_t pc, uint64_t address, uint32_t type);
void UpdateReplacementState(uint32_t core, uint32_t set, uint32_t way, uint64_t address, uint64_t pc, uint64_t victim,
                            uint32_t type, uint8_t hit);
void PrintStats();

uint64_t get_cycle_count();
uint64_t get_instr_count(uint32_t core);
uint64_t get_config_number();
