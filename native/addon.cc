#include "addon.h"

#include <utility>
#include <vector>

namespace champsim_ts {
namespace {

std::vector<std::pair<const char*, AddonPart::Define>>& parts() {
  static std::vector<std::pair<const char*, AddonPart::Define>> all;
  return all;
}

Napi::Object initialize(Napi::Env env, Napi::Object exports) {
  for (const auto& [name, define] : parts()) {
    auto part = Napi::Object::New(env);
    define(env, part);
    exports.Set(name, part);
  }
  return exports;
}

}  // namespace

AddonPart::AddonPart(const char* name, Define define) { parts().emplace_back(name, define); }

NODE_API_MODULE(addon, initialize)

}  // namespace champsim_ts
