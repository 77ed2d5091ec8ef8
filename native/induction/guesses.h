// Guesses an invariant from random runs.
#pragma once

#include "induction/invariant.h"
#include "induction/runner.h"

namespace unate::induction {

struct Ambition {
  // What the classes are of. Nets serve a retimed design, where they equal the other's flip-flops.
  enum class Members : uint8_t { None, Latches, Nets };
  // The flip-flops whose states are listed.
  enum class States : uint8_t { None, Unpaired, All };

  Members members = Members::Latches;
  States states = States::None;
};

constexpr size_t kMaxStates = 2048;

// For the cycles from `firstCycle` on. Nothing if the states that it asks for are none or too many.
std::optional<Invariant> guessInvariant(const Product& product, Ambition ambition,
                                        uint32_t firstCycle, Runner& runner);

// Splits the classes by what the runner has just evaluated.
bool refineByCycle(Classes& classes, const Runner& runner);

}  // namespace unate::induction
