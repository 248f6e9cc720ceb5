// The JavaScript side of a Filter: see src/platform/addon/hierarchy.ts. The machine's schema has checked every value.
#include <cstring>
#include <memory>
#include <string>

#include "addon.h"
#include "exact/error_codes.h"
#include "exact/prefetcher_link.h"
#include "exact/read_machine.h"
#include "fields.h"
#include "hierarchy/filter.h"

namespace champsim_ts::hierarchy {
namespace {

TableConfig table_config(const Fields& table) {
  return {table.number("sets"), table.number("ways"), table.number("latency")};
}

PipelineConfig pipeline_config(const Fields& core) {
  PipelineConfig config{};
  config.width = core.number("width");
  config.retire_width = core.number("retireWidth");
  config.rob = core.number("rob");
  config.window_width = core.number("windowWidth");
  config.fetch_ahead = core.number("fetchAhead");
  config.drain_interval = core.number("drainInterval");
  config.load_queue = core.number("loadQueue");
  config.store_queue = core.number("storeQueue");
  config.registers = core.number("registers");
  config.front_end_depth = core.number("frontEndDepth");
  config.schedule_latency = core.number("scheduleLatency");
  config.execute_latency = core.number("executeLatency");
  config.load_overhead = core.number("loadOverhead");
  config.store_overhead = core.number("storeOverhead");
  config.mispredict_penalty = core.number("mispredictPenalty");
  config.predictor = core.choice<PredictorKind>("branchPredictor", {"bimodal", "gshare", "perfect"});
  config.target_misses = core.flag("targetMisses");
  config.stack_engine = core.flag("stackEngine");
  return config;
}

TranslationConfig translation_config(const Fields& translation) {
  return {translation.choice<Pages>("pages", {"random", "sequential", "identity", "crc2"}),
          translation.number("seed"),
          translation.choice<Walks>("walks", {"cached", "fixed", "none"}),
          translation.number("walkLatency"),
          translation.number("faultLatency"),
          table_config(translation["itlb"]),
          table_config(translation["dtlb"]),
          table_config(translation["stlb"])};
}

CachesConfig caches_config(const Fields& machine) {
  return {table_config(machine["l1i"]),
          table_config(machine["l1d"]),
          table_config(machine["l2"]),
          machine.choice<Inclusion>("inclusion", {"non-inclusive", "exclusive-llc", "exclusive"}),
          machine.flag("lruPromotesWritebacks"),
          machine.flag("lruPromotesStores"),
          machine.flag("prefetchesCarryPc")};
}

Filter::AnyCore make_core(const Fields& settings, Guide* guide) {
  if (settings.has("champsim")) {
    return std::make_unique<champsim::Core>(champsim::rules_of(exact::read_machine(settings["champsim"])), guide);
  }
  const Fields machine = settings["general"];
  return std::make_unique<Core>(pipeline_config(machine["core"]), caches_config(machine),
                                translation_config(machine["translation"]), guide ? guide->prefetches() : nullptr);
}

Napi::Object describe(Napi::Env env, const Filter::Step& step) {
  const size_t bytes = step.records.size() * sizeof(StreamRecord);
  auto records = Napi::ArrayBuffer::New(env, bytes);
  if (bytes > 0) std::memcpy(records.Data(), step.records.data(), bytes);
  auto result = Napi::Object::New(env);
  result.Set("records", records);
  result.Set("done", step.done);
  result.Set("instructions", static_cast<double>(step.instructions));
  result.Set("traceLength", step.trace_length ? Napi::Value::From(env, double(*step.trace_length)) : env.Null());
  result.Set("progress", step.progress);
  return result;
}

class StepWorker : public Napi::AsyncWorker {
 public:
  StepWorker(Napi::Env env, std::shared_ptr<Filter> filter)
      : Napi::AsyncWorker(env), filter_(std::move(filter)), deferred_(env) {}

  Napi::Promise promise() const { return deferred_.Promise(); }

 private:
  void Execute() override { step_ = filter_->step(); }
  void OnError(const Napi::Error& error) override { deferred_.Reject(error.Value()); }
  void OnOK() override { deferred_.Resolve(describe(Env(), step_)); }

  std::shared_ptr<Filter> filter_;
  Napi::Promise::Deferred deferred_;
  Filter::Step step_;
};

class FilterHandle : public Napi::ObjectWrap<FilterHandle> {
 public:
  explicit FilterHandle(const Napi::CallbackInfo& info)
      : ObjectWrap(info),
        exchange_(Napi::Persistent(Napi::ArrayBuffer::New(info.Env(), sizeof(champsim_bridge::PrefetchExchange)))),
        notices_(*static_cast<champsim_bridge::PrefetchExchange*>(exchange_.Value().Data()), [this] { notify(); }) {
    info.This().As<Napi::Object>().Set("notices", exchange_.Value());
    const std::string path = info[0].ToString();
    const Fields settings(info[1]);
    filter_ = exact::with_error_codes(info.Env(), [&] {
      std::unique_ptr<Guide> guide = settings.has("guide") ? make_guide(settings["guide"], path) : nullptr;
      Filter::AnyCore core = make_core(settings, guide.get());
      return std::make_shared<Filter>(path, std::move(core), std::move(guide), info[2].ToNumber().Int64Value(),
                                      info[3].ToNumber().Int64Value());
    });
  }

  static void define(Napi::Env env, Napi::Object exports) {
    exports.Set("Filter", DefineClass(env, "Filter",
                                      {InstanceMethod<&FilterHandle::step>("step"),
                                       InstanceMethod<&FilterHandle::step_here>("stepHere"),
                                       InstanceMethod<&FilterHandle::close>("close")}));
  }

 private:
  std::unique_ptr<Guide> make_guide(const Fields& settings, const std::string& path) {
    const exact::Machine machine = exact::read_machine(settings["machine"]);
    auto guide = std::make_unique<Guide>(machine, path, settings.integer("warmup"),
                                         settings.choice<Guide::Scope>("scope", {"pages", "l1", "all"}));
    exact::Simulation& simulation = guide->simulation();
    for (const uint32_t index :
         settings.list("prefetched", [](Napi::Value each) { return each.ToNumber().Uint32Value(); })) {
      exact::Cache& cache = simulation.caches().at(index);
      cache.set_prefetcher(std::make_unique<exact::PrefetcherLink>(notices_, cache, machine, simulation));
    }
    return guide;
  }

  const std::shared_ptr<Filter>& filter() const {
    if (!filter_) throw std::logic_error("The filter is closed");
    return filter_;
  }

  /// It may be called for every load, so it asks for no result, and so needs no scope for handles.
  void notify() {
    if (napi_call_function(notify_.Env(), notify_, notify_, 0, nullptr, nullptr) != napi_ok)
      throw Napi::Error::New(notify_.Env());
  }

  Napi::Value step_here(const Napi::CallbackInfo& info) {
    notify_ = info[0].As<Napi::Function>();
    return describe(info.Env(), exact::with_error_codes(info.Env(), [&] { return filter()->step(); }));
  }

  Napi::Value step(const Napi::CallbackInfo& info) {
    auto* worker = new StepWorker(info.Env(), filter());  // it deletes itself
    worker->Queue();
    return worker->promise();
  }

  void close(const Napi::CallbackInfo&) { filter_.reset(); }

  Napi::Reference<Napi::ArrayBuffer> exchange_;
  champsim_bridge::NoticeQueue notices_;
  Napi::Function notify_;
  std::shared_ptr<Filter> filter_;
};

const AddonPart part("hierarchy", FilterHandle::define);

}  // namespace
}  // namespace champsim_ts::hierarchy
