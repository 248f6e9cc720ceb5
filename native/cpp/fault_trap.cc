#include "cpp/fault_trap.h"

#include <execinfo.h>
#include <signal.h>

#include <algorithm>
#include <memory>
#include <mutex>

namespace champsim_ts::cpp {
namespace {

constexpr int kFaults[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGABRT};
/// The handler's own frame, and the kernel's return path.
constexpr int kHandlerFrames = 2;

struct sigaction earlier_actions[NSIG];
thread_local FaultTrap* armed_trap = nullptr;

}  // namespace

FaultTrap::Armed::Armed(FaultTrap* trap) { armed_trap = trap; }
FaultTrap::Armed::~Armed() { armed_trap = nullptr; }

FaultTrap& FaultTrap::of_this_thread() {
  // On the heap: every thread of the process would otherwise carry the handler's stack.
  struct Owner {
    FaultTrap* trap = new FaultTrap;
    ~Owner() { delete trap; }
  };
  thread_local Owner owner;
  return *owner.trap;
}

FaultTrap::FaultTrap() {
  const stack_t stack{handler_stack_.data(), 0, handler_stack_.size()};
  sigaltstack(&stack, nullptr);
  // The first call loads the unwinder, which a handler must not do.
  backtrace(frames.data(), 1);

  static std::once_flag installed;
  std::call_once(installed, [] {
    struct sigaction action {};
    action.sa_handler = on_signal;
    action.sa_flags = SA_ONSTACK | SA_NODEFER;
    for (const int fault : kFaults) sigaction(fault, &action, &earlier_actions[fault]);
  });
}

FaultTrap::~FaultTrap() {
  const stack_t none{nullptr, SS_DISABLE, 0};
  sigaltstack(&none, nullptr);
}

void FaultTrap::on_signal(int signal) {
  FaultTrap* trap = armed_trap;
  if (!trap) {
    // Not the policy's. A fault recurs when this returns, and so does abort's signal.
    sigaction(signal, &earlier_actions[signal], nullptr);
    return;
  }
  armed_trap = nullptr;
  void* frames[kHandlerFrames + std::tuple_size_v<decltype(trap->frames)>];
  trap->signal = signal;
  trap->frame_count = std::max(0, backtrace(frames, std::size(frames)) - kHandlerFrames);
  // A return address lies just after its call.
  for (int depth = 0; depth < trap->frame_count; ++depth)
    trap->frames[depth] = static_cast<char*>(frames[kHandlerFrames + depth]) - (depth > 0);
  siglongjmp(trap->landing_, 1);
}

}  // namespace champsim_ts::cpp
