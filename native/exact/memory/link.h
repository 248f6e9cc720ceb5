#pragma once

#include <array>
#include <cstdint>

#include "exact/component.h"
#include "exact/fifo.h"

namespace champsim_ts::exact {

/// Numbered as in the bridge's events.
enum class AccessType : uint8_t { kLoad, kRfo, kPrefetch, kWrite, kTranslation };
constexpr size_t kAccessTypes = 5;

struct Request {
  enum Flag : uint8_t {
    kWantsReply = 1,
    kUntranslated = 2,
    kUnasked = 4,      // its translation has not been asked for yet
    kOwnPrefetch = 8,  // from the prefetcher of the cache that holds it
    kFillsBelow = 16,  // such a prefetch, meant for the next level only
    kFromL1 = 32,      // it has come down from a first-level cache
    kFromL1I = 64,
  };
  static constexpr uint8_t kOrigins = kFromL1 | kFromL1I;

  uint64_t address, virtual_address, ip;
  uint64_t token;  // comes back in the reply: the instructions that a fetch is for
  Cycle ready;
  uint32_t metadata;  // from one prefetcher to another
  uint8_t core;
  AccessType type;
  uint8_t flags;
  uint8_t origin;  // which of the holder's links it came by

  bool has(uint8_t flag) const { return (flags & flag) != 0; }
};

struct Reply {
  uint64_t address;
  uint64_t data;  // a TLB's frame address, or a fetch's token
  Cycle ready;    // 0, unless it was made ahead of its time
  uint32_t metadata;
  bool continues;  // the next reply is part of this one: it has the token of another fetch that shared the fill
};

/// The queues between a component and the one below it.
class Link {
 public:
  /// A cache serves them in this order.
  enum Queue { kWrites, kReads, kPrefetches, kQueues };
  /// What the component above calls a line, and whether it gives tokens.
  enum class Client { kPhysical, kVirtual, kFetch };
  static constexpr size_t kMostAbove = 64;  // of the links to one component
  using Capacities = std::array<size_t, kQueues>;

  Link(Alarm above, Client client) : above_(above), client_(client) {}

  /// `caller` marks this link, among those of the component below, as one that has requests.
  void attach(Alarm below, Alarm caller, const Capacities& capacities) {
    below_ = below;
    caller_ = caller;
    capacities_ = capacities;
  }

  /// If it has none, the component above is woken when a request leaves.
  bool has_room(Queue queue) {
    if (requests[queue].size() < capacities_[queue]) return true;
    blocked_ = above_.bit;
    return false;
  }

  /// The request is for the caller to fill in.
  Request& send(Queue queue) {
    below_.ring();
    caller_.ring();
    return requests[queue].push();
  }

  /// The component below has taken some requests.
  void made_room() {
    *above_.word |= blocked_;
    blocked_ = 0;
  }

  void reply(const Request& request, uint64_t data, uint32_t metadata, bool continues = false) {
    replies.push() = {name_of(request), data, 0, metadata, continues};
    above_.ring();
  }

  void reply_if_wanted(const Request& request, uint64_t data, uint32_t metadata) {
    const bool is_wanted = request.has(Request::kWantsReply);
    replies.push_if(is_wanted) = {name_of(request), data, 0, metadata, false};
    *above_.word |= above_.bit & -uint64_t{is_wanted};
  }

  Client client() const { return client_; }
  unsigned busy_queues() const {
    return !requests[kWrites].empty() << kWrites | !requests[kReads].empty() << kReads |
           !requests[kPrefetches].empty() << kPrefetches;
  }

  Fifo<Request> requests[kQueues];
  Fifo<Reply> replies;

 private:
  uint64_t name_of(const Request& request) const {
    return client_ == Client::kPhysical ? request.address : request.virtual_address;
  }

  Alarm above_, below_, caller_;
  Client client_;
  Capacities capacities_{};
  uint64_t blocked_ = 0;
};

}  // namespace champsim_ts::exact
