#pragma once

#include <napi.h>

#include "exact/errors.h"
#include "traces/trace_error.h"

namespace champsim_ts::exact {

/// Gives a simulation's faults the `code` by which JavaScript tells them apart.
template <class Action>
auto with_error_codes(Napi::Env env, Action action) {
  const auto coded = [&](const std::exception& fault, const char* code) {
    Napi::Error error = Napi::Error::New(env, fault.what());
    error.Set("code", code);
    return error;
  };
  try {
    return action();
  } catch (const traces::TraceError& fault) {
    throw coded(fault, "trace");
  } catch (const MachineError& fault) {
    throw coded(fault, "machine");
  } catch (const Deadlock& fault) {
    throw coded(fault, "deadlock");
  }
}

}  // namespace champsim_ts::exact
