// SPDX-License-Identifier: GPL-2.0-or-later
#include "libvex_guest_amd64.h"
#include "recorder.h"

// ChampSim gives a meaning only to SP, FLAGS and IP. The general registers have the numbers of its own tracer.
enum {
  RDI = 3,
  RSI,
  RBP,
  SP,
  RBX,
  RDX,
  RCX,
  RAX,
  R8,
  FLAGS = 25,
  IP,
  X87 = 30,
  UNWRITTEN,
  XMM0,
  REGISTERS = XMM0 + 16
};

typedef ULong Registers;  // one bit each
#define BIT(name) (1ULL << (name))
#define AT(field) ((Int)offsetof(VexGuestAMD64State, guest_##field))

typedef struct {
  Registers read, written;
  UInt bytes_written[REGISTERS];  // one bit each
} Uses;

/// The register that holds this byte of the guest's state, or 0, and the byte's place in it.
static Int register_at(Int offset, Int* place) {
  static const UChar in_encoding_order[] = {RAX, RCX, RDX, RBX, SP, RBP, RSI, RDI};
  *place = 0;
  if (offset >= AT(RAX) && offset < AT(CC_OP)) {
    const Int index = (offset - AT(RAX)) / 8;
    *place = (offset - AT(RAX)) % 8;
    return index < 8 ? in_encoding_order[index] : R8 + index - 8;
  }
  if (offset >= AT(YMM0) && offset < AT(YMM16)) {
    *place = (offset - AT(YMM0)) % 32;
    return XMM0 + (offset - AT(YMM0)) / 32;
  }
  if (offset >= AT(CC_OP) && offset < AT(DFLAG)) return FLAGS;
  return offset >= AT(FPREG) && offset < AT(FPTAG) ? X87 : 0;
}

static void use(Uses* uses, IREffect effect, Int offset, Int size) {
  for (Int byte = offset; byte < offset + size; byte++) {
    Int place;
    const Int name = register_at(byte, &place);
    if (name == 0) continue;
    if (effect != Ifx_Write) uses->read |= BIT(name);
    if (effect != Ifx_Read) uses->bytes_written[name] |= 1u << place;
  }
}

static void use_in_statement(Uses* uses, const IRSB* block, const IRStmt* statement) {
  if (statement->tag == Ist_WrTmp) {
    const IRExpr* value = statement->Ist.WrTmp.data;
    if (value->tag == Iex_Get) use(uses, Ifx_Read, value->Iex.Get.offset, sizeofIRType(value->Iex.Get.ty));
    if (value->tag == Iex_GetI) use(uses, Ifx_Read, value->Iex.GetI.descr->base, 1);
  } else if (statement->tag == Ist_Put) {
    const IRType type = typeOfIRExpr(block->tyenv, statement->Ist.Put.data);
    use(uses, Ifx_Write, statement->Ist.Put.offset, sizeofIRType(type));
  } else if (statement->tag == Ist_PutI) {
    use(uses, Ifx_Write, statement->Ist.PutI.details->descr->base, 1);
  } else if (statement->tag == Ist_Dirty) {
    const IRDirty* call = statement->Ist.Dirty.details;
    for (Int i = 0; i < call->nFxState; i++)
      use(uses, call->fxState[i].fx, call->fxState[i].offset, call->fxState[i].size);
  }
}

static Uses uses_of(const IRSB* block) {
  Uses uses = {0};
  for (Int i = 0; i < block->stmts_used; i++) use_in_statement(&uses, block, block->stmts[i]);
  for (Int name = 0; name < REGISTERS; name++) {
    // Clearing only the upper half of a vector register, as vzeroupper does, delays nothing.
    const UInt whole = name >= XMM0 ? 0xffff : name < FLAGS ? 0xff : 1;
    const UInt written = uses.bytes_written[name] & whole;
    if (written != 0) uses.written |= BIT(name);
    // A write to part of a register merges with the rest, and so waits for it.
    if (written != 0 && written != whole) uses.read |= BIT(name);
  }
  if (block->jumpkind == Ijk_Sys_syscall) {
    uses.read |= BIT(RAX);
    uses.written |= BIT(RAX);
  }
  return uses;
}

static Bool is_prefix(UChar byte) {
  return (byte & 0xf0) == 0x40 || (byte & 0xfc) == 0x64 || (byte & 0xe7) == 0x26 || byte == 0xf0 || (byte | 1) == 0xf3;
}

/// The operation that a ModRM byte selects within a group of opcodes.
static Int extension(UChar modrm) { return modrm >> 3 & 7; }

/// A record has no field for the kind of a branch: ChampSim infers it from exactly these registers.
static void mark_branch(const UChar* opcode, Uses* uses, Instruction* instruction) {
  const Registers operands = uses->read & ~(BIT(SP) | BIT(FLAGS));
  // A target read from a fixed address needs some register all the same, or the branch would pass for a direct one.
  const Registers target = operands ? operands : BIT(UNWRITTEN);
  const Int group = opcode[0] == 0xff ? extension(opcode[1]) : 0;

  if ((opcode[0] & 0xf0) == 0x70 || (opcode[0] == 0x0f && (opcode[1] & 0xf0) == 0x80) || (opcode[0] & 0xfc) == 0xe0) {
    instruction->is_conditional = True;  // jcc, loop, jrcxz
    uses->read |= BIT(IP);
  } else if (opcode[0] == 0xe9 || opcode[0] == 0xeb) {
    uses->read = 0;  // jmp
  } else if (group == 4 || group == 5) {
    uses->read = target;  // indirect jmp
  } else if (opcode[0] == 0xe8) {
    uses->read = BIT(IP) | BIT(SP);  // call
  } else if (group == 2 || group == 3) {
    uses->read = BIT(IP) | BIT(SP) | target;  // indirect call
  } else if (opcode[0] == 0xc2 || opcode[0] == 0xc3) {
    uses->read = BIT(SP);  // ret
  } else {
    return;
  }
  uses->written |= BIT(IP);
  instruction->operands.is_branch = 1;
  instruction->operands.taken = !instruction->is_conditional;
}

/// Takes out what Valgrind's translation does and a processor does not.
static void correct(const UChar* opcode, Uses* uses, Instruction* instruction) {
  const Bool is_inc_or_dec = (opcode[0] | 1) == 0xff && extension(opcode[1]) <= 1;
  const Bool is_fixed_rotate = ((opcode[0] | 1) == 0xc1 || (opcode[0] | 1) == 0xd1) && extension(opcode[1]) <= 1;
  const Bool is_bit_test_by_register = opcode[0] == 0x0f && (opcode[1] & 0xe7) == 0xa3;
  const Bool is_bit_test = is_bit_test_by_register || (opcode[0] == 0x0f && opcode[1] == 0xba);
  const Bool is_gather = opcode[0] == 0xc4 && (opcode[1] & 0x1f) == 2 && (opcode[3] & 0xfc) == 0x90;

  // It copies the flags that these leave alone, where a processor renames them apart.
  if (is_inc_or_dec || is_fixed_rotate || is_bit_test) uses->read &= ~BIT(FLAGS);
  // It tests a register's bit by way of the stack, and points a gather's unused lanes there.
  instruction->has_false_accesses = is_bit_test_by_register && opcode[2] >= 0xc0;
  if (instruction->has_false_accesses || is_gather) {
    uses->read &= ~BIT(SP);
    uses->written &= ~BIT(SP);
  }
  instruction->has_several_loads = is_gather || (opcode[0] | 1) == 0xa7;  // or cmps
}

/// Where a record has too few slots, the flags are left out first. No branch has more registers than slots.
static void fill_slots(UChar* slots, Int count, Registers names) {
  Int used = 0;
  for (Int name = 0; name < REGISTERS && used < count; name++) {
    if (name != FLAGS && (names & BIT(name))) slots[used++] = name;
  }
  if (used < count && (names & BIT(FLAGS))) slots[used] = FLAGS;
}

Instruction decode(const IRSB* block, const UChar* code) {
  while (is_prefix(*code)) code++;
  Instruction instruction = {0};
  Uses uses = uses_of(block);
  correct(code, &uses, &instruction);
  mark_branch(code, &uses, &instruction);
  fill_slots(instruction.operands.destinations, 2, uses.written);
  fill_slots(instruction.operands.sources, 4, uses.read);
  return instruction;
}
