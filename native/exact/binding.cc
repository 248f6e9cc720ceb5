// The JavaScript side of a Simulation. src/platform/addon/exact.ts gives its types.
#include <chrono>
#include <memory>

#include "addon.h"
#include "exact/error_codes.h"
#include "exact/exclusion/exclusion.h"
#include "exact/policy_link.h"
#include "exact/prefetcher_link.h"
#include "exact/read_machine.h"

namespace champsim_ts::exact {
namespace {

namespace wire = champsim_bridge;
using traces::BranchKind;

constexpr Tick kTicksBetweenLooksAtTheClock = 20'000;

/// Its hand-over is a call of the function that `run` was given.
class InThreadQueue : public wire::EventQueue {
 public:
  explicit InThreadQueue(void* events) : EventQueue(static_cast<wire::Event*>(events), &count_) {}

  Napi::Function consume;

 private:
  uint32_t hand_over() override {
    const Napi::Env env = consume.Env();
    const Napi::HandleScope scope(env);
    const Napi::Value answer = consume.Call({Napi::Number::New(env, count_)});
    // A worker that is being terminated gets no exception, and no answer.
    if (answer.IsEmpty() || !answer.IsNumber()) throw std::runtime_error("The policy gave no answer");
    return answer.As<Napi::Number>().Uint32Value();
  }

  uint32_t count_ = 0;
};

template <class Items, class Describe>
Napi::Array array_of(Napi::Env env, const Items& items, Describe describe) {
  auto array = Napi::Array::New(env);
  for (const auto& item : items) array.Set(array.Length(), describe(item));
  return array;
}

Napi::Object object_of(Napi::Env env, std::initializer_list<std::pair<const char*, uint64_t>> counts) {
  auto object = Napi::Object::New(env);
  for (const auto& [name, count] : counts) object.Set(name, static_cast<double>(count));
  return object;
}

Napi::Object describe(Napi::Env env, const CoreStatistics& core) {
  const auto by_kind = [&](const BranchCounts& counts) {
    const std::vector<double> of_branches(counts.begin() + static_cast<size_t>(BranchKind::kDirectJump), counts.end());
    return array_of(env, of_branches, [](double count) { return count; });
  };
  auto object = object_of(env, {{"instructions", core.instructions},
                                {"cycles", core.cycles},
                                {"robAtMispredictions", core.rob_at_mispredictions}});
  object.Set("branches", by_kind(core.branches));
  object.Set("mispredictions", by_kind(core.mispredictions));
  return object;
}

Napi::Object describe(Napi::Env env, const CacheStatistics& cache, const std::string& name) {
  using Counts = CacheStatistics::Counts;
  const auto table = [&](uint64_t Counts::*field) {
    return array_of(env, cache.by_core, [&](const auto& by_type) {
      return array_of(env, by_type, [&](const Counts& counts) { return static_cast<double>(counts.*field); });
    });
  };
  auto object = object_of(env, {{"prefetchesRequested", cache.prefetches_requested},
                                {"prefetchesIssued", cache.prefetches_issued},
                                {"prefetchesUseful", cache.prefetches_useful},
                                {"prefetchesLate", cache.prefetches_late},
                                {"prefetchesUseless", cache.prefetches_useless},
                                {"missCycles", cache.miss_cycles}});
  object.Set("name", name);
  object.Set("hits", table(&Counts::hits));
  object.Set("misses", table(&Counts::misses));
  object.Set("merges", table(&Counts::merges));
  object.Set("fills", table(&Counts::fills));
  object.Set("evictions", array_of(env, cache.by_core, [](const auto& by_type) {
               double evictions = 0;
               for (const Counts& counts : by_type) evictions += counts.evictions;
               return evictions;
             }));
  return object;
}

Napi::Object describe(Napi::Env env, const ChannelStatistics& channel) {
  return object_of(env, {{"readRowHits", channel.read_row_hits},
                         {"readRowMisses", channel.read_row_misses},
                         {"writeRowHits", channel.write_row_hits},
                         {"writeRowMisses", channel.write_row_misses},
                         {"refreshes", channel.refreshes}});
}

class Binding : public Napi::ObjectWrap<Binding> {
 public:
  static Napi::Function define(Napi::Env env) {
    return DefineClass(
        env, "Simulation",
        {InstanceMethod<&Binding::run>("run"), InstanceMethod<&Binding::progress>("progress"),
         InstanceMethod<&Binding::statistics>("statistics"), InstanceMethod<&Binding::is_held_above>("isHeldAbove"),
         InstanceMethod<&Binding::close>("close")});
  }

  explicit Binding(const Napi::CallbackInfo& call)
      : ObjectWrap(call),
        events_(Napi::Persistent(Napi::ArrayBuffer::New(call.Env(), wire::kEventCapacity * sizeof(wire::Event)))),
        queue_(events_.Value().Data()),
        exchange_(Napi::Persistent(Napi::ArrayBuffer::New(call.Env(), sizeof(wire::PrefetchExchange)))),
        notices_(*static_cast<wire::PrefetchExchange*>(exchange_.Value().Data()), [this] { notify(); }) {
    call.This().As<Napi::Object>().Set("notices", exchange_.Value());
    call.This().As<Napi::Object>().Set("events", events_.Value());
    const Fields settings(call[1]);
    const Simulation::Workload workload{
        settings.list("traces", [](Napi::Value path) { return path.ToString().Utf8Value(); }),
        static_cast<uint64_t>(settings.integer("warmup")), static_cast<uint64_t>(settings.integer("instructions"))};
    const Machine machine = with_error_codes(call.Env(), [&] { return read_machine(Fields(call[0])); });
    simulation_ = with_error_codes(call.Env(), [&] { return std::make_unique<Simulation>(machine, workload); });
    manage(settings);
    if (!call[1].As<Napi::Object>().Has("prefetched")) return;
    for (const uint32_t index :
         settings.list("prefetched", [](Napi::Value each) { return each.ToNumber().Uint32Value(); })) {
      Cache& cache = simulation_->caches().at(index);
      cache.set_prefetcher(std::make_unique<PrefetcherLink>(notices_, cache, machine, *simulation_));
    }
  }

 private:
  void manage(const Fields& settings) {
    const std::vector<Managed> managed = settings.list("managed", [&](Napi::Value each) {
      return Managed{&simulation_->caches().at(Fields(each).number("cache")), Fields(each).number("id")};
    });
    for (const auto& [cache, id] : managed) {
      cache->set_replacement(std::make_unique<PolicyLink>(queue_, id, *cache, *simulation_));
    }
    if (settings.text("inclusion") == "exclusive-llc") make_two_exclusive_levels(managed, queue_, *simulation_);
    if (settings.text("inclusion") == "exclusive") make_three_exclusive_levels(managed, queue_, *simulation_);
    if (settings.text("inclusion") == "inclusive") simulation_->make_inclusive();
  }

  Simulation& simulation() {
    if (!simulation_) throw std::logic_error("The simulation is closed");
    return *simulation_;
  }

  /// It may be called for every load, so it asks for no result, and so needs no scope for handles.
  void notify() {
    const napi_status status = napi_call_function(notify_.Env(), notify_, notify_, 0, nullptr, nullptr);
    if (status != napi_ok) throw Napi::Error::New(notify_.Env());
  }

  Napi::Value run(const Napi::CallbackInfo& call) {
    using Clock = std::chrono::steady_clock;
    const auto until = Clock::now() + std::chrono::milliseconds(call[0].ToNumber().Int64Value());
    queue_.consume = call[1].As<Napi::Function>();
    notify_ = call[2].As<Napi::Function>();
    return Napi::Boolean::New(call.Env(), with_error_codes(call.Env(), [&] {
                                while (!simulation().run(kTicksBetweenLooksAtTheClock)) {
                                  if (Clock::now() >= until) return false;
                                }
                                queue_.flush();
                                return true;
                              }));
  }

  Napi::Value progress(const Napi::CallbackInfo& call) {
    return array_of(call.Env(), simulation().cores(), [&](const Core* core) {
      const uint64_t length = core->fetched() + 1 >= core->trace_length() ? core->trace_length() : 0;
      return object_of(call.Env(), {{"retired", core->retired()}, {"taken", core->fetched()}, {"length", length}});
    });
  }

  Napi::Value statistics(const Napi::CallbackInfo& call) {
    const Napi::Env env = call.Env();
    const std::deque<Cache>& caches = simulation().caches();
    auto all = Napi::Object::New(env);
    all.Set("cores",
            array_of(env, simulation().cores(), [&](const Core* core) { return describe(env, core->statistics()); }));
    all.Set("caches", array_of(env, caches, [&](const Cache& cache) {
              return describe(env, cache.statistics(), cache.spec().name);
            }));
    size_t next = 0;
    all.Set("measured", array_of(env, simulation().measured(), [&](const CacheStatistics& cache) {
              return describe(env, cache, caches[next++].spec().name);
            }));
    all.Set("channels", array_of(env, simulation().dram().channels(),
                                 [&](const DramChannel& channel) { return describe(env, channel.statistics()); }));
    return all;
  }

  Napi::Value is_held_above(const Napi::CallbackInfo& call) {
    const auto& inclusion = simulation().inclusion();
    if (!inclusion) throw std::logic_error("The LLC is not inclusive");
    return Napi::Boolean::New(
        call.Env(), inclusion->is_held_above(call[0].ToNumber().Uint32Value(), call[1].ToNumber().Uint32Value()));
  }

  void close(const Napi::CallbackInfo&) { simulation_.reset(); }

  Napi::Reference<Napi::ArrayBuffer> events_;
  InThreadQueue queue_;
  Napi::Reference<Napi::ArrayBuffer> exchange_;
  wire::NoticeQueue notices_;
  Napi::Function notify_;
  std::unique_ptr<Simulation> simulation_;
};

const AddonPart part("exact",
                     [](Napi::Env env, Napi::Object exports) { exports.Set("Simulation", Binding::define(env)); });

}  // namespace
}  // namespace champsim_ts::exact
