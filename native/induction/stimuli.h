// Random values for some inputs of a product, in 64 lanes, that meet some assumptions.
#pragma once

#include <random>

#include "circuit/simulator.h"
#include "induction/product.h"

namespace unate::induction {

// A random walk among the values that meet the assumptions, since few random ones may.
class Walker {
 public:
  Walker(const Product& product, const std::vector<Condition>& assumptions, Control& control);
  Walker(const Walker&) = delete;
  Walker& operator=(const Walker&) = delete;

  // Starts again from one solution.
  void reset() { values_ = solution_; }
  // By input of the product. Changes those that the assumptions read, as little as it can.
  void mend(std::span<uint64_t> inputs, std::mt19937_64& random);

 private:
  // The inputs that they read, and their gates over those.
  std::vector<uint32_t> support_;
  Circuit cone_;
  std::optional<Simulator> simulator_;
  std::vector<uint64_t> solution_, values_;
};

// Each lane keeps a habit for each word, so that a reset can stay off and an enable on.
class Stimuli {
 public:
  Stimuli(const Product& product, std::mt19937_64& random);

  // Fills the pins.
  void draw(std::span<uint64_t> pins, std::mt19937_64& random) const;

 private:
  // The lanes in which a pin is 1, is 0, is mostly 1, and is mostly 0.
  struct Habit {
    uint64_t ones = 0, zeros = 0, dense = 0, sparse = 0;
  };

  std::vector<Habit> habits_;
};

}  // namespace unate::induction
