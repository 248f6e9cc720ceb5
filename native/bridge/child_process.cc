#include "bridge/child_process.h"

#include <fcntl.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>

#include <algorithm>

namespace champsim_ts::bridge {
namespace {

constexpr off_t kMostOutputBytes = 16 << 20;
constexpr int kCannotRun = 127;

std::vector<char*> pointers_to(const std::vector<std::string>& strings) {
  std::vector<char*> pointers;
  for (const std::string& text : strings) pointers.push_back(const_cast<char*>(text.c_str()));
  pointers.push_back(nullptr);
  return pointers;
}

/// Runs between fork and exec, where only async-signal-safe calls are allowed.
[[noreturn]] void become(char** arguments, char** environment, const char* folder, int output, pid_t parent) {
  // In a group of its own, Ctrl-C reaches only Node, and one signal ends its decompressors too.
  setpgid(0, 0);
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != parent) _exit(kCannotRun);
  for (int number = 1; number < NSIG; ++number) signal(number, SIG_DFL);
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, nullptr);
  dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
  dup2(output, STDOUT_FILENO);
  dup2(output, STDERR_FILENO);
  if (chdir(folder) == 0) execve(arguments[0], arguments, environment);
  _exit(kCannotRun);
}

}  // namespace

ChildProcess::ChildProcess(const Command& command)
    : output_(checked(memfd_create("champsim-ts-output", MFD_CLOEXEC), "make a file for the simulator's output")) {
  auto arguments = pointers_to(command.arguments);
  auto environment = pointers_to(command.environment);
  const pid_t parent = getpid();
  pid_ = checked(fork(), "start the simulator");
  if (pid_ == 0) become(arguments.data(), environment.data(), command.folder.c_str(), output_.number(), parent);
  setpgid(pid_, pid_);
}

ChildProcess::~ChildProcess() {
  kill(-pid_, SIGKILL);
  while (waitpid(pid_, nullptr, 0) < 0 && errno == EINTR) {
  }
}

std::optional<ChildProcess::Ending> ChildProcess::ending() const {
  // It is not reaped yet, so that its number cannot go to another process before the destructor signals it.
  siginfo_t info{};
  checked(waitid(P_PID, pid_, &info, WEXITED | WNOHANG | WNOWAIT), "wait for the simulator");
  if (info.si_pid == 0) return std::nullopt;
  return info.si_code == CLD_EXITED ? Ending{info.si_status, 0} : Ending{0, info.si_status};
}

std::string ChildProcess::output() const {
  const off_t end = lseek(output_.number(), 0, SEEK_CUR);
  std::string text(std::clamp<off_t>(end, 0, kMostOutputBytes), '\0');
  const ssize_t size = pread(output_.number(), text.data(), text.size(), end - text.size());
  text.resize(std::max<ssize_t>(size, 0));
  return text;
}

}  // namespace champsim_ts::bridge
