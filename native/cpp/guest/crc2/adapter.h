// Drives a policy written for the CRC2 kit. It is read before the policy, whose macros therefore cannot reach it.
#pragma once

#include "../runtime.h"
#include "inc/champsim_crc2.h"

namespace champsim_ts {
namespace {

BLOCK* blocks;
uint32_t ways;
uint64_t cycle;
uint64_t instructions[128];

BLOCK* enter(const Request& request) {
  cycle = request.cycle;
  instructions[request.core] = request.instruction;
  return blocks + request.set * ways;
}

}  // namespace

/// Defined after the policy, in main.cpp.
void read_geometry(double& sets, double& ways, double& cores);

void start(Message& message) {
  ways = message.ways;
  blocks = new BLOCK[static_cast<uint32_t>(message.sets) * ways];
  InitReplacementState();
  read_geometry(message.stated_sets, message.stated_ways, message.stated_cores);
}

uint32_t find_victim(const Request& request) {
  return GetVictimInSet(request.core, request.set, enter(request), request.pc, request.address, request.type);
}

void update(const Request& request, Step step) {
  BLOCK* const block = enter(request) + request.way;
  UpdateReplacementState(request.core, request.set, request.way, request.address, request.pc,
                         step == Step::kFill ? block->full_addr : 0, request.type, step == Step::kHit);
  if (step == Step::kFill) install(*block, request);
  if (step == Step::kHit) block->dirty = request.dirty;
}

void invalidate(const Request& request) { enter(request)[request.way].valid = false; }

void finish() {
  void (*volatile print)() = PrintStats;
  if (print) print();
}

}  // namespace champsim_ts

/// What main.cpp finds where the policy has no such name.
namespace champsim_ts_unstated {
const int LLC_SETS = -1, LLC_WAYS = -1, NUM_CORE = -1;
}

uint64_t get_cycle_count() { return champsim_ts::cycle; }
uint64_t get_instr_count(uint32_t cpu) { return champsim_ts::instructions[cpu]; }
uint64_t get_config_number() { return champsim_ts::config_number(); }
