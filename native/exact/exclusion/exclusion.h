#pragma once

#include <memory>
#include <vector>

#include "exact/simulation.h"
#include "shim/event_queue.h"

namespace champsim_ts::exact {

/// A cache under a policy, and the number that its events carry.
struct Managed {
  Cache* cache;
  uint32_t id;
};

/// Makes each L2 exclusive of the LLC, with the cycles and the events of champsim-patch/class-api/exclusive.h. The L2s
/// keep LRU, and send every victim down. The LLC installs nothing else, and gives a line up on a hit.
/// They are among `managed`, under the bridge's numbers.
void make_two_exclusive_levels(const std::vector<Managed>& managed, champsim_bridge::EventQueue& queue,
                               const Simulation& simulation);

/// Makes the L1s exclusive too, as the FILM paper has them and no ChampSim does. Data goes straight to an L1, which
/// keeps RRIP. The L2 takes the L1s' victims and its own prefetches, where the policy's side places them.
/// `managed` has the LLC and every L2.
void make_three_exclusive_levels(const std::vector<Managed>& managed, champsim_bridge::EventQueue& queue,
                                 Simulation& simulation);

}  // namespace champsim_ts::exact
