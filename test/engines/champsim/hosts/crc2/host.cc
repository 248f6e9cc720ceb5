// A one-core simulator with the CRC2 kit's habits: it runs gunzip through a shell, seeds rand() from the trace's name,
// asks for a victim on every fill and sometimes twice, reports no miss, and prints text.
#include <stdio.h>
#include <stdlib.h>

#include <string>
#include <vector>

#include "inc/champsim_crc2.h"

static uint64_t cycles = 0, retired = 0;
static uint64_t lines[2048][16], counts[4][2];

uint64_t get_cycle_count() { return cycles; }
uint64_t get_instr_count(uint32_t) { return retired; }
uint64_t get_config_number() { return 1; }

static void access(uint64_t address, uint64_t pc, uint32_t type) {
  const uint32_t set = address / 64 % 2048;
  uint32_t way = 0;
  while (way < 16 && lines[set][way] != address / 64) ++way;
  const bool hit = way < 16;
  for (uint64_t asked = 0; !hit && asked <= retired % 2; ++asked)
    way = GetVictimInSet(0, set, nullptr, pc, address, type);
  UpdateReplacementState(0, set, way, address, pc, 0, type, hit);
  if (way < 16) lines[set][way] = address / 64;
  ++counts[type][hit];
  cycles += hit ? 1 : 10;
}

int main(int count, char** words) {
  puts("Configuration: 1\nNumber of CPUs: 1");
  fflush(stdout);
  if (count != 8) abort();
  const uint64_t warmup = atol(words[3]), length = atol(words[5]);
  const std::string name = words[7], command = "gunzip -c " + name;
  std::vector<unsigned> sums(1);
  for (const char letter : name) {
    if (std::string(" /,.-").find(letter) == std::string::npos) {
      sums.back() += letter;
    } else if (sums.back() != 0) {
      sums.push_back(0);
    }
  }
  FILE* trace = popen(command.c_str(), "r");
  srand(sums.at(sums.size() - 3));
  InitReplacementState();

  uint64_t first_cycle = 0;
  while (retired < warmup + 1 + length) {
    uint64_t record[8];
    while (fread(record, sizeof record, 1, trace) != 1) pclose(trace), trace = popen(command.c_str(), "r");
    if (record[4]) access(record[4], record[0], 0);
    if (record[2]) access(record[2], 0, 3);
    ++cycles;
    if (++retired != warmup + 1) continue;
    first_cycle = cycles;
    for (auto& of_type : counts) of_type[0] = of_type[1] = 0;
  }

  printf("Region of Interest Statistics\n\nCPU 0 cummulative IPC: 0 instructions: %lu cycles: %lu\n", length,
         cycles - first_cycle);
  const char* const names[] = {"LOAD", "RFO", "PREFETCH", "WRITEBACK"};
  for (int type = 0; type < 4; ++type) {
    const uint64_t hits = counts[type][1], misses = counts[type][0];
    printf("LLC %-9s ACCESS: %10lu  HIT: %10lu  MISS: %10lu\n", names[type], hits + misses, hits, misses);
  }
  PrintStats();
}
