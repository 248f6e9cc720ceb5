#include "hierarchy/scout/queued_caches.h"

#include <algorithm>
#include <limits>
#include <stdexcept>

namespace champsim_ts::hierarchy {
namespace {

constexpr unsigned kL1Ports = 2;
constexpr int64_t kNever = std::numeric_limits<int64_t>::max();

template <class Packets>
auto* find_block(Packets& packets, uint64_t block) {
  decltype(&packets[0]) found = nullptr;
  for (size_t index = 0; !found && index < packets.size(); ++index) {
    if (packets[index].block == block) found = &packets[index];
  }
  return found;
}

}  // namespace

QueuedCaches::Level::Level(const CacheConfig& cache, const QueueConfig& queues, unsigned ports)
    : lines(cache.sets, cache.ways), prefetcher(make_prefetcher(cache.prefetcher)), config(queues), ports(ports) {}

QueuedCaches::QueuedCaches(const CoreConfig& config)
    : levels_{Level(config.l1d, config.scout->l1d, kL1Ports), Level(config.l2, config.scout->l2, 1),
              Level(config.scout->llc_lines, config.scout->llc, 1)},
      memory_(config.scout->memory),
      promotes_writebacks_(config.lru_promotes_writebacks),
      promotes_stores_(config.lru_promotes_stores),
      prefetches_carry_pc_(config.prefetches_carry_pc),
      waiters_(kLag * kOperands),
      issued_(2 * kLag) {}

void QueuedCaches::load(LoadId id, uint64_t block, uint64_t pc, int64_t cycle, uint32_t halts) {
  ready_loads_.push({cycle, id, block, pc, halts});
}

void QueuedCaches::store(uint64_t block, uint64_t pc, int64_t cycle) {
  if (find_block(stores_, block)) return;
  Packet packet{block, pc, std::max(cycle, now_) + levels_[kL1].config.look_up, 0, Kind::kRfo, kL1, kL1};
  packet.dirties = true;
  stores_.push(packet);
}

void QueuedCaches::fetch(uint64_t instruction, uint64_t block, uint64_t pc, int64_t cycle) {
  ready_loads_.push({cycle, instruction * kOperands + IssuedPrefetch::kFetch, block, pc, 0});
}

const QueuedCaches::Arrivals& QueuedCaches::advance() {
  arrivals_.loads.clear();
  arrivals_.code = false;
  ++now_;
  while (!run_cycle()) {
    now_ = next_due();
    if (now_ == kNever) throw std::logic_error("the scout waits for nothing");
  }
  return arrivals_;
}

bool QueuedCaches::run_cycle() {
  bool moved = admit_loads();
  for (const Depth depth : {kL1, kL2, kLlc}) {
    Level& level = levels_[depth];
    moved |= fill(depth);
    if (depth == kL1) moved |= serve(depth, stores_, 1);
    moved |= serve(depth, level.reads, level.ports);
    if (level.reads.empty()) moved |= serve(depth, level.prefetches, level.ports);
  }
  for (; !from_memory_.empty() && from_memory_.front().due <= now_ + halted_; from_memory_.pop()) {
    levels_[kLlc].fills.push({from_memory_.front().block, now_ + levels_[kLlc].config.fill});
    moved = true;
  }
  return moved;
}

/// After a cycle in which nothing moved. What is overdue waits for one of these.
int64_t QueuedCaches::next_due() const {
  int64_t next = kNever;
  const auto consider = [&](int64_t due) { next = due > now_ ? std::min(next, due) : next; };
  const auto consider_first = [&](const auto& queue, int64_t ahead = 0) {
    if (!queue.empty()) consider(queue.front().due - ahead);
  };
  if (!ready_loads_.empty()) consider(ready_loads_.top().cycle);
  consider_first(stores_);
  consider_first(from_memory_, halted_);
  for (const Level& level : levels_) {
    consider_first(level.fills);
    consider_first(level.reads);
    consider_first(level.prefetches);
  }
  return next;
}

bool QueuedCaches::admit_loads() {
  Level& l1 = levels_[kL1];
  unsigned admitted = 0;
  for (; admitted < kL1Ports && !ready_loads_.empty() && l1.reads.size() < kL1Queue; ++admitted) {
    const ReadyLoad load = ready_loads_.top();
    if (load.cycle > now_) break;
    ready_loads_.pop();
    halt(load.halts);
    Packet packet{load.block, load.pc, 0, load.id, Kind::kLoad, kL1, kL1};
    if (load.id % kOperands == IssuedPrefetch::kFetch) {
      packet.is_code = true;
      enqueue(kL2, levels_[kL2].reads, packet);
      continue;
    }
    packet.waiters = load.id % waiters_.size();
    waiters_[packet.waiters] = {load.id, kNone};
    enqueue(kL1, l1.reads, packet);
  }
  return admitted > 0;
}

void QueuedCaches::enqueue(Depth depth, Ring<Packet>& queue, Packet packet) {
  if (Packet* same = find_block(queue, packet.block)) return merge(depth, *same, packet);
  packet.due = now_ + levels_[depth].config.look_up;
  queue.push(packet);
}

void QueuedCaches::merge(Depth depth, Packet& into, const Packet& packet) {
  if (depth == kLlc && into.top == kLlc && packet.top != kLlc) {
    if (IssuedPrefetch* issued = issue_of(into)) {
      issued->effect = Effect::kFill;
      issued->kind = packet.kind;
      if (packet.kind != Kind::kPrefetch) issued->pc = packet.pc;
    }
  }
  into.top = std::min(into.top, packet.top);
  into.is_code |= packet.is_code;
  into.is_data |= packet.is_data;
  into.dirties |= packet.dirties;
  if (into.kind == Kind::kPrefetch) into.kind = packet.kind;
  if (packet.waiters == kNone) return;
  uint32_t last = packet.waiters;
  while (waiters_[last].next != kNone) last = waiters_[last].next;
  waiters_[last].next = std::exchange(into.waiters, packet.waiters);
}

bool QueuedCaches::serve(Depth depth, Ring<Packet>& queue, unsigned ports) {
  unsigned served = 0;
  for (; served < ports && !queue.empty() && queue.front().due <= now_ && look_up(depth, queue.front()); ++served) {
    queue.pop();
  }
  return served > 0;
}

/// False if the packet must wait.
bool QueuedCaches::look_up(Depth depth, Packet& packet) {
  Level& level = levels_[depth];
  const bool is_prefetch = packet.kind == Kind::kPrefetch;
  bool would_miss = true;
  if (Line* line = level.lines.find(packet.block, !packet.dirties || promotes_stores_)) {
    would_miss = line->prefetched;
    line->prefetched &= is_prefetch;
    line->dirty |= packet.dirties;
    if (is_prefetch && depth == packet.sender) note_issue(packet, Effect::kHit);
    if (depth == kLlc && packet.top == kLlc) note_issue(packet, Effect::kFillLlc);
    answer(depth, packet);
  } else if (Packet* same = find_block(level.misses, packet.block)) {
    merge(depth, *same, packet);
  } else {
    if (level.misses.size() == level.config.mshrs) return false;
    if (is_prefetch && depth != kLlc && is_full(levels_[depth + 1])) return false;
    if (is_prefetch && depth == std::max(packet.sender, packet.top)) {
      note_issue(packet, depth == kLlc ? Effect::kFillLlc : Effect::kFill);
    }
    if (packet.top <= depth) level.misses.push_back(packet);
    send_down(depth, packet);
  }
  if (level.prefetcher && packet.kind == Kind::kLoad) train(depth, packet, would_miss);
  return true;
}

void QueuedCaches::send_down(Depth depth, const Packet& packet) {
  if (depth == kLlc) return from_memory_.push({packet.block, book_bus(now_ + halted_ + memory_.latency)});
  Packet below = packet;
  below.waiters = kNone;
  below.dirties = false;
  below.is_data |= depth == kL1;
  Level& lower = levels_[depth + 1];
  enqueue(Depth(depth + 1), packet.kind == Kind::kPrefetch ? lower.prefetches : lower.reads, below);
}

int64_t QueuedCaches::book_bus(int64_t earliest) {
  return bus_free_ = std::max(bus_free_, earliest) + memory_.transfer;
}

void QueuedCaches::train(Depth depth, const Packet& load, bool would_miss) {
  Level& level = levels_[depth];
  const Candidates candidates = level.prefetcher->observe(load.block, load.pc, would_miss);
  const bool is_busy = depth == kL2 && 2 * level.misses.size() >= level.config.mshrs;
  for (unsigned index = 0; index < candidates.count && !is_full(level); ++index) {
    enqueue(depth, level.prefetches,
            {candidates.blocks[index], prefetches_carry_pc_ ? load.pc : 0, 0, load.load, Kind::kPrefetch,
             is_busy ? kLlc : depth, depth});
  }
}

void QueuedCaches::note_issue(Packet& packet, Effect effect) {
  const uint64_t instruction = packet.load / kOperands;
  if (instruction < settled_) return;
  IssuedPrefetches& issued = issued_[instruction % issued_.size()];
  packet.place = issued.size();
  issued.push_back({static_cast<uint8_t>(packet.load % kOperands),
                    static_cast<uint8_t>(packet.block % (1 << kPageLineBits)), static_cast<uint8_t>(packet.sender + 1),
                    effect, Kind::kPrefetch, packet.pc});
}

IssuedPrefetch* QueuedCaches::issue_of(const Packet& packet) {
  const uint64_t instruction = packet.load / kOperands;
  if (packet.place == kNone || instruction < settled_) return nullptr;
  return &issued_[instruction % issued_.size()][packet.place];
}

/// Passes the line that `depth` now has to whatever asked for it.
void QueuedCaches::answer(Depth depth, const Packet& packet) {
  if (depth == kL1) {
    for (uint32_t each = packet.waiters; each != kNone; each = waiters_[each].next) {
      arrivals_.loads.push_back(waiters_[each].id);
    }
    return;
  }
  if (depth == kL2) arrivals_.code |= packet.is_code;
  Level& upper = levels_[depth - 1];
  if (depth == kL2 ? packet.is_data : packet.top != kLlc) upper.fills.push({packet.block, now_ + upper.config.fill});
}

bool QueuedCaches::fill(Depth depth) {
  Level& level = levels_[depth];
  if (level.fills.empty() || level.fills.front().due > now_) return false;
  Packet* register_in_use = find_block(level.misses, level.fills.front().block);
  level.fills.pop();
  const Packet packet = std::exchange(*register_in_use, level.misses.back());
  level.misses.pop_back();
  install(depth, packet.block, {packet.dirties, packet.kind == Kind::kPrefetch && packet.sender == depth});
  answer(depth, packet);
  return true;
}

/// Writebacks take no time but the bus's.
void QueuedCaches::install(Depth depth, uint64_t block, const Line& line) {
  LruTable<Line>& lines = levels_[depth].lines;
  if (Line* held = lines.find(block, promotes_writebacks_)) {
    held->dirty |= line.dirty;
    return;
  }
  const auto [evicted, victim] = lines.insert(block, line);
  if (evicted == lines.kNoKey || !victim.dirty) return;
  if (depth == kLlc) {
    book_bus(now_ + halted_);
  } else {
    install(Depth(depth + 1), evicted, {true, false});
  }
}

}  // namespace champsim_ts::hierarchy
