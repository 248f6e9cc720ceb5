// Listed beside the real branch predictor, to show our module the core. Predictions are ORed, so 0 changes none.
#include "../../shim/phased_cores.h"

void O3_CPU::initialize_branch_predictor() { champsim_bridge::enrol(*this); }

uint8_t O3_CPU::predict_branch(uint64_t) { return 0; }

void O3_CPU::last_branch_result(uint64_t, uint64_t, uint8_t, uint8_t) {}
