// SPDX-License-Identifier: GPL-2.0-or-later
#include "pub_tool_basics.h"
#include "pub_tool_libcassert.h"
#include "pub_tool_libcfile.h"
#include "pub_tool_machine.h"
#include "pub_tool_threadstate.h"
#include "pub_tool_vki.h"
#include "recorder.h"

typedef struct {
  ULong ip;
  Operands operands;
  ULong stores[2];
  ULong loads[4];
} Record;

enum { BUFFERED_RECORDS = 4096 };

static Record buffer[BUFFERED_RECORDS];
static Int buffered;
/// Takes the accesses of the instructions that are not recorded.
static Record discarded;
static Record* current = &discarded;
/// Of the last record if it is a conditional branch: only the next instruction shows whether that was taken.
static ULong pending_fall_through;

void flush_records(void) {
  const HChar* next = (const HChar*)buffer;
  for (const HChar* end = (const HChar*)(buffer + buffered); next < end;) {
    const Int written = VG_(write)(state.descriptor, next, end - next);
    if (written > 0) {
      next += written;
    } else if (written != -VKI_EINTR) {
      VG_(exit)(1);  // the reader has gone
    }
  }
  buffered = 0;
}

void begin_instruction(ULong ip, ULong operands, ULong fall_through) {
  current = &discarded;
  if (!in_recorded_thread) return;
  if (state.skip_left > 0) {
    state.skip_left--;
    return;
  }

  if (pending_fall_through && buffered > 0) buffer[buffered - 1].operands.taken = ip != pending_fall_through;
  pending_fall_through = fall_through;
  if (buffered == BUFFERED_RECORDS || state.record_left == 0) flush_records();
  if (state.record_left == 0) {
    save_state();
    VG_(exit)(0);
  }
  state.record_left--;
  current = &buffer[buffered++];
  *current = (Record){.ip = ip, .operands.word = operands};
}

/// Valgrind splits some wide accesses into pieces. A record has one address for each operand: its first byte.
static void merge(ULong* slot, ULong address) {
  if (*slot == 0 || address < *slot) *slot = address;
}

void note_load(ULong address) { merge(current->loads, address); }

void note_store(ULong address) { merge(current->stores, address); }

void note_separate_load(ULong address) {
  if (address == VG_(get_SP)(VG_(get_running_tid)())) return;  // an unused lane of a gather
  for (Int slot = 0; slot < 4; slot++) {
    if (current->loads[slot] == 0) current->loads[slot] = address;
    if (current->loads[slot] == address) return;
  }
}
