// The simulator's end of the shared buffer.
#ifndef CHAMPSIM_TS_LINK_H
#define CHAMPSIM_TS_LINK_H

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>

#include <string>

#include "event_queue.h"

namespace champsim_bridge {

/// Ends the simulator. champsim-ts shows lines with this prefix as the cause.
[[noreturn]] inline void fail(const std::string& message) {
  fflush(stdout);
  fprintf(stderr, "\nchampsim-ts: %s\n", message.c_str());
  _exit(2);
}

/// Ends a simulator that was started by hand, since it has no policy to ask.
inline const char* require_bridge() {
  const char* path = getenv(kBridgeVariable);
  if (path == nullptr) {
    fail(
        "this simulator takes its replacement policy from champsim-ts, and cannot run by itself. Run it as:\n"
        "  champsim-ts run TRACE --policy lru,./my-policy.ts --champsim PATH_OF_THIS_BINARY");
  }
  return path;
}

class Link : public EventQueue {
 public:
  static Link& get() {
    static Link link(map_buffer());
    return link;
  }

  const Settings& settings() const { return shared_->settings; }
  uint32_t prefetched() const { return shared_->prefetched; }
  bool is_inclusive() const { return shared_->inclusive != 0; }
  void tell_fetches_hidden() { shared_->hides_fetches = 1; }
  void tell_held_above(uint64_t ways) { shared_->held_above = ways; }
  PrefetchExchange& prefetch_exchange() { return shared_->prefetch_exchange; }

  void describe(uint32_t cache, const Geometry& geometry) override {
    EventQueue::describe(cache, geometry);
    shared_->handshake.caches[cache] = geometry;
  }

  /// Call it once, after describing every cache. Returns when the policies exist, with a bit for each private
  /// level that they manage.
  uint32_t shake_hands(bool sees_cores) {
    shared_->handshake.sees_cores = sees_cores;
    copy_rand_state(shared_->handshake.rand_state);
    return flush();
  }

 private:
  explicit Link(SharedBuffer* shared) : EventQueue(shared->events, &shared->event_count), shared_(shared) {}

  static SharedBuffer* map_buffer() {
    // Also set by champsim-ts, but a script that wraps the binary does not pass it on.
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    const char* path = require_bridge();
    const int file = open(path, O_RDWR | O_CLOEXEC);
    void* memory =
        file < 0 ? MAP_FAILED : mmap(nullptr, sizeof(SharedBuffer), PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    if (memory == MAP_FAILED) fail(std::string("cannot open the shared buffer ") + path + ". Is /proc mounted?");
    close(file);
    SharedBuffer* shared = static_cast<SharedBuffer*>(memory);
    if (shared->version != kProtocolVersion) {
      fail("this simulator speaks another protocol version. Run \"champsim-ts setup\" on it again, and rebuild it.");
    }
    return shared;
  }

  /// What is still in the buffer when the simulator exits is consumed then.
  uint32_t hand_over() override {
    give_turn(*shared_, kPolicyTurn);
    while (!await_turn(*shared_, kSimulatorTurn, nullptr)) {
    }
    return shared_->answer;
  }

  /// Reads the generator without drawing from it: some hosts' page allocators use it too. glibc hands out its table
  /// when it is swapped for another, with the position and the generator's kind in the word before it.
  static void copy_rand_state(uint32_t* words) {
#ifdef __GLIBC__
    const uint32_t kinds = 5, default_kind = 3, front_to_rear = 3;
    uint32_t spare[kRandWords + 1];
    uint32_t table[kRandWords + 1];
    char* live = initstate(1, reinterpret_cast<char*>(spare), sizeof spare);
    memcpy(table, live, sizeof table[0]);
    if (table[0] % kinds == default_kind) {
      memcpy(table, live, sizeof table);
      for (uint32_t i = 0; i < kRandWords; ++i)
        words[i] = table[1 + (table[0] / kinds + front_to_rear + i) % kRandWords];
    }
    setstate(live);
#endif
  }

  SharedBuffer* shared_;
};

}  // namespace champsim_bridge

#endif
