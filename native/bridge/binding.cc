// The addon's end of the bridge. src/platform/addon/bridge.ts gives its types.
#include <sys/mman.h>

#include <algorithm>
#include <cstddef>
#include <memory>

#include "addon.h"
#include "bridge/child_process.h"
#include "bridge/core_claim.h"
#include "bridge/trace_feed.h"
#include "shim/protocol.h"

namespace champsim_ts::bridge {
namespace {

namespace wire = champsim_bridge;

// A wait that times out is a look at the child. Those grow rarer as the run goes on, since each costs CPU time.
constexpr long kFirstWaitNanoseconds = 10'000'000, kLongestWaitNanoseconds = 400'000'000;
constexpr int kStillRunning = -1;

std::vector<std::string> strings_of(Napi::Value value) {
  const auto array = value.As<Napi::Array>();
  std::vector<std::string> strings;
  for (uint32_t i = 0; i < array.Length(); ++i) strings.push_back(array.Get(i).As<Napi::String>());
  return strings;
}

std::shared_ptr<wire::SharedBuffer> map_buffer(const Descriptor& file) {
  checked(ftruncate(file.number(), sizeof(wire::SharedBuffer)), "size the shared buffer");
  void* memory = mmap(nullptr, sizeof(wire::SharedBuffer), PROT_READ | PROT_WRITE, MAP_SHARED, file.number(), 0);
  checked(memory == MAP_FAILED ? -1 : 0, "map the shared buffer");
  return {static_cast<wire::SharedBuffer*>(memory), [](wire::SharedBuffer* shared) { munmap(shared, sizeof *shared); }};
}

/// All that one run holds, in the order in which it is acquired.
struct Resources {
  CoreClaim core;
  Descriptor file{checked(memfd_create("champsim-ts-bridge", MFD_CLOEXEC), "make the shared buffer")};
  std::shared_ptr<wire::SharedBuffer> shared = map_buffer(file);
  std::vector<std::unique_ptr<TraceFeed>> feeds;
  std::unique_ptr<ChildProcess> child;
};

class Session : public Napi::ObjectWrap<Session> {
 public:
  static Napi::Function define(Napi::Env env) {
    return DefineClass(
        env, "Session",
        {InstanceMethod<&Session::start>("start"), InstanceMethod<&Session::wait>("wait"),
         InstanceMethod<&Session::answer>("answer"), InstanceMethod<&Session::handshake>("handshake"),
         InstanceMethod<&Session::feeds>("feeds"), InstanceMethod<&Session::ending>("ending"),
         InstanceMethod<&Session::is_held_above>("isHeldAbove"), InstanceMethod<&Session::close>("close")});
  }

  explicit Session(const Napi::CallbackInfo& call) : ObjectWrap(call), resources_(std::make_unique<Resources>()) {
    const auto env = call.Env();
    const auto settings = call[1].As<Napi::Object>();
    const auto number = [&](const char* name) { return settings.Get(name).ToNumber().Int64Value(); };
    const auto word = [&](const char* name) { return static_cast<uint32_t>(number(name)); };
    shared().version = word("protocol");
    shared().settings = {static_cast<uint64_t>(number("warmup")),
                         static_cast<uint64_t>(number("instructions")),
                         word("llcSets"),
                         word("llcWays"),
                         word("manageL2"),
                         word("exclusive")};
    shared().prefetched = word("prefetched");
    shared().inclusive = word("inclusive");
    auto paths = Napi::Array::New(env);
    for (const std::string& trace : strings_of(call[0])) {
      resources_->feeds.push_back(std::make_unique<TraceFeed>(trace, word("cloudSuite") != 0));
      paths.Set(paths.Length(), resources_->feeds.back()->path());
    }
    auto self = call.This().As<Napi::Object>();
    self.Set("feedPaths", paths);
    self.Set("bufferPath", resources_->file.path());
    // The array keeps the mapping alive, so reading it after close() is harmless.
    self.Set("events", Napi::ArrayBuffer::New(env, shared().events, sizeof shared().events,
                                              [mapping = resources_->shared](Napi::Env, void*) {}));
    self.Set("notices", Napi::ArrayBuffer::New(env, &shared().prefetch_exchange, sizeof shared().prefetch_exchange,
                                               [mapping = resources_->shared](Napi::Env, void*) {}));
  }

 private:
  Resources& resources() {
    if (!resources_) throw std::logic_error("The session is closed");
    return *resources_;
  }
  wire::SharedBuffer& shared() { return *resources().shared; }

  void start(const Napi::CallbackInfo& call) {
    resources().child = std::make_unique<ChildProcess>(
        ChildProcess::Command{strings_of(call[0]), strings_of(call[1]), call[2].As<Napi::String>()});
  }

  Napi::Value wait(const Napi::CallbackInfo& call) {
    const bool has_turn = wire::await_turn(shared(), wire::kPolicyTurn, &patience_);
    if (!has_turn) patience_.tv_nsec = std::min(patience_.tv_nsec + patience_.tv_nsec / 16, kLongestWaitNanoseconds);
    return Napi::Number::New(call.Env(), has_turn ? event_count() : kStillRunning);
  }

  Napi::Value answer(const Napi::CallbackInfo& call) {
    shared().answer = call[0].As<Napi::Number>().Uint32Value();
    shared().event_count = 0;
    wire::give_turn(shared(), wire::kSimulatorTurn);
    return wait(call);
  }

  int event_count() { return static_cast<int>(std::min(shared().event_count, wire::kEventCapacity)); }

  Napi::Value handshake(const Napi::CallbackInfo& call) {
    const auto env = call.Env();
    const wire::Handshake& handshake = shared().handshake;
    auto caches = Napi::Array::New(env);
    for (const wire::Geometry& geometry : handshake.caches) {
      auto cache = Napi::Object::New(env);
      cache.Set("sets", geometry.sets);
      cache.Set("ways", geometry.ways);
      cache.Set("lineBytes", geometry.line_bytes);
      caches.Set(caches.Length(), cache);
    }
    auto rand_state = Napi::Array::New(env);
    for (const uint32_t word : handshake.rand_state) rand_state.Set(rand_state.Length(), word);
    auto result = Napi::Object::New(env);
    result.Set("caches", caches);
    result.Set("randState", rand_state);
    result.Set("seesCores", handshake.sees_cores != 0);
    result.Set("hidesFetches", shared().hides_fetches != 0);
    return result;
  }

  Napi::Value feeds(const Napi::CallbackInfo& call) {
    auto states = Napi::Array::New(call.Env());
    for (const auto& feed : resources().feeds) {
      auto state = Napi::Object::New(call.Env());
      state.Set("taken", static_cast<double>(feed->records_taken()));
      state.Set("length", static_cast<double>(feed->length()));
      state.Set("error", feed->error());
      states.Set(states.Length(), state);
    }
    return states;
  }

  Napi::Value ending(const Napi::CallbackInfo& call) {
    const auto& child = resources().child;
    const auto ending = child ? child->ending() : std::nullopt;
    if (!ending) return call.Env().Undefined();
    auto result = Napi::Object::New(call.Env());
    result.Set("status", ending->status);
    result.Set("signal", ending->signal);
    result.Set("output", child->output());
    result.Set("eventsLeft", event_count());
    return result;
  }

  Napi::Value is_held_above(const Napi::CallbackInfo& call) {
    const uint32_t way = call[0].ToNumber().Uint32Value();
    return Napi::Boolean::New(call.Env(), way < wire::kMostInclusiveWays && (shared().held_above >> way & 1));
  }

  void close(const Napi::CallbackInfo&) { resources_.reset(); }

  std::unique_ptr<Resources> resources_;
  timespec patience_{0, kFirstWaitNanoseconds};
};

/// What src/engines/champsim/events.ts must agree with.
Napi::Object describe_protocol(Napi::Env env) {
  auto layout = Napi::Object::New(env);
  const std::pair<const char*, size_t> facts[] = {
      {"bytes", sizeof(wire::Event)},
      {"address", offsetof(wire::Event, address)},
      {"pc", offsetof(wire::Event, pc)},
      {"cycle", offsetof(wire::Event, cycle)},
      {"instruction", offsetof(wire::Event, instruction)},
      {"set", offsetof(wire::Event, set)},
      {"way", offsetof(wire::Event, way)},
      {"kind", offsetof(wire::Event, kind)},
      {"type", offsetof(wire::Event, type)},
      {"core", offsetof(wire::Event, core)},
      {"cache", offsetof(wire::Event, cache)},
      {"flags", offsetof(wire::Event, flags)},
      {"hint", offsetof(wire::Event, hint)},
      {"hit", static_cast<size_t>(wire::EventKind::kHit)},
      {"miss", static_cast<size_t>(wire::EventKind::kMiss)},
      {"fill", static_cast<size_t>(wire::EventKind::kFill)},
      {"bypass", static_cast<size_t>(wire::EventKind::kBypass)},
      {"invalidate", static_cast<size_t>(wire::EventKind::kInvalidate)},
      {"victimQuestion", static_cast<size_t>(wire::EventKind::kVictimQuestion)},
      {"measured", wire::kMeasured},
      {"forecast", wire::kForecast},
      {"dirty", wire::kDirty},
      {"isInstruction", wire::kInstruction},
      {"hadCopies", wire::kHadCopies},
      {"fromL1", wire::kFromL1},
  };
  for (const auto& [name, value] : facts) layout.Set(name, static_cast<double>(value));
  return layout;
}

const AddonPart part("bridge", [](Napi::Env env, Napi::Object exports) {
  exports.Set("Session", Session::define(env));
  exports.Set("protocolVersion", wire::kProtocolVersion);
  exports.Set("eventLayout", describe_protocol(env));
});

}  // namespace
}  // namespace champsim_ts::bridge
