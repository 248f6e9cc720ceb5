#pragma once

#include <napi.h>

namespace champsim_ts {

/// One named group of the addon's exports. Each binding file defines a static instance.
struct AddonPart {
  using Define = void (*)(Napi::Env env, Napi::Object exports);
  AddonPart(const char* name, Define define);
};

}  // namespace champsim_ts
