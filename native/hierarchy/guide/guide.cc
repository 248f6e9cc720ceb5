#include "hierarchy/guide/guide.h"

#include <algorithm>

#include "exact/errors.h"

namespace champsim_ts::hierarchy {
namespace {

using exact::AccessType;
using exact::Request;

/// A prefetch that is still queued so many instructions after its cause is sent late, and waits for nothing.
constexpr uint64_t kLead = 4096;
constexpr exact::Tick kTicksBetweenLooks = 2000;
constexpr uint64_t kEndless = uint64_t{1} << 62, kHostBatch = 127;

}  // namespace

Guide::Guide(const exact::Machine& machine, const std::string& trace, uint64_t warmup, Scope scope)
    : simulation_(machine, {{trace}, warmup, kEndless}), end_(scope == Scope::kPages ? warmup : kEndless) {
  simulation_.be_patient();
  if (scope == Scope::kPages) return;
  const exact::CoreSpec& core = machine.cores[0];
  window_ = core.rob + core.fetch_buffer + core.decode_buffer + core.dib_hit_buffer + core.dispatch_buffer;
  const auto tap = [&](Site site, int index) {
    exact::Cache& cache = simulation_.caches()[index];
    cache.set_observer(taps_.emplace_back(*this, site, cache.spec()));
  };
  tap(Site::kL1i, core.l1i);
  tap(Site::kL1d, core.l1d);
  if (scope == Scope::kL1Prefetches) return;
  const int l2 = machine.caches[core.l1d].lower_cache;
  tap(Site::kL2, l2);
  tap(Site::kLlc, machine.caches[l2].lower_cache);
}

/// As the filter counts, which does not drop a trace's last record each time round.
uint64_t Guide::retired() const {
  const exact::Core& core = *simulation_.cores()[0];
  const uint64_t length = core.trace_length();
  return core.retired() + (length > 1 && length % kHostBatch != 0 ? core.retired() / (length - 1) : 0);
}

void Guide::run_past(uint64_t instruction) {
  try {
    while (retired() < std::min(instruction + kLead, end_)) simulation_.run(kTicksBetweenLooks);
  } catch (const exact::Deadlock& stop) {
    throw exact::Deadlock(std::string("The exact run that guides the estimate has stopped ") + stop.what());
  }
}

void Guide::Tap::train(const Request& request) {
  const uint64_t retired = guide_.retired();
  if (request.type == AccessType::kPrefetch) {
    const Cause& first = guide_.cause_of_prefetch(request.address);
    if ((first.physical ^ request.address) >> kLineBits == 0) {
      cause_ = first;
      return;
    }
  }
  // A store has retired already, and no instruction owns a page walk.
  const uint64_t latest = retired + (request.type == AccessType::kLoad ? guide_.window_ : 0);
  const uint64_t virtual_address = request.type == AccessType::kTranslation ? 0 : request.virtual_address;
  const uint64_t kept = request.ip == virtual_address ? ~uint64_t{0} << kLineBits : ~uint64_t{0};
  cause_ = {request.ip & kept, virtual_address & kept, retired, latest, virtual_address, request.address, true};
}

void Guide::Tap::take_over(const Request& demand) {
  if (site_ != Site::kLlc) return;
  const uint64_t retired = guide_.retired(), since = retired - std::min(retired, 2 * guide_.window_);
  guide_.prefetches_.take_over(demand.address, since, static_cast<Kind>(demand.type), demand.ip);
}

void Guide::Tap::settle(const Request& request, Outcome outcome) {
  const bool is_virtual = spec_.virtual_prefetch;
  const uint64_t asked = is_virtual ? request.virtual_address : request.address;
  const auto queued =
      std::find_if(queued_.begin(), queued_.end(), [&](const Queued& each) { return each.address == asked; });
  Cause cause = queued->cause;
  queued_.erase(queued);
  if (outcome == Outcome::kJoined) return;

  using Effect = RecordedPrefetch::Effect;
  const uint64_t trigger = is_virtual ? cause.virtual_address : cause.physical;
  const bool is_near = cause.virtual_address != 0 && (asked ^ trigger) >> kPageBits == 0;
  cause.keeps_page &= is_near;
  cause.virtual_address = is_virtual ? asked : is_near ? cause.virtual_address + (asked - trigger) : 0;
  cause.physical = request.address;
  const Effect effect = outcome == Outcome::kHit            ? Effect::kHit
                        : request.has(Request::kFillsBelow) ? Effect::kFillBelow
                                                            : Effect::kFill;
  if (effect != Effect::kHit) guide_.cause_of_prefetch(request.address) = cause;
  const uint64_t line = is_virtual || is_near ? cause.virtual_address >> kLineBits : RecordedPrefetch::kNoLine;
  guide_.prefetches_.add({cause.pc, cause.address, cause.earliest, cause.latest, request.address, line, site_, effect,
                          is_virtual, cause.keeps_page});
}

}  // namespace champsim_ts::hierarchy
