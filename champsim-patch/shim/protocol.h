// The buffer that a simulator shares with champsim-ts. C++11, since the CRC2 kit and old ChampSims build with it.
//
// The two sides take turns. The simulator appends events without waiting, and hands the turn over only to shake_hands,
// to ask for a victim, or when the buffer is full. The policy's side then consumes every event, and hands it back.
#ifndef CHAMPSIM_TS_PROTOCOL_H
#define CHAMPSIM_TS_PROTOCOL_H

#include <linux/futex.h>
#include <stdint.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#include "prefetch_exchange.h"

namespace champsim_bridge {

/// Raise it with any change to this file, or to what an adapter sends. Version 1 has the same buffer, without
/// kInstruction; it announces no features or build, and reports no figures.
const uint32_t kProtocolVersion = 2;

/// Holds the path of the shared buffer, or kProbe to ask a binary what it is.
const char* const kBridgeVariable = "CHAMPSIM_TS_BRIDGE";
const char* const kProbe = "probe";

const uint32_t kMaxCores = 64;
const uint32_t kEventCapacity = 1024;
const uint32_t kRandWords = 31;
const uint32_t kMostInclusiveWays = 64;

/// Caches are numbered: the LLC, then each core's L2.
const uint32_t kLlc = 0;
const uint32_t kFirstL2 = 1;
const uint32_t kMaxCaches = kFirstL2 + kMaxCores;

/// Every host numbers its access types alike: load, RFO, prefetch, writeback, page-table walk.
const uint32_t kWriteback = 3, kTranslation = 4;

enum class EventKind : uint8_t {
  kHit,
  kMiss,
  kFill,
  kBypass,
  kInvalidate,      // a line leaves by the rule of an inclusive or exclusive LLC, and none takes its place
  kVictimQuestion,  // always the last event of a turn
};

enum EventFlag : uint8_t {
  kMeasured = 1,  // the core is past its warm-up and has not finished
  // Set by the policy's side on a consumed event: its `way` is now the set's victim, until the set's next hit or fill.
  // On a fill that the simulator sends: the way was such a forecast, to be checked.
  kForecast = 2,
  // Of an exclusive L2's victim, since clean ones are written to the LLC too. On an inclusive LLC's fill: its victim,
  // or a private copy of it, was dirty.
  kDirty = 4,
  kInstruction = 8,
  kHadCopies = 16,  // on an inclusive LLC's fill: its victim's private copies were removed
  kFromL1 = 32,     // only with three exclusive levels, which no ChampSim has: a request that an L1 sent
};

/// An answer holds a way. Above it, an inclusive LLC's may hold 1 + a second way, which is to lose its private copies.
const uint32_t kEarlyVictimShift = 16, kWayMask = (1u << kEarlyVictimShift) - 1;

struct Event {
  uint64_t address;
  uint64_t pc;
  double cycle;  // doubles, so that JavaScript reads them with no BigInt
  double instruction;
  uint32_t set;
  uint32_t way;
  EventKind kind;
  uint8_t type;
  uint8_t core;
  uint8_t cache;
  uint8_t flags;
  uint8_t hint;  // of a prefetch; padding in version 1
};

struct Geometry {
  uint32_t sets;  // 0 for a cache without our module
  uint32_t ways;
  uint32_t line_bytes;
};

/// Written by champsim-ts before the simulator starts.
struct Settings {
  uint64_t warmup;
  uint64_t instructions;
  uint32_t llc_sets;  // 0 keeps the geometry of the build
  uint32_t llc_ways;
  uint32_t manage_l2;
  uint32_t exclusive;
};

/// Written by the simulator before its first turn ends.
struct Handshake {
  Geometry caches[kMaxCaches];
  uint32_t sees_cores;              // whether events carry each core's own instruction count and phase
  uint32_t rand_state[kRandWords];  // the last values of libc's rand(), oldest first; all 0 if unknown
};

enum Turn : uint32_t { kSimulatorTurn, kPolicyTurn };

struct SharedBuffer {
  uint32_t version;  // first in every version
  uint32_t turn;
  uint32_t event_count;
  uint32_t answer;  // a way; the number of ways means bypass
  Settings settings;
  Handshake handshake;
  Event events[kEventCapacity];
  // Version 1 ends here.
  uint32_t prefetched;  // a bit for the LLC, then for each private level, whose prefetcher is in TypeScript
  PrefetchExchange prefetch_exchange;
  uint32_t inclusive;
  uint32_t hides_fetches;  // with the handshake: an L1I lacks our module, which is what marks its requests
  uint64_t held_above;     // with an inclusive LLC's victim question: a bit for each way that a private cache holds too
};

inline void give_turn(SharedBuffer& shared, Turn to) {
  __atomic_store_n(&shared.turn, static_cast<uint32_t>(to), __ATOMIC_RELEASE);
  syscall(SYS_futex, &shared.turn, FUTEX_WAKE, 1, nullptr, nullptr, 0);
}

inline bool has_turn(SharedBuffer& shared, Turn side) {
  return __atomic_load_n(&shared.turn, __ATOMIC_ACQUIRE) == side;
}

/// Sleeps, at most for `timeout` if it is given, and says whether the turn has come. It does not spin: both sides
/// share one core, which measured cheaper than two.
inline bool await_turn(SharedBuffer& shared, Turn side, const timespec* timeout) {
  if (has_turn(shared, side)) return true;
  const uint32_t other = side == kPolicyTurn ? kSimulatorTurn : kPolicyTurn;
  syscall(SYS_futex, &shared.turn, FUTEX_WAIT, other, timeout, nullptr, 0);
  return has_turn(shared, side);
}

}  // namespace champsim_bridge

#endif
