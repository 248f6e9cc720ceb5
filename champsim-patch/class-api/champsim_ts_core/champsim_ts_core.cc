#include "champsim_ts_core.h"

#include "../../shim/phased_cores.h"

void champsim_ts_core::initialize_branch_predictor() { champsim_bridge::enrol(*intern_); }
