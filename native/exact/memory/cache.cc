#include "exact/memory/cache.h"

#include <utility>

#include "exact/errors.h"

namespace champsim_ts::exact {

namespace {

// An early hit is not counted as progress, which could otherwise pass for a deadlock.
constexpr uint32_t kLongestEarlyLatency = 16;

}  // namespace

Cache::Cache(const CacheSpec& spec, const Machine& machine, Alarm alarm)
    : spec_(spec),
      pipeline_(spec_, machine.page_bits, alarm),
      lines_(spec.sets, spec.ways),
      below_(alarm, Link::Client::kPhysical) {
  statistics_.by_core.resize(machine.cores.size());
  if (auto prefetcher = make_prefetcher(spec.prefetcher, *this, machine)) set_prefetcher(std::move(prefetcher));
}

void Cache::set_prefetcher(std::unique_ptr<Prefetcher> prefetcher) {
  prefetcher_ = std::move(prefetcher);
  prefetch_on_ = spec_.prefetch_on;
  prefetcher_addresses_.resize(size_t{spec_.sets} * spec_.ways);
}

void Cache::use_early_hits(Cache& tlb, uint8_t core) {
  if (tlb.pipeline_.links() != 1 || tlb.spec_.period != spec_.period) return;
  if (tlb.spec_.tag_width == 0 || tlb.spec_.read_queue == 0 || tlb.spec_.hit_latency == 0 ||
      tlb.spec_.hit_latency > kLongestEarlyLatency)
    return;
  uint64_t& hits = tlb.statistics_.by_core[core][static_cast<size_t>(AccessType::kLoad)].hits;
  pipeline_.use_early_hits(tlb.early_hits_.emplace(tlb.spec_, core, tlb.pipeline_, tlb.lines_, hits));
}

void Cache::start_measuring() {
  pipeline_.set_latency(spec_.hit_latency);
  fill_latency_ = spec_.fill_latency;
  for (auto& by_type : statistics_.by_core) by_type = {};
  statistics_ = {std::move(statistics_.by_core)};
}

void Cache::finish() {
  if (replacement_) replacement_->finish();
}

/// Each kind of cache runs its own copy of the code, in which the host predicts its branches better.
Component::Stepper Cache::stepper() const {
  const bool translates = spec_.translator != kNowhere && (serves_core_ || spec_.virtual_prefetch);
  if (!translates) return stepper_of<&Cache::step<Traffic::kPhysical>, Cache>;
  if (pipeline_.links() == 1 && pipeline_.link_above(0).client() == Link::Client::kFetch)
    return stepper_of<&Cache::step<Traffic::kFetches>, Cache>;
  return stepper_of<&Cache::step<Traffic::kAny>, Cache>;
}

template <Traffic kTraffic>
Component::Step Cache::step(Cycle now) {
  now_ = now;
  bool progressed = !below_.replies.empty();
  if (progressed) take_replies(now);
  if (misses_.has_arrivals() && misses_.first_arrival().request.ready <= now) progressed |= fill_lines(now);
  progressed |= pipeline_.advance<kTraffic>(now);
  progressed |= check_tags<kTraffic>(now);

  Cycle next = progressed ? pipeline_.next_check() : next_attempt(now);
  if (kTraffic != Traffic::kPhysical) next = std::min(next, pipeline_.next_translation());
  if (misses_.has_arrivals()) next = std::min(next, misses_.first_arrival().request.ready);
  if (prefetcher_) {
    const size_t queued = pipeline_.own_prefetches().size();
    if (prefetcher_->on_cycle() || pipeline_.own_prefetches().size() != queued) next = now;
  }
  if (early_hits_ && !replacement_ && !prefetcher_) {
    const bool holds_requests = pipeline_.has_queued() || !pipeline_.requests().empty();
    early_hits_->set_idle(!holds_requests && misses_.outstanding() == 0 && !misses_.has_arrivals(),
                          pipeline_.latency());
  }
  return {std::max(next, now + 1), progressed};
}

/// Requests that are due were refused, and will be until something changes. Only a prefetcher notices the retries.
Cycle Cache::next_attempt(Cycle now) const {
  for (const Request& request : pipeline_.requests()) {
    if (request.ready > now || reaches_prefetcher(request)) return request.ready;
  }
  return kNever;
}

[[gnu::noinline]] void Cache::take_replies(Cycle now) {
  for (Fifo<Reply>& replies = below_.replies; !replies.empty(); replies.pop()) {
    const Reply& reply = replies.front();
    Miss* const miss = misses_.arrive(reply.address >> spec_.offset_bits);
    if (miss == nullptr) throw MachineError(spec_.name + " got a line that it did not ask for, which aborts ChampSim.");
    miss->request.ready = now + fill_latency_;
    miss->data = reply.data;
    miss->request.metadata = miss->metadata = reply.metadata;
  }
}

[[gnu::noinline, gnu::flatten]] bool Cache::fill_lines(Cycle now) {
  uint32_t filled = 0;
  for (; filled < spec_.fill_width && misses_.has_arrivals(); ++filled) {
    Miss& miss = misses_.first_arrival();
    if (miss.request.ready > now || !fill(miss, now)) break;
    misses_.close_first_arrival();
  }
  return filled != 0;
}

bool Cache::fill(Miss& miss, Cycle now) {
  const Request& request = miss.request;
  last_core_ = request.core;
  const uint32_t set = lines_.set_of(miss.block);
  const bool is_private = spec_.lower_cache != kNowhere;
  const bool is_barred = inclusion_ && is_private && !inclusion_->admits(miss.block);
  if (is_barred && request.type == AccessType::kWrite && !write_below(request.address, request.core)) return false;
  const uint32_t way = is_barred      ? lines_.ways()
                       : replacement_ ? replacement_->victim(request, set, now)
                                      : lines_.least_recent_way(set);
  if (way == Replacement::kWait) return false;
  const bool installs = way < lines_.ways();
  const uint32_t slot = lines_.slot_of(set, way);
  if (inclusion_ && !is_private && installs && lines_.is_valid(slot)) back_invalidate(set, way, request);
  if (installs && lines_[slot].dirty &&
      !write_below(lines_.block_at(slot) << spec_.offset_bits, request.core, lines_[slot].metadata)) {
    return false;
  }

  const bool is_prefetch = request.type == AccessType::kPrefetch;
  uint32_t metadata = miss.metadata;
  if (prefetcher_) {
    const uint64_t address = address_for_prefetcher(request);
    const uint64_t evicted = installs && lines_.is_valid(slot) ? prefetcher_addresses_[slot] : 0;
    if (installs) prefetcher_addresses_[slot] = address;
    metadata = prefetcher_->on_fill({address, evicted, set, way, is_prefetch, metadata});
  }
  if (replacement_) replacement_->fill(request, set, way, now);
  if (installs) {
    counts(request).evictions += lines_.is_valid(slot);
    statistics_.prefetches_useless += lines_[slot].prefetched;
    lines_.install(slot, miss.block,
                   {miss.data, metadata, request.type == AccessType::kWrite, request.has(Request::kOwnPrefetch)});
  }
  if (!is_prefetch) statistics_.miss_cycles += now - miss.since - 1;
  ++counts(request).fills;
  announce(miss, metadata);
  return true;
}

[[gnu::noinline]] void Cache::back_invalidate(uint32_t set, uint32_t way, const Request& cause) {
  const auto recall = [&](uint32_t slot) {
    const Inclusion::Copies copies = inclusion_->back_invalidate(lines_.block_at(slot), cause, now_ * spec_.period);
    lines_[slot].dirty |= copies.dirty;
    return copies.any;
  };
  const uint32_t slot = lines_.slot_of(set, way);
  const bool had_copies = recall(slot);
  if (!replacement_) return;
  const uint32_t early = replacement_->note_recall(had_copies, lines_[slot].dirty);
  if (early < lines_.ways() && lines_.is_valid(lines_.slot_of(set, early))) recall(lines_.slot_of(set, early));
}

void Cache::surrender(uint32_t slot, const Request& cause, uint64_t time) {
  if (replacement_) {
    Request line = cause;
    line.address = lines_.block_at(slot) << spec_.offset_bits;
    replacement_->invalidate(line, slot / lines_.ways(), slot % lines_.ways(), std::max(now_, time / spec_.period));
  }
  lines_.invalidate(slot);
}

bool Cache::write_below(uint64_t address, uint8_t core, uint32_t metadata) {
  if (!below_.has_room(Link::kWrites)) return false;
  ++statistics_.sent_below;
  below_.send(Link::kWrites) = {address, 0, 0, 0, 0, metadata, core, AccessType::kWrite, 0, 0};
  return true;
}

void Cache::announce(Miss& miss, uint32_t metadata) {
  for (uint64_t waiting = miss.waiting; waiting != 0; waiting &= waiting - 1) {
    Link& link = pipeline_.link_above(lowest_bit(waiting));
    if (link.client() != Link::Client::kFetch) {
      link.reply(miss.request, miss.data, metadata);
      continue;
    }
    for (const uint64_t& token : miss.tokens) link.reply(miss.request, token, metadata, &token != &miss.tokens.back());
  }
}

/// All of a cycle's hits come before its misses. A miss that is refused stays at the front.
template <Traffic kTraffic>
bool Cache::check_tags(Cycle now) {
  Fifo<Request>& requests = pipeline_.requests();
  Request* next = requests.begin();
  if (next == requests.end() || next->ready > now) return false;
  bool any_missed = false;
  uint32_t left = spec_.tag_width;
  do {
    if (hit<kTraffic>(*next, now)) continue;
    missed_.push(*next);
    any_missed = true;
  } while (++next != requests.end() && --left != 0 && next->ready <= now);
  if (any_missed) next = place_misses(next, now);
  const bool progressed = next != requests.begin();
  requests.pop_until(next);
  return progressed;
}

template <Traffic kTraffic>
bool Cache::hit(const Request& request, Cycle now) {
  last_core_ = request.core;
  const uint64_t block = block_of(request);
  const uint32_t slot = lines_.find(block);
  const bool found = slot != Lines::kNoSlot;
  const bool uses_prefetch = found && lines_[slot].prefetched && !request.has(Request::kOwnPrefetch);
  uint32_t metadata = request.metadata;
  if (reaches_prefetcher(request)) {
    if (observer_) observer_->train(request);
    metadata = prefetcher_->on_access(
        {address_for_prefetcher(request), request.ip, request.type, found, uses_prefetch, metadata});
  }
  if (!found) return looks_aside_ && hit_aside(request, metadata, now);

  Lines::Line& line = lines_[slot];
  if (replacement_) {
    const uint32_t set = lines_.set_of(block);
    replacement_->hit(request, set, slot - lines_.slot_of(set, 0), now);
  }
  const bool writes = kTraffic != Traffic::kFetches && request.type == AccessType::kWrite;
  line.dirty |= writes;
  lines_.touch(slot, !writes);
  if (uses_prefetch) {
    ++statistics_.prefetches_useful;
    line.prefetched = false;
  }
  ++counts(request).hits;
  tell_observer(request, PrefetchObserver::Outcome::kHit);
  // Only a TLB's lines have data, and only a fetch has a token.
  pipeline_.link_above(request.origin).reply_if_wanted(request, line.data | request.token, metadata);
  return true;
}

[[gnu::noinline]] bool Cache::hit_aside(const Request& request, uint32_t metadata, Cycle now) {
  if (!replacement_->finds_aside(request, now)) return false;
  ++counts(request).hits;
  pipeline_.link_above(request.origin).reply_if_wanted(request, 0, metadata);
  return true;
}

/// Returns the first request that is not done with.
[[gnu::noinline, gnu::flatten]] Request* Cache::place_misses(Request* unchecked, Cycle now) {
  if (replacement_) replacement_->before_miss(now);
  size_t refused = 0;
  for (Request& request : missed_) {
    if (place(request, now)) {
      ++counts(request).misses;
      request.ready = kNever;
    } else {
      ++refused;
    }
  }
  Request* const first_left = unchecked - refused;
  Request* kept = first_left;
  for (const Request& request : missed_) {
    if (request.ready != kNever) *kept++ = request;
    // As the bridge tells it, which sees only whether the line is now on its way.
    if (replacement_ && awaits(request.address)) {
      replacement_->miss(request, lines_.set_of(block_of(request)), now);
    }
  }
  missed_.pop_until(missed_.end());
  return first_left;
}

bool Cache::place(const Request& request, Cycle now) {
  const uint64_t block = block_of(request);
  if (is_writeback(request)) {
    if (misses_.find(block) != nullptr) lines_.expect_twins();
    misses_.open_arrived(request, block, now).request.ready = now + fill_latency_;
    return true;
  }
  last_core_ = request.core;
  if (Miss* const earlier = misses_.find(block)) {
    join(*earlier, request, now);
    return true;
  }
  if (misses_.outstanding() == spec_.mshrs || !forward(request)) return false;
  if (!request.has(Request::kFillsBelow)) await(misses_.open(request, block, now), request);
  return true;
}

/// A demand takes the miss over, type and all: a load that joins a store's miss leaves the line clean.
void Cache::join(Miss& miss, const Request& request, Cycle now) {
  ++counts(request).merges;
  tell_observer(request, PrefetchObserver::Outcome::kJoined);
  await(miss, request);
  if (request.type == AccessType::kPrefetch) return;
  if (miss.request.type == AccessType::kPrefetch) {
    statistics_.prefetches_useful += miss.request.has(Request::kOwnPrefetch);
    statistics_.prefetches_late += miss.request.has(Request::kOwnPrefetch);
    miss.since = now;
    if (observer_) observer_->take_over(request);
  }
  const Cycle ready = miss.request.ready;
  miss.request = request;
  miss.request.ready = ready;
}

void Cache::await(Miss& miss, const Request& request) {
  if (!request.has(Request::kWantsReply)) return;
  miss.waiting |= uint64_t{1} << request.origin;
  if (request.token == 0) return;
  miss.tokens.insert(std::upper_bound(miss.tokens.begin(), miss.tokens.end(), request.token), request.token);
}

bool Cache::forward(const Request& request) {
  const bool as_prefetch = request.type == AccessType::kPrefetch && !spec_.prefetch_as_load;
  const Link::Queue queue = as_prefetch ? Link::kPrefetches : Link::kReads;
  if (!below_.has_room(queue)) return false;
  ++statistics_.sent_below;
  tell_observer(request, PrefetchObserver::Outcome::kSent);
  Request& sent = below_.send(queue) = request;
  sent.token = 0;
  sent.flags =
      (request.has(Request::kFillsBelow) ? 0 : Request::kWantsReply) | (request.flags & Request::kOrigins) | origin_;
  if (request.type == AccessType::kWrite) sent.type = AccessType::kRfo;
  return true;
}

uint64_t Cache::address_for_prefetcher(const Request& request) const {
  const uint64_t address = spec_.virtual_prefetch ? request.virtual_address : request.address;
  return spec_.fetches_on_write ? address : address >> spec_.offset_bits << spec_.offset_bits;
}

bool Cache::prefetch(uint64_t address, bool fill_here, uint32_t metadata) {
  ++statistics_.prefetches_requested;
  if (prefetch_room() == 0) return false;
  ++statistics_.prefetches_issued;
  if (observer_) observer_->queue(address);
  const bool is_virtual = spec_.virtual_prefetch;
  if (is_virtual && spec_.translator == kNowhere) {
    throw MachineError(spec_.name + " has virtual_prefetch and no TLB, so its first prefetch crashes ChampSim.");
  }
  const uint8_t flags =
      Request::kOwnPrefetch | (fill_here ? 0 : Request::kFillsBelow) | (is_virtual ? Request::kUntranslated : 0);
  pipeline_.own_prefetches().push(
      {address, is_virtual ? address : 0, 0, 0, 0, metadata, last_core_, AccessType::kPrefetch, flags, 0});
  return true;
}

std::string Cache::obstacle() const {
  const std::string name = spec_.name;
  const Fifo<Request>& requests = pipeline_.requests();
  if (misses_.has_arrivals()) return name + " cannot fill a line: the fill is slow, or the write queue below is full";
  if (!requests.empty()) {
    if (misses_.outstanding() == spec_.mshrs) return name + " has all " + std::to_string(spec_.mshrs) + " MSHRs in use";
    const bool is_prefetch = requests.front().type == AccessType::kPrefetch && !spec_.prefetch_as_load;
    return name + " cannot finish a tag check: it is slow, or the " + (is_prefetch ? "prefetch" : "read") +
           " queue below is full";
  }
  if (pipeline_.has_parked()) return name + " waits for a translation";
  if (pipeline_.has_queued()) return name + " has requests that it cannot admit";
  return misses_.outstanding() == 0 ? "" : name + " waits for the level below";
}

}  // namespace champsim_ts::exact
