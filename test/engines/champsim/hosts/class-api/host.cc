// A small simulator that calls the class-API adapter with ChampSim's habits, only more often: fills come late
// and merge, a miss with no MSHR is retried every cycle, a blocked fill asks again, an invalid way is filled unasked,
// a core's accesses are counted until the last core finishes, and the cores are printed from the last to the first.
//
// HOST_CORES sets the cores. HOST_OWN_LRU runs without the module. HOST_CRASH_AT aborts at that cycle.
// HOST_LOSES_WRITES drops the LLC's dirty victims. HOST_IGNORES_BYPASS fills way 0 instead. A load of its own
// instruction's line is a fetch, and misses in an L1I that never fills. HOST_BARE_L1I leaves the module off that.
//
// Compiled with HOST_DEVELOP it has develop's modules, reads its cores from --config, and as from 2026-04 frees an
// MSHR when the data returns, so that a miss may merge into a waiting fill.
#include <algorithm>
#include <cassert>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <list>
#include <map>

#include "cache.h"

static long setting(const char* name, long fallback) { return getenv(name) ? atol(getenv(name)) : fallback; }
std::size_t NUM_CPUS = setting("HOST_CORES", 1);

// One translation unit compiles fastest.
#ifdef HOST_DEVELOP
#include "champsim-ts/develop/champsim_ts.h"
using Module = champsim::modules::replacement;
using Companion = champsim::modules::branch_predictor;
static Module* module_for(CACHE* cache) { return Module::registry().at("champsim_ts")({cache}); }
static Companion* companion_for(O3_CPU* core) { return Companion::registry().at("champsim_ts_core")({core}); }
#define inflight_writes inflight_fills
const bool kFreesMshrsEarly = true;
#else
#include "champsim-ts/class-api/champsim_ts/champsim_ts.cc"
#include "champsim-ts/class-api/champsim_ts_core/champsim_ts_core.cc"
using Module = champsim_ts;
static Module* module_for(CACHE* cache) { return new champsim_ts(cache); }
static champsim_ts_core* companion_for(O3_CPU* core) { return new champsim_ts_core(core); }
const bool kFreesMshrsEarly = false;
#endif

namespace {

using Packet = champsim::channel::request_type;
const char* const kTypeNames[] = {"LOAD", "RFO", "PREFETCH", "WRITE", "TRANSLATION"};
const bool loses_writes = setting("HOST_LOSES_WRITES", 0), ignores_bypass = setting("HOST_IGNORES_BYPASS", 0);
long now = 0, retried_misses = 0, merged_misses = 0, repeated_questions = 0;

struct Cache : CACHE {
  Cache(std::string name, uint32_t sets, uint32_t ways, std::size_t mshrs, champsim::channel* below) : mshrs(mshrs) {
    NAME = name, NUM_SET = sets, NUM_WAY = ways, lower_level = below;
    block.resize(sets * ways);
    if (!getenv("HOST_OWN_LRU") && !(getenv("HOST_BARE_L1I") && name == "cpu0_L1I")) module = module_for(this);
  }

  long set_of(const Packet& packet) const { return packet.address.value / BLOCK_SIZE % NUM_SET; }

  Packet* outstanding(const Packet& packet) {
    for (auto* queue : {&MSHR, &inflight_writes}) {
      for (Packet& other : *queue) {
        if (other.address == packet.address && other.type != access_type::WRITE) return &other;
      }
    }
    return nullptr;
  }

  void receive(const Packet& packet) {
    const auto entry = std::find_if(MSHR.begin(), MSHR.end(), [&](auto& it) { return it.address == packet.address; });
    entry->ready_at = now + 2;
    if (kFreesMshrsEarly) inflight_writes.push_back(*entry), MSHR.erase(entry);
  }

  void respond(const Packet& packet) {
    if (!above.empty()) above[packet.cpu]->receive(packet);
  }

  bool look_up(const Packet& packet) {
    const long set = set_of(packet), type = static_cast<long>(packet.type);
    BLOCK* lines = &block[set * NUM_WAY];
    long way = 0;
    while (way < NUM_WAY && !(lines[way].valid && lines[way].address == packet.address)) ++way;
    const bool hit = way < NUM_WAY, is_write = packet.type == access_type::WRITE;
    inflight_tag_check = {packet};
#ifdef HOST_DEVELOP
    if (module) module->update_replacement_state(packet.cpu, set, way, packet.address, packet.ip, {}, packet.type, hit);
#else
    // With a fork's further argument.
    if (module)
      module->update_replacement_state(packet.cpu, set, way, packet.address, packet.ip, {}, packet.type, hit, 0.5);
#endif
    if (hit && is_write) {
      lines[way].dirty = true;
    } else if (hit) {
      last_use[&lines[way]] = ++uses;
      respond(packet);
    } else if (is_write) {
      inflight_writes.push_back(packet);
      inflight_writes.back().ready_at = now + 3;
    } else if (Packet* earlier = outstanding(packet)) {
      earlier->ip = packet.ip, earlier->type = packet.type, earlier->instr_id = packet.instr_id;
      ++merged_misses;
    } else if (MSHR.size() < mshrs) {
      MSHR.push_back(packet);
      MSHR.back().ready_at = -1;
      lower_level->RQ.push_back(inflight_tag_check[0]);
    } else {
      ++retried_misses;
      return false;
    }
    ++counts[{type, hit}][packet.cpu];
    return true;
  }

  bool fill(const Packet& packet) {
    const long set = set_of(packet);
    BLOCK* lines = &block[set * NUM_WAY];
    long way = std::find_if(lines, lines + NUM_WAY, [](auto& line) { return !line.valid; }) - lines;
    if (way == NUM_WAY && module) {
      way = module->find_victim(packet.cpu, packet.instr_id, set, lines, packet.ip, packet.address, packet.type);
    } else if (way == NUM_WAY) {
      way = std::min_element(lines, lines + NUM_WAY, [&](auto& a, auto& b) { return last_use[&a] < last_use[&b]; }) -
            lines;
    }
    if (ignores_bypass) way %= NUM_WAY;
    assert(way < NUM_WAY || packet.type != access_type::WRITE);
    if (way < NUM_WAY && lines[way].valid && lines[way].dirty && !(loses_writes && NAME == "LLC") &&
        !lower_level->add_wq({packet.cpu, lines[way].address, {}, access_type::WRITE, packet.instr_id})) {
      ++repeated_questions;
      return false;
    }
    if (module) module->replacement_cache_fill(packet.cpu, set, way, packet.address, packet.ip, {}, packet.type);
    if (way < NUM_WAY) {
      lines[way] = {true, packet.type == access_type::WRITE, packet.address};
      last_use[&lines[way]] = ++uses;
    }
    return true;
  }

  void operate() {
    current_time.cycle = now;
    const auto is_ready = [](auto& packet) { return packet.ready_at >= 0 && packet.ready_at <= now; };
    if (auto ready = std::find_if(MSHR.begin(), MSHR.end(), is_ready); ready != MSHR.end() && fill(*ready)) {
      respond(*ready);
      MSHR.erase(ready);
    }
    if (!inflight_writes.empty() && is_ready(inflight_writes[0]) && fill(inflight_writes[0])) {
      if (inflight_writes[0].type != access_type::WRITE) respond(inflight_writes[0]);
      inflight_writes.pop_front();
    }
    for (auto* input : upper_levels) {
      if (!input->RQ.empty() && look_up(input->RQ.front())) input->RQ.pop_front();
      if (!input->WQ.empty() && now % 4 == 0 && look_up(input->WQ.front())) input->WQ.pop_front();
    }
  }

  void print() {
    printf("\"%s\":{", NAME.c_str());
    for (long type = 0; type < 5; ++type) {
      printf("%s\"%s\":{", type ? "," : "", kTypeNames[type]);
      for (const bool hit : {true, false}) {
        printf(hit ? "\"hit\":[" : ",\"miss\":[");
        for (uint32_t cpu = 0; cpu < NUM_CPUS; ++cpu) printf("%s%ld", cpu ? "," : "", counts[{type, hit}][cpu]);
        printf("]");
      }
      printf("}");
    }
    printf("},");
  }

  std::size_t mshrs;
  Module* module = nullptr;
  std::vector<Cache*> above;
  std::map<const BLOCK*, long> last_use;
  long uses = 0;
  std::map<std::pair<long, bool>, std::map<uint32_t, long>> counts;
};

/// Retires an instruction a cycle while its L2 keeps up. A few written lines wait in a stand-in for the L1.
struct Core : O3_CPU {
  Core(uint32_t index, std::string trace, std::size_t record_bytes)
      : path(trace),
        record_bytes(record_bytes),
        l2("cpu" + std::to_string(index) + "_L2C", 8, 4, 6, &to_llc),
        l1i("cpu" + std::to_string(index) + "_L1I", 1, 1, 1, &to_l2) {
    cpu = index;
    to_l2.write_capacity = 64;
    l2.upper_levels = {&to_l2};
  }

  void operate() {
    l2.operate();
    if (to_l2.RQ.size() + to_l2.WQ.size() >= 2) return;
    uint64_t record[12];
    while (!file.read(reinterpret_cast<char*>(record), record_bytes)) file = std::ifstream(path);
    const bool is_wide = record_bytes > 64;
    const uint64_t store = record[is_wide ? 3 : 2], load = record[is_wide ? 7 : 4];
    const auto line = [&](uint64_t address) { return champsim::address{(address & ~63ul) | uint64_t{cpu} << 56}; };
    const Packet read{cpu, line(load), {record[0]}, access_type::LOAD};
    if (load && load / 64 == record[0] / 64) {
      l1i.look_up(read), l1i.MSHR.clear();
    } else if (load) {
      to_l2.RQ.push_back(read);
    }
    if (store) {
      to_l2.RQ.push_back({cpu, line(store), {record[0]}, access_type::RFO});
      written.push_back({cpu, line(store), {}, access_type::WRITE});
    }
    if (written.size() > 12 && to_l2.add_wq(written.front())) written.pop_front();
    ++num_retired;
  }

  std::string path;
  std::size_t record_bytes;
  std::ifstream file;
  champsim::channel to_l2, to_llc;
  Cache l2, l1i;
  std::deque<Packet> written;
};

}  // namespace

int main(int count, char** words) {
  std::map<std::string, long> flags;
  std::vector<std::string> traces;
  for (int i = 1; i < count; ++i) {
    const std::string word = words[i];
    if (word == "--config") {
      std::string text;
      std::getline(std::ifstream(words[++i]), text);
      if (const auto at = text.find("\"num_cores\":"); at != text.npos) NUM_CPUS = atol(&text[at + 12]);
    } else if (word[0] != '-') {
      traces.push_back(word);
    } else {
      flags[word] = word.find("instructions") != word.npos ? atol(words[++i]) : 1;
    }
  }
  champsim::channel to_memory;
  to_memory.write_capacity = setting("HOST_MEMORY_QUEUE", 1);
  Cache llc("LLC", 16 * NUM_CPUS, 8, 4, &to_memory);
  if (traces.size() != NUM_CPUS) return fputs("traces is required\n", stderr), 106;

  std::list<Core> cores;
  std::vector<Cache*> caches{&llc};
  for (const auto& trace : traces) {
    Core& core = cores.emplace_back(cores.size(), trace, flags["--cloudsuite"] ? 96 : 64);
    companion_for(&core)->initialize_branch_predictor();
    llc.upper_levels.push_back(&core.to_llc), caches.push_back(&core.l2), llc.above.push_back(&core.l2);
  }
  for (Core& core : cores) {
    if (core.l1i.module) core.l1i.module->initialize_replacement();
  }
  for (Cache* cache : caches) {
    if (cache->module) cache->module->initialize_replacement();
  }
  if (!llc.module && getenv("HOST_LLC_SETS")) {
    llc.NUM_SET = setting("HOST_LLC_SETS", 0), llc.NUM_WAY = setting("HOST_LLC_WAYS", 0);
    llc.block.assign(llc.NUM_SET * llc.NUM_WAY, {});
  }

  const long crash_at = setting("HOST_CRASH_AT", -1);
  long memory_writes = 0;
  for (const bool is_warmup : {true, false}) {
    const long length = flags[is_warmup ? "--warmup-instructions" : "--simulation-instructions"], start = now;
    for (Cache* cache : caches) cache->warmup = is_warmup, cache->counts.clear();
    for (Core& core : cores) core.begin_phase_instr = core.num_retired, core.cycles = 0;
    memory_writes = -to_memory.WQ.size();
    while (std::any_of(cores.begin(), cores.end(), [](auto& core) { return core.cycles == 0; })) {
      if (++now == crash_at) fputs("host.cc: Assertion failed\n", stderr), abort();
      for (Core& core : cores) core.operate();
      llc.operate();
      if (!to_memory.RQ.empty() && now % 7 == 0) llc.receive(to_memory.RQ[0]), to_memory.RQ.pop_front();
      if (!to_memory.WQ.empty() && now % 19 == 0) to_memory.WQ.pop_front(), ++memory_writes;
      for (Core& core : cores) {
        if (core.cycles != 0 || core.num_retired - core.begin_phase_instr < length) continue;
        core.cycles = now - start, core.finish_phase_instr = core.num_retired;
      }
    }
  }

  cores.reverse();
  printf("Region of Interest Statistics\n");
  for (Core& core : cores) {
    printf("CPU %u cumulative IPC: 0 instructions: %lld cycles: %ld\n", core.cpu,
           core.finish_phase_instr - core.begin_phase_instr, core.cycles);
  }
  printf("quirks: %ld retried, %ld merged, %ld repeated\n", retried_misses, merged_misses, repeated_questions);
  for (Cache* cache : caches) {
    if (cache->module) cache->module->replacement_final_stats();
  }
  printf("[{\"roi\":{");
  for (Cache* cache : caches) cache->print();
  printf("\"memoryWrites\":%zu,\"cores\":[", memory_writes + to_memory.WQ.size());
  for (Core& core : cores) {
    printf("%s{\"instructions\":%lld,\"cycles\":%ld}", &core == &cores.front() ? "" : ",",
           core.finish_phase_instr - core.begin_phase_instr, core.cycles);
  }
  printf("]}}]");
}
