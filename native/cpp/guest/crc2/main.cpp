// Compiled after adapter.h and the policy. Reads the geometry that the policy states, in macros or in globals.

// A qualified name prefers the policy's own global to one that this brings in.
using namespace champsim_ts_unstated;

void champsim_ts::read_geometry(double& champsim_ts_sets, double& champsim_ts_ways, double& champsim_ts_cores) {
#ifndef LLC_SETS
  using ::LLC_SETS;
#endif
#ifndef LLC_WAYS
  using ::LLC_WAYS;
#endif
#ifndef NUM_CORE
  using ::NUM_CORE;
#endif
  champsim_ts_sets = LLC_SETS;
  champsim_ts_ways = LLC_WAYS;
  champsim_ts_cores = NUM_CORE;
}
