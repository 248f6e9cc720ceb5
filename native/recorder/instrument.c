// SPDX-License-Identifier: GPL-2.0-or-later
//
// Two modes. Skipping translates whole blocks and only counts. Recording translates one instruction at a time,
// because within a block Valgrind's optimiser removes the register reads and writes that show the dependences.
#include "libvex_guest_amd64.h"
#include "pub_tool_basics.h"
#include "pub_tool_machine.h"
#include "pub_tool_options.h"
#include "pub_tool_threadstate.h"
#include "recorder.h"

/// The translator's own copy of its settings. Valgrind has no call to change them once it runs.
extern VexControl vex_control;

static Bool recording;

void choose_first_mode(void) {
  // Both would repeat or merge instructions, and spoil the count.
  VG_(clo_vex_control).guest_chase = False;
  VG_(clo_vex_control).iropt_unroll_thresh = 0;
  recording = state.skip_left == 0;
  if (recording) VG_(clo_vex_control).guest_max_insns = 1;
}

/// The block that calls this then leaves with a request to drop the translations in this range: all of them.
static void start_recording(void) {
  recording = True;
  vex_control.guest_max_insns = 1;
  const ULong range[] = {0x1000, ~0xfffULL};
  VG_(set_shadow_regs_area)
  (VG_(get_running_tid)(), 0, offsetof(VexGuestAMD64State, guest_CMSTART), sizeof range, (const UChar*)range);
}

static IRExpr* constant(ULong value) { return IRExpr_Const(IRConst_U64(value)); }

static IRExpr* assign(IRSB* out, IRType type, IRExpr* value) {
  const IRTemp temporary = newIRTemp(out->tyenv, type);
  addStmtToIRSB(out, IRStmt_WrTmp(temporary, value));
  return IRExpr_RdTmp(temporary);
}

static void call(IRSB* out, void* function, IRExpr** arguments, IRExpr* guard) {
  IRDirty* details = unsafeIRDirty_0_N(0, "recorder", VG_(fnptr_to_fnentry)(function), arguments);
  if (guard) details->guard = guard;
  addStmtToIRSB(out, IRStmt_Dirty(details));
}

static IRExpr* load_skip_left(IRSB* out) {
  return assign(out, Ity_I64, IRExpr_Load(Iend_LE, Ity_I64, constant((Addr)&state.skip_left)));
}

static void count_skipped(IRSB* out, ULong instructions) {
  if (instructions == 0) return;
  IRExpr* left = assign(out, Ity_I64, IRExpr_Binop(Iop_Sub64, load_skip_left(out), constant(instructions)));
  addStmtToIRSB(out, IRStmt_Store(Iend_LE, constant((Addr)&state.skip_left), left));
}

/// A block that would run past the end of the skip does not start: the recording mode skips the last few exactly.
static void add_skipping(IRSB* out, const IRSB* in, Int first, Addr start, Int ip_offset) {
  ULong length = 0;
  for (Int i = first; i < in->stmts_used; i++) length += in->stmts[i]->tag == Ist_IMark;
  IRExpr* overshoots = assign(out, Ity_I1, IRExpr_Binop(Iop_CmpLT64U, load_skip_left(out), constant(length)));
  call(out, start_recording, mkIRExprVec_0(), overshoots);
  addStmtToIRSB(out, IRStmt_Exit(overshoots, Ijk_InvalICache, IRConst_U64(start), ip_offset));

  ULong uncounted = 0;
  for (Int i = first; i < in->stmts_used; i++) {
    uncounted += in->stmts[i]->tag == Ist_IMark;
    if (in->stmts[i]->tag == Ist_Exit) {
      count_skipped(out, uncounted);
      uncounted = 0;
    }
    addStmtToIRSB(out, in->stmts[i]);
  }
  count_skipped(out, uncounted);
}

static void add_accesses(IRSB* out, const IRStmt* statement, void* load) {
  if (statement->tag == Ist_WrTmp && statement->Ist.WrTmp.data->tag == Iex_Load) {
    call(out, load, mkIRExprVec_1(statement->Ist.WrTmp.data->Iex.Load.addr), NULL);
  } else if (statement->tag == Ist_Store) {
    call(out, note_store, mkIRExprVec_1(statement->Ist.Store.addr), NULL);
  } else if (statement->tag == Ist_LoadG) {
    call(out, load, mkIRExprVec_1(statement->Ist.LoadG.details->addr), statement->Ist.LoadG.details->guard);
  } else if (statement->tag == Ist_StoreG) {
    call(out, note_store, mkIRExprVec_1(statement->Ist.StoreG.details->addr), statement->Ist.StoreG.details->guard);
  } else if (statement->tag == Ist_CAS) {
    call(out, load, mkIRExprVec_1(statement->Ist.CAS.details->addr), NULL);
    call(out, note_store, mkIRExprVec_1(statement->Ist.CAS.details->addr), NULL);
  } else if (statement->tag == Ist_Dirty && statement->Ist.Dirty.details->mFx != Ifx_None) {
    const IRDirty* details = statement->Ist.Dirty.details;
    if (details->mFx != Ifx_Write) call(out, load, mkIRExprVec_1(details->mAddr), details->guard);
    if (details->mFx != Ifx_Read) call(out, note_store, mkIRExprVec_1(details->mAddr), details->guard);
  }
}

static void add_recording(IRSB* out, const IRSB* in, Int first) {
  const Addr ip = in->stmts[first]->Ist.IMark.addr;
  const UInt length = in->stmts[first]->Ist.IMark.len;
  // An instruction that Valgrind cannot decode has no length.
  const Instruction instruction = length > 0 ? decode(in, (const UChar*)ip) : (Instruction){0};
  IRExpr* fall_through = constant(instruction.is_conditional ? ip + length : 0);

  addStmtToIRSB(out, in->stmts[first]);
  call(out, begin_instruction, mkIRExprVec_3(constant(ip), constant(instruction.operands.word), fall_through), NULL);
  for (Int i = first + 1; i < in->stmts_used; i++) {
    if (!instruction.has_false_accesses) {
      add_accesses(out, in->stmts[i], instruction.has_several_loads ? note_separate_load : note_load);
    }
    addStmtToIRSB(out, in->stmts[i]);
  }
}

IRSB* instrument(VgCallbackClosure* closure, IRSB* in, const VexGuestLayout* layout, const VexGuestExtents* extents,
                 const VexArchInfo* host, IRType guest_word, IRType host_word) {
  IRSB* out = deepCopyIRSBExceptStmts(in);
  // What precedes the first instruction is Valgrind's own.
  Int first = 0;
  while (first < in->stmts_used && in->stmts[first]->tag != Ist_IMark) addStmtToIRSB(out, in->stmts[first++]);
  if (first == in->stmts_used) return out;

  if (recording) {
    add_recording(out, in, first);
  } else {
    add_skipping(out, in, first, closure->nraddr, layout->offset_IP);
  }
  return out;
}
