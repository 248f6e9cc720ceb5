#include "exact/simulation.h"

#include "exact/errors.h"
#include "exact/machine_limits.h"

namespace champsim_ts::exact {
namespace {

// ChampSim also gives up on a core whose IPC over this many ticks is 0.01 or less.
constexpr Tick kPaceTicks = 10'000'000;
constexpr uint64_t kSlowestPace = kPaceTicks / 100;

/// Cores, caches, walkers and memory, which is the order in which they act when their cycles begin together.
std::vector<uint32_t> periods_of(const Machine& machine) {
  check_limits(machine);
  std::vector<uint32_t> periods;
  for (const CoreSpec& core : machine.cores) periods.push_back(core.period);
  for (const CacheSpec& cache : machine.caches) periods.push_back(cache.period);
  for (const WalkerSpec& walker : machine.walkers) periods.push_back(walker.period);
  periods.push_back(machine.dram.period);
  return periods;
}

}  // namespace

Simulation::Simulation(const Machine& machine, const Workload& workload)
    : instructions_(workload.instructions),
      agenda_(periods_of(machine)),
      dram_(machine, agenda_, agenda_.alarm(machine.cores.size() + machine.caches.size() + machine.walkers.size())),
      tables_(machine, dram_.bytes()),
      by_index_(machine.cores.size()),
      retired_at_pace_check_(machine.cores.size()) {
  const auto next_alarm = [&] { return agenda_.alarm(components_.size()); };
  // Among others, a core runs on until the last has finished.
  const uint64_t most_retired = machine.cores.size() == 1 ? workload.warmup + workload.instructions : UINT64_MAX;
  for (const CoreSpec& spec : machine.cores) {
    const TraceSource trace{workload.traces.at(spec.index), most_retired};
    by_index_[spec.index] = &cores_.emplace_back(spec, machine, trace, agenda_, next_alarm());
    components_.push_back(&cores_.back());
  }
  for (const CacheSpec& spec : machine.caches)
    components_.push_back(&caches_.emplace_back(spec, machine, next_alarm()));
  for (const WalkerSpec& spec : machine.walkers) {
    components_.push_back(&walkers_.emplace_back(spec, machine, tables_, next_alarm()));
  }
  components_.push_back(&dram_);
  connect(machine);
  for (size_t i = 0; i < components_.size(); ++i) agenda_.enrol(i, *components_[i]);
  for (const CoreSpec& core : machine.cores) {
    for (const int l1 : {core.l1i, core.l1d}) {
      const int tlb = machine.caches[l1].translator;
      if (agenda_.keeps_order() && tlb < l1) caches_[l1].use_early_hits(caches_[tlb], core.index);
    }
  }
  begin_phase(workload.warmup);
}

/// A cache's links take turns in this order: walkers, the caches above, the caches that it translates for, cores.
void Simulation::connect(const Machine& machine) {
  for (size_t i = 0; i < walkers_.size(); ++i) caches_[machine.walkers[i].lower_cache].serve(walkers_[i].link_below());
  for (Cache& cache : caches_) {
    const CacheSpec& spec = cache.spec();
    if (spec.lower_cache != kNowhere) {
      caches_[spec.lower_cache].serve(cache.link_below());
    } else if (spec.lower_walker != kNowhere) {
      walkers_[spec.lower_walker].serve(cache.link_below());
    } else {
      dram_.serve(cache.link_below());
    }
  }
  for (Cache& cache : caches_) {
    if (cache.spec().translator != kNowhere) caches_[cache.spec().translator].serve(cache.link_to_translator());
  }
  for (size_t i = 0; i < cores_.size(); ++i) caches_[machine.cores[i].l1i].serve(cores_[i].link_to_l1i());
  for (size_t i = 0; i < cores_.size(); ++i) caches_[machine.cores[i].l1d].serve(cores_[i].link_to_l1d());
}

void Simulation::make_inclusive() {
  const auto last_level = [&](Cache* cache) {
    while (cache->spec().lower_cache != kNowhere) cache = &caches_[cache->spec().lower_cache];
    return cache;
  };
  Cache* const llc = last_level(&caches_[cores_.front().spec().l1d]);
  std::vector<Cache*> above;
  for (Cache& cache : caches_) {
    if (&cache != llc && last_level(&cache) == llc) above.push_back(&cache);
  }
  inclusion_.emplace(llc->lines(), std::move(above));
  for (Cache& cache : caches_) {
    if (last_level(&cache) == llc) cache.set_inclusion(*inclusion_);
  }
}

void Simulation::begin_phase(uint64_t instructions) {
  agenda_.restart();
  unfinished_ = cores_.size();
  phase_began_ = agenda_.tick();
  next_pace_check_ = phase_began_ + kPaceTicks;
  for (size_t i = 0; i < cores_.size(); ++i) {
    by_index_[i]->set_goal(instructions);
    retired_at_pace_check_[i] = by_index_[i]->retired();
  }
}

bool Simulation::run(Tick ticks) {
  for (const Tick last = agenda_.tick() + ticks; unfinished_ != 0 && agenda_.tick() < last;) {
    // Even a phase of no instructions takes a tick.
    const Tick pause = agenda_.tick() == phase_began_ ? phase_began_ + 1 : next_pace_check_;
    if (!agenda_.run_until(std::min(last, pause))) {
      fail("nothing has moved for " + std::to_string(Agenda::kPatience) + " cycles");
    }
    if (agenda_.tick() == next_pace_check_) check_pace();
    for (size_t i = 0; i < cores_.size(); ++i) {
      if (cores_[i].claim_goal()) note_finish(i);
    }
    if (unfinished_ != 0) continue;
    if (std::exchange(warming_up_, false)) {
      for (Component* component : components_) component->start_measuring();
      begin_phase(instructions_);
    } else {
      for (Cache& cache : caches_) cache.finish();
    }
  }
  return unfinished_ == 0;
}

/// The LLC is below every core, and so is noted last when the last of them finishes.
void Simulation::note_finish(size_t core) {
  --unfinished_;
  if (inclusion_) inclusion_->audit();
  for (Cache& cache : caches_) cache.settle(agenda_.cycle_of(cache.spec().period));
  measured_.resize(caches_.size());
  const CoreSpec& spec = cores_[core].spec();
  for (std::vector<int> left{spec.l1i, spec.l1d}; !left.empty();) {
    const int index = left.back();
    left.pop_back();
    if (index == kNowhere) continue;
    measured_[index] = caches_[index].statistics();
    left.insert(left.end(), {caches_[index].spec().lower_cache, caches_[index].spec().translator});
  }
}

void Simulation::check_pace() {
  next_pace_check_ += kPaceTicks;
  for (size_t i = 0; i < cores_.size(); ++i) {
    const uint64_t retired = by_index_[i]->retired();
    if (retired - std::exchange(retired_at_pace_check_[i], retired) > kSlowestPace) continue;
    fail("core " + std::to_string(i) + " has had an IPC of 0.01 or less for ten million cycles");
  }
}

void Simulation::fail(const std::string& symptom) const {
  std::string message =
      "at cycle " + std::to_string(agenda_.tick()) + (warming_up_ ? ", in warm-up, " : ", ") + symptom + ".";
  for (const Component* component : components_) {
    if (const std::string obstacle = component->obstacle(); !obstacle.empty()) message += "\n  " + obstacle + ".";
  }
  throw Deadlock(message);
}

}  // namespace champsim_ts::exact
