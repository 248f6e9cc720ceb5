// The "traces" part of the addon. Its types are in src/platform/addon/traces.ts.
#include "addon.h"
#include "traces/byte_reader.h"
#include "traces/byte_writer.h"
#include "traces/census.h"
#include "traces/layout.h"
#include "traces/trace_reader.h"

namespace champsim_ts::traces {
namespace {

using Call = const Napi::CallbackInfo&;

/// Holds a reader or writer until `close`, so that its file and thread need not wait for the garbage collector.
template <class Wrapper, class Held>
class Closable : public Napi::ObjectWrap<Wrapper> {
 public:
  template <class... Arguments>
  explicit Closable(Call call, Arguments&&... arguments)
      : Napi::ObjectWrap<Wrapper>(call), held_(std::make_unique<Held>(arguments...)) {}

  void close(Call) { held_.reset(); }

 protected:
  Held& held() {
    if (!held_) throw std::logic_error("The file was closed.");
    return *held_;
  }

 private:
  std::unique_ptr<Held> held_;
};

std::string text(Napi::Value value) { return value.As<Napi::String>(); }
uint64_t whole_number(Napi::Value value) { return value.As<Napi::Number>().Int64Value(); }
Napi::Value number(Call call, double value) { return Napi::Number::New(call.Env(), value); }

struct Bytes : Closable<Bytes, ByteReader> {
  explicit Bytes(Call call) : Closable(call, text(call[0])) {}

  Napi::Value compression(Call call) { return Napi::String::New(call.Env(), held().codec().name); }
  void examine(Call) { held().codec().examine(held().file(), 1); }

  Napi::Value read(Call call) {
    auto buffer = call[0].As<Napi::Uint8Array>();
    return number(call, held().read(buffer.Data(), buffer.ByteLength()));
  }
};

struct Records : Closable<Records, TraceReader> {
  explicit Records(Call call) : Closable(call, text(call[0])) {}

  Napi::Value layout(Call call) { return Napi::String::New(call.Env(), layout_name(held().layout())); }
  Napi::Value length(Call call) { return held().length() ? number(call, *held().length()) : call.Env().Null(); }
  Napi::Value progress(Call call) { return number(call, held().progress()); }
  Napi::Value skip(Call call) { return number(call, held().next_batch(whole_number(call[0])).count); }

  Napi::Value read(Call call) {
    const auto batch = held().next_batch(whole_number(call[0]));
    if (batch.count == 0) return Napi::Buffer<uint8_t>::New(call.Env(), 0);
    if (batch.standard) return copy(call, batch.standard, batch.count);
    if (call[1].ToBoolean()) return copy(call, batch.cloudsuite, batch.count);
    std::vector<StandardRecord> narrowed(batch.count);
    for (size_t i = 0; i < batch.count; ++i) narrowed[i] = to_standard(batch.cloudsuite[i]);
    return copy(call, narrowed.data(), narrowed.size());
  }

  Napi::Value count(Call call) {
    return number(call, held().read_batch([&](const auto& record) { census_.count(record); }));
  }

  Napi::Value census(Call call) {
    auto result = Napi::Object::New(call.Env());
    const auto set = [&](const char* name, uint64_t value) { result.Set(name, number(call, value)); };
    const auto set_kind = [&](const char* name, BranchKind kind) { set(name, census_.kinds[static_cast<int>(kind)]); };
    set("loads", census_.loads);
    set("stores", census_.stores);
    set("taken", census_.taken);
    set("codeLines", census_.code.lines());
    set("dataLines", census_.data.lines());
    set("dataPages", census_.data.pages());
    set_kind("conditional", BranchKind::kConditional);
    set_kind("directJump", BranchKind::kDirectJump);
    set_kind("indirectJump", BranchKind::kIndirectJump);
    set_kind("directCall", BranchKind::kDirectCall);
    set_kind("indirectCall", BranchKind::kIndirectCall);
    set_kind("return", BranchKind::kReturn);
    set_kind("other", BranchKind::kOther);
    return result;
  }

 private:
  template <class Record>
  static Napi::Value copy(Call call, const Record* records, size_t count) {
    return Napi::Buffer<uint8_t>::Copy(call.Env(), reinterpret_cast<const uint8_t*>(records), count * sizeof(Record));
  }

  Census census_;
};

struct Writer : Closable<Writer, ByteWriter> {
  explicit Writer(Call call) : Closable(call, call[0].As<Napi::Number>().Int32Value(), codec_named(text(call[1]))) {}

  void expect(Call call) { held().expect(call[0].As<Napi::Number>().Int64Value()); }
  void write(Call call) {
    auto bytes = call[0].As<Napi::Uint8Array>();
    held().write(bytes.Data(), bytes.ByteLength());
  }
  void finish(Call) { held().finish(); }
};

Napi::Value supports(Call call) { return Napi::Boolean::New(call.Env(), codec_named(text(call[0])).decoder); }

const AddonPart part("traces", [](Napi::Env env, Napi::Object exports) {
  exports.Set("supports", Napi::Function::New(env, supports));
  exports.Set("Bytes", Bytes::DefineClass(env, "Bytes",
                                          {
                                              Bytes::InstanceMethod("compression", &Bytes::compression),
                                              Bytes::InstanceMethod("examine", &Bytes::examine),
                                              Bytes::InstanceMethod("read", &Bytes::read),
                                              Bytes::InstanceMethod("close", &Bytes::close),
                                          }));
  exports.Set("Records", Records::DefineClass(env, "Records",
                                              {
                                                  Records::InstanceMethod("layout", &Records::layout),
                                                  Records::InstanceMethod("length", &Records::length),
                                                  Records::InstanceMethod("progress", &Records::progress),
                                                  Records::InstanceMethod("skip", &Records::skip),
                                                  Records::InstanceMethod("read", &Records::read),
                                                  Records::InstanceMethod("count", &Records::count),
                                                  Records::InstanceMethod("census", &Records::census),
                                                  Records::InstanceMethod("close", &Records::close),
                                              }));
  exports.Set("Writer", Writer::DefineClass(env, "Writer",
                                            {
                                                Writer::InstanceMethod("expect", &Writer::expect),
                                                Writer::InstanceMethod("write", &Writer::write),
                                                Writer::InstanceMethod("finish", &Writer::finish),
                                                Writer::InstanceMethod("close", &Writer::close),
                                            }));
});

}  // namespace
}  // namespace champsim_ts::traces
