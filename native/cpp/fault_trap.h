#pragma once

#include <setjmp.h>

#include <array>

namespace champsim_ts::cpp {

/// Turns a crash in foreign code into a return, so that it can be blamed on that code. The process may be damaged
/// afterwards: report the fault and end it.
class FaultTrap {
 public:
  static FaultTrap& of_this_thread();

  /// Whether `work` returned. If not, the fields below say why.
  template <class Work>
  bool run(Work work) {
    if (sigsetjmp(landing_, 0) != 0) return false;
    const Armed armed(this);
    work();
    return true;
  }

  int signal = 0;
  /// Innermost first, each within the instruction that was running.
  std::array<void*, 48> frames{};
  int frame_count = 0;

 private:
  struct Armed {
    explicit Armed(FaultTrap* trap);
    ~Armed();
  };

  FaultTrap();
  ~FaultTrap();
  static void on_signal(int signal);

  sigjmp_buf landing_;
  /// A stack overflow leaves no room for the handler.
  std::array<char, 64 << 10> handler_stack_;
};

}  // namespace champsim_ts::cpp
