#ifndef CHAMPSIM_TS_CORE_H
#define CHAMPSIM_TS_CORE_H

#include "modules.h"

/// Shows our module the core. List it before the real branch predictor: the last one's prediction counts.
struct champsim_ts_core : champsim::modules::branch_predictor {
  using branch_predictor::branch_predictor;

  void initialize_branch_predictor();
};

#endif
