#include "hierarchy/private_caches.h"

namespace champsim_ts::hierarchy {
namespace {

bool is_demand(const Request& request) { return request.kind != Kind::kPrefetch; }

}  // namespace

PrivateCaches::Level::Level(const CacheConfig& config, uint8_t number, bool is_scouted)
    : lines(config.sets, config.ways),
      latency(config.latency),
      number(number),
      prefetcher(is_scouted ? nullptr : make_prefetcher(config.prefetcher)) {}

PrivateCaches::PrivateCaches(const CoreConfig& config, RequestLog& log)
    : l1i_(config.l1i, 1, false),
      l1d_(config.l1d, 1, config.scout.has_value()),
      l2_(config.l2, 2, config.scout.has_value()),
      inclusion_(config.inclusion),
      promotes_writebacks_(config.lru_promotes_writebacks),
      promotes_stores_(config.lru_promotes_stores),
      prefetches_carry_pc_(config.prefetches_carry_pc),
      log_(log) {
  if (config.scout) in_llc_.emplace(64, 4);
}

Readiness PrivateCaches::access_in_full(Level& l1, Line* line, const Request& request, const Readiness& start) {
  const bool is_store = request.kind == Kind::kRfo;
  const bool would_miss = !line || line->prefetched;
  const Readiness looked_up = start.after(l1.latency);
  ++(is_store && line ? l1_flow.writes : l1_flow.reads);
  Readiness ready;
  if (line) {
    if (line->prefetched && inclusion_ == Inclusion::kExclusive) {
      send({Kind::kPrefetchUse, request.address, request.pc, request.is_instruction, 1}, {});
    }
    // Out of order, a load may miss before the earlier one whose prefetch would have covered it.
    const bool overtakes = line->prefetched && looked_up.time + l1.latency + l2_.latency <= line->ready.time;
    if (overtakes && l1.prefetcher && request.kind == Kind::kLoad && inclusion_ == Inclusion::kNonInclusive) {
      log_.overtake(line->ready.lineage, request.address, request.pc);
    }
    line->prefetched = false;
    line->dirty |= is_store;
    line->uses = 1;
    ready = hit(*line, looked_up);
  } else {
    ready = fill_l1(l1, request, looked_up);
  }
  if (l1.prefetcher && request.kind == Kind::kLoad) prefetch(l1, request, would_miss, looked_up);
  return ready;
}

Readiness PrivateCaches::fill_l1(Level& l1, const Request& request, const Readiness& missed) {
  const bool cut_below_l1 = inclusion_ == Inclusion::kExclusive;
  const Readiness ready = cut_below_l1 ? send(request, missed) : read_l2(request, missed);
  ++l1_flow.writes;
  const bool demanded = is_demand(request);
  const auto [block, victim] =
      l1.lines.insert(request.address >> kLineBits, {ready, request.kind == Kind::kRfo, !demanded, demanded});
  if (block == l1.lines.kNoKey) return ready;
  if (cut_below_l1) {
    send_victim(block, victim, request.is_instruction);
  } else if (victim.dirty) {
    write_l2(block);
  }
  return ready;
}

Readiness PrivateCaches::read_l2(const Request& request, const Readiness& start) {
  ++l2_flow.reads;
  const Readiness looked_up = start.after(l2_.latency);
  Line* line = l2_.lines.find(request.address >> kLineBits);
  const bool would_miss = !line || line->prefetched;
  if (line && is_demand(request)) {
    line->prefetched = false;
    line->uses += line->uses < kMostUses;
  }
  const Readiness ready = line ? hit(*line, looked_up) : fill_l2(request, looked_up);
  if (l2_.prefetcher && request.kind == Kind::kLoad) prefetch(l2_, request, would_miss, looked_up);
  return ready;
}

Readiness PrivateCaches::fill_l2(const Request& request, const Readiness& missed) {
  Readiness asked = missed;
  if (const Readiness* coming = in_llc_ ? in_llc_->find(request.address >> kLineBits) : nullptr)
    asked.wait_for(*coming);
  const Readiness ready = send(request, asked);
  install_in_l2(request.address >> kLineBits, {ready, false, request.prefetcher == l2_.number, is_demand(request)});
  return ready;
}

void PrivateCaches::write_l2(uint64_t block) {
  if (Line* line = l2_.lines.find(block, promotes_writebacks_)) {
    ++l2_flow.writes;
    line->dirty = true;
    return;
  }
  if (inclusion_ == Inclusion::kExclusiveLlc) send({Kind::kL2Allocation, block << kLineBits, 0}, {});
  install_in_l2(block, {{}, true, false, 1});
}

void PrivateCaches::install_in_l2(uint64_t block, const Line& line) {
  ++l2_flow.writes;
  const auto [evicted, victim] = l2_.lines.insert(block, line);
  if (evicted != l2_.lines.kNoKey && (victim.dirty || inclusion_ == Inclusion::kExclusiveLlc)) {
    send_victim(evicted, victim, false);
  }
}

void PrivateCaches::prefetch(Level& level, const Request& trigger, bool would_miss, const Readiness& start) {
  const Candidates candidates = level.prefetcher->observe(trigger.address >> kLineBits, trigger.pc, would_miss);
  const bool is_l2 = &level == &l2_;
  const Lineage triggers_own = overshadowed;
  for (unsigned index = 0; index < candidates.count; ++index) {
    const uint64_t block = candidates.blocks[index];
    ++(is_l2 ? l2_flow : l1_flow).reads;
    if (level.lines.find(block)) continue;
    const Request request{Kind::kPrefetch, block << kLineBits, prefetches_carry_pc_ ? trigger.pc : 0,
                          !is_l2 && trigger.is_instruction, level.number};
    const Readiness missed = start.after(level.latency);
    is_l2 ? fill_l2(request, missed) : fill_l1(level, request, missed);
  }
  overshadowed = triggers_own;
}

void PrivateCaches::issue(const IssuedPrefetch& prefetch, uint64_t address, const Readiness& start) {
  const uint64_t block = (address >> kPageBits << kPageLineBits) + prefetch.line;
  const bool is_l2 = prefetch.level == l2_.number;
  Level& level = is_l2 ? l2_ : l1d_;
  ++(is_l2 ? l2_flow : l1_flow).reads;
  if (level.lines.find(block) || prefetch.effect == IssuedPrefetch::Effect::kHit) return;
  const Request request{prefetch.kind, block << kLineBits, prefetch.pc, false,
                        prefetch.kind == Kind::kPrefetch ? level.number : uint8_t{0}};
  const Readiness missed = start.after(l1d_.latency + level.latency + (is_l2 ? l2_.latency : 0));
  const Lineage triggers_own = overshadowed;
  if (prefetch.effect == IssuedPrefetch::Effect::kFill) {
    is_l2 ? fill_l2(request, missed) : fill_l1(level, request, missed);
  } else if (const Readiness ready = send(request, missed); !in_llc_->find(block)) {
    in_llc_->insert(block, ready);
  }
  overshadowed = triggers_own;
}

Readiness PrivateCaches::send(const Request& request, const Readiness& answer) {
  StreamRecord record{};
  record.pc = request.pc;
  record.address = request.address;
  record.kind = static_cast<uint8_t>(request.kind);
  record.is_instruction = request.is_instruction;
  record.prefetcher = request.prefetcher;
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
