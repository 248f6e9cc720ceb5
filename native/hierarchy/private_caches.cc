#include "hierarchy/private_caches.h"

namespace champsim_ts::hierarchy {
namespace {

bool is_demand(const Request& request) { return request.kind != Kind::kPrefetch; }

}  // namespace

PrivateCaches::PrivateCaches(const CachesConfig& config, RequestLog& log)
    : l1i_(config.l1i),
      l1d_(config.l1d),
      l2_(config.l2),
      inclusion_(config.inclusion),
      promotes_writebacks_(config.lru_promotes_writebacks),
      promotes_stores_(config.lru_promotes_stores),
      prefetches_carry_pc_(config.prefetches_carry_pc),
      log_(log) {}

Readiness PrivateCaches::access_in_full(Level& l1, Line* line, const Request& request, const Readiness& start) {
  const bool is_store = request.kind == Kind::kRfo;
  const Readiness looked_up = start.after(l1.latency);
  ++(is_store && line ? l1_flow_.writes : l1_flow_.reads);
  if (!line) return fill_l1(l1, request, looked_up);
  if (inclusion_ == Inclusion::kExclusive) {
    send({Kind::kPrefetchUse, request.address, request.pc, request.is_instruction, 1}, {});
  }
  line->prefetched = false;
  line->dirty |= is_store;
  line->uses = 1;
  return hit(*line, looked_up);
}

Readiness PrivateCaches::fill_l1(Level& l1, const Request& request, const Readiness& missed) {
  const bool cut_below_l1 = inclusion_ == Inclusion::kExclusive;
  const Readiness ready = cut_below_l1 ? send(request, missed) : read_l2(request, missed);
  ++l1_flow_.writes;
  const bool demanded = is_demand(request);
  const uint64_t arriving = request.address >> kLineBits;
  const Line line{ready, request.kind == Kind::kRfo, !demanded, demanded};
  // As in the FILM paper's table I.
  const auto [block, victim] = cut_below_l1 ? l1.lines.insert_by_rrip(arriving, line) : l1.lines.insert(arriving, line);
  if (block == l1.lines.kNoKey) return ready;
  if (cut_below_l1) {
    send_victim(block, victim, request.is_instruction);
  } else if (victim.dirty) {
    write_l2(block);
  }
  return ready;
}

Readiness PrivateCaches::read_l2(const Request& request, const Readiness& start) {
  ++l2_flow_.reads;
  const Readiness looked_up = start.after(l2_.latency);
  Line* line = l2_.lines.find(request.address >> kLineBits);
  if (!line) return fill_l2(request, looked_up);
  line->uses += is_demand(request) && line->uses < kMostUses;
  return hit(*line, looked_up);
}

Readiness PrivateCaches::fill_l2(const Request& request, const Readiness& missed) {
  Readiness asked = missed;
  if (const Readiness* coming = in_llc_.find(request.address >> kLineBits)) asked.wait_for(*coming);
  const Readiness ready = send(request, asked);
  install_in_l2(request.address >> kLineBits, {ready, false, false, is_demand(request)});
  return ready;
}

void PrivateCaches::write_l2(uint64_t block) {
  if (Line* line = l2_.lines.find(block, promotes_writebacks_)) {
    ++l2_flow_.writes;
    line->dirty = true;
    return;
  }
  if (inclusion_ == Inclusion::kExclusiveLlc) send({Kind::kL2Allocation, block << kLineBits, 0}, {});
  install_in_l2(block, {{}, true, false, 1});
}

void PrivateCaches::install_in_l2(uint64_t block, const Line& line) {
  ++l2_flow_.writes;
  const auto [evicted, victim] = l2_.lines.insert(block, line);
  if (evicted != l2_.lines.kNoKey && (victim.dirty || inclusion_ == Inclusion::kExclusiveLlc)) {
    send_victim(evicted, victim, false);
  }
}

void PrivateCaches::issue(const RecordedPrefetch& prefetch, uint64_t address, const Readiness& start) {
  using Effect = RecordedPrefetch::Effect;
  const uint64_t block = address >> kLineBits;
  const bool is_l2 = prefetch.site == Site::kL2, is_instruction = prefetch.site == Site::kL1i;
  Level& level = is_l2 ? l2_ : is_instruction ? l1i_ : l1d_;
  ++(is_l2 ? l2_flow_ : l1_flow_).reads;
  const bool promotes = inclusion_ != Inclusion::kExclusive;  // to RRIP, a prefetch is no use
  if (level.lines.find(block, promotes) || prefetch.effect == Effect::kHit) return;
  // Below an exclusive cut, a line that no private cache keeps would be lost.
  const bool must_fill = inclusion_ == Inclusion::kExclusive || (is_l2 && inclusion_ == Inclusion::kExclusiveLlc);
  const bool fills_below = prefetch.effect == Effect::kFillBelow && !must_fill;
  Request request{prefetch.kind, block << kLineBits, prefetch.demand_pc, is_instruction, 0, fills_below};
  if (!is_demand(request)) {
    request.pc = prefetches_carry_pc_ ? prefetch.pc : 0;
    request.prefetcher = is_l2 ? 2 : 1;
  }
  // The tags are checked first for the access that causes it.
  const Readiness missed = start.after(is_l2 ? l1d_.latency + 2 * l2_.latency : 2 * level.latency);
  const Lineage triggers_own = overshadowed;
  if (!fills_below) {
    is_l2 ? fill_l2(request, missed) : fill_l1(level, request, missed);
  } else if (!is_l2) {
    read_l2(request, missed);
  } else if (const Readiness ready = send(request, missed); !in_llc_.find(block)) {
    in_llc_.insert(block, ready);
  }
  overshadowed = triggers_own;
}

void PrivateCaches::tick(uint16_t warm_up_cycles) {
  const auto packed = [](const Flow& flow) { return uint64_t{flow.writes} << 32 | flow.reads; };
  StreamRecord record{};
  record.kind = static_cast<uint8_t>(Kind::kTick);
  record.chain = warm_up_cycles;
  record.pc = packed(std::exchange(l1_flow_, {}));
  record.address = packed(std::exchange(l2_flow_, {}));
  log_.add(record, {});
}

Readiness PrivateCaches::send(const Request& request, const Readiness& answer) {
  StreamRecord record{};
  record.pc = request.pc;
  record.address = request.address;
  record.kind = static_cast<uint8_t>(request.kind);
  record.is_instruction = request.is_instruction;
  record.prefetcher = request.prefetcher;
  record.dirty = request.fills_below;
  return log_.add(record, answer);
}

void PrivateCaches::send_victim(uint64_t block, const Line& line, bool is_instruction) {
  StreamRecord record{};
  record.address = block << kLineBits;
  record.kind = static_cast<uint8_t>(Kind::kWriteback);
  record.is_instruction = is_instruction;
  record.dirty = line.dirty;
  record.uses = line.uses;
  log_.add(record, {});
}

}  // namespace champsim_ts::hierarchy
