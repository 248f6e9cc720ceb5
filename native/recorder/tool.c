// SPDX-License-Identifier: GPL-2.0-or-later
#include "pub_tool_basics.h"
#include "pub_tool_libcassert.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_libcfile.h"
#include "pub_tool_libcprint.h"
#include "pub_tool_libcproc.h"
#include "pub_tool_options.h"
#include "pub_tool_threadstate.h"
#include "pub_tool_vki.h"
#include "pub_tool_vkiscnums.h"
#include "recorder.h"

// Parts of Valgrind's core that its public headers leave out.
extern Int VG_(safe_fd)(Int descriptor);  // moves a descriptor out of the program's reach, to be closed on exec
extern Bool VG_(clo_trace_children);

State state;
Bool in_recorded_thread = True;

static const HChar* state_file;
static Bool is_forked_child;
static ThreadId recorded_thread = VG_INVALID_THREADID;
static ULong threads_created;
static ULong parked_skip;
static Int descriptor_for_exec = -1;

/// The skipping code counts down in any thread, so the others are given a count that never runs out.
static void switch_thread(ThreadId thread, ULong blocks_run) {
  if (in_recorded_thread) parked_skip = state.skip_left;
  in_recorded_thread = thread == recorded_thread;
  state.skip_left = in_recorded_thread ? parked_skip : ~0ULL;
}

static void note_thread(ThreadId parent, ThreadId child) {
  // Valgrind reuses the numbers of threads that have ended.
  if (child == recorded_thread) recorded_thread = VG_INVALID_THREADID;
  if (++threads_created == state.thread && !is_forked_child) recorded_thread = child;
  if (threads_created > state.threads) state.threads = threads_created;
}

static void write_state(State saved) {
  if (!in_recorded_thread) saved.skip_left = parked_skip;
  const Int file = VG_(fd_open)(state_file, VKI_O_WRONLY, 0);
  VG_(write)(file, &saved, sizeof saved);
  VG_(close)(file);
}

void save_state(void) { write_state(state); }

static void note_fork(ThreadId thread) { state.forks++; }

/// A child is not recorded, and leaves Valgrind altogether if it calls exec.
static void leave_child_alone(ThreadId thread) {
  if (!is_forked_child) VG_(close)(state.descriptor);
  is_forked_child = True;
  recorded_thread = VG_INVALID_THREADID;
  switch_thread(thread, 0);
  VG_(clo_trace_children) = False;
}

/// An exec starts the tool afresh, so it is left the counts and a descriptor that stays open.
static void before_system_call(ThreadId thread, UInt number, UWord* arguments, UInt count) {
  if (is_forked_child || (number != __NR_execve && number != __NR_execveat)) return;
  flush_records();
  State next = state;
  next.descriptor = descriptor_for_exec = sr_Res(VG_(dup)(state.descriptor));
  next.execs++;
  write_state(next);
}

static void after_system_call(ThreadId thread, UInt number, UWord* arguments, UInt count, SysRes result) {
  if (descriptor_for_exec < 0) return;
  VG_(close)(descriptor_for_exec);  // the exec failed
  descriptor_for_exec = -1;
}

static Bool read_option(const HChar* option) { return VG_STR_CLO(option, "--state", state_file); }

static void print_usage(void) { VG_(printf)("    --state=FILE    what to record, and where to\n"); }

static void start(void) {
  const Int file = state_file ? VG_(fd_open)(state_file, VKI_O_RDONLY, 0) : -1;
  if (file < 0 || VG_(read)(file, &state, sizeof state) != sizeof state) {
    VG_(fmsg)("This tool is run by \"champsim-ts trace record\".\n");
    VG_(exit)(1);
  }
  VG_(close)(file);
  state.descriptor = VG_(safe_fd)(state.descriptor);
  choose_first_mode();
}

static void finish(Int status) {
  if (is_forked_child) return;
  flush_records();
  save_state();
}

static void register_tool(void) {
  VG_(details_name)("champsim");
  VG_(details_version)(NULL);
  VG_(details_description)("a recorder of ChampSim traces");
  VG_(details_copyright_author)("Part of champsim-ts. GNU GPL, version 2 or later.");
  VG_(details_bug_reports_to)("the champsim-ts project");
  VG_(basic_tool_funcs)(start, instrument, finish);
  VG_(needs_command_line_options)(read_option, print_usage, print_usage);
  VG_(needs_syscall_wrapper)(before_system_call, after_system_call);
  VG_(track_start_client_code)(switch_thread);
  VG_(track_pre_thread_ll_create)(note_thread);
  VG_(atfork)(NULL, note_fork, leave_child_alone);
}

VG_DETERMINE_INTERFACE_VERSION(register_tool)
