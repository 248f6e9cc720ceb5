// Gives a policy what it would have in a process of its own. exports.map keeps these definitions inside its library.
#pragma once

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>

#include <new>

#include "adapter_api.h"

namespace champsim_ts {
namespace {

constexpr int kRandomWords = 31;
/// How far ahead of its stored order glibc keeps the oldest word.
constexpr int kRandomSeparation = 3;

random_data& generator() {
  static int32_t words[1 + kRandomWords];
  static random_data data;
  if (!data.state) initstate_r(1, reinterpret_cast<char*>(words), sizeof words, &data);
  return data;
}

void resume_generator(const Message& message) {
  srandom_r(1, &generator());
  for (int age = 0; age < kRandomWords; ++age)
    generator().state[(age + kRandomSeparation) % kRandomWords] = static_cast<int32_t>(message.random[age]);
}

uint64_t joined(double low, double high) { return static_cast<uint64_t>(high) << 32 | static_cast<uint64_t>(low); }

Request request_of(const Message& message) {
  Request request;
  request.set = message.set;
  request.way = message.way;
  request.core = message.core;
  request.type = message.type;
  request.pc = joined(message.pc_low, message.pc_high);
  request.address = joined(message.address_low, message.address_high);
  request.instruction = message.instruction;
  request.cycle = message.cycle;
  request.dirty = message.dirty != 0;
  return request;
}

}  // namespace

uint64_t config_number() {
  static const uint64_t number = atoi(getenv(kConfigVariable));
  return number;
}

}  // namespace champsim_ts

char champsim_ts_last_words[512];

void champsim_ts_step(champsim_ts::Step step, champsim_ts::Message& message) {
  using namespace champsim_ts;
  switch (step) {
    case Step::kStart:
      config_number();
      resume_generator(message);
      return start(message);
    case Step::kVictim:
      message.answer = static_cast<int32_t>(find_victim(request_of(message)));
      return;
    case Step::kInvalidate:
      return invalidate(request_of(message));
    case Step::kFinish:
      return finish();
    default:
      return update(request_of(message), step);
  }
}

long random() noexcept {
  int32_t value;
  random_r(&champsim_ts::generator(), &value);
  return value;
}
void srandom(unsigned seed) noexcept { srandom_r(seed, &champsim_ts::generator()); }
int rand() noexcept { return random(); }
void srand(unsigned seed) noexcept { srandom(seed); }

// Published policies read heap memory that they never wrote. In a new process it is zero; in Node it would be anything.
void* malloc(size_t bytes) noexcept { return calloc(1, bytes); }
void* operator new(size_t bytes) {
  if (void* memory = calloc(1, bytes ? bytes : 1)) return memory;
  throw std::bad_alloc();
}
void* operator new[](size_t bytes) { return operator new(bytes); }

// The addon traps the abort, and reports these words.
extern "C" void __assert_fail(const char* assertion, const char*, unsigned, const char*) noexcept {
  snprintf(champsim_ts_last_words, sizeof champsim_ts_last_words, "failed assert(%s)", assertion);
  abort();
}
void exit(int status) noexcept {
  snprintf(champsim_ts_last_words, sizeof champsim_ts_last_words, "called exit(%d)", status);
  abort();
}
