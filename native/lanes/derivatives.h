// The terms of a quadratic circuit's polynomials, by their first input. The derivative by an input
// is linear: the sum of the other factors of the products that hold it. It is reduced through the
// XORs below those factors, so the work follows the gates that the input really reaches.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "lanes/layers.h"

namespace unate {

// The bits of every coefficient for a run of outputs, in an even number of words.
class CoefficientTable {
 public:
  CoefficientTable(const Layers& layers, uint32_t firstOutput, size_t words, Control& control);

  size_t words() const { return words_; }
  const uint64_t* operator[](Layers::Coefficient id) const { return bits_.data() + id * words_; }

 private:
  size_t words_;
  MemoryLease lease_;
  std::vector<uint64_t> bits_;
};

// Belongs to one thread.
class Derivatives {
 public:
  static constexpr uint32_t kInputsPerRun = 64;
  // Receives the coefficient of the input times `second`, which is itself or a later input.
  using TermSink = std::function<void(uint32_t second, std::span<const uint64_t> coefficient)>;

  Derivatives(const Layers& layers, const CoefficientTable& table, Control& control);

  // It is cheapest to go through the inputs in runs, each from a multiple of kInputsPerRun.
  // Terms that it does not pass on have the coefficient 0.
  void listTerms(uint32_t input, const TermSink& sink);
  uint64_t additions() const { return additions_; }

 private:
  void findHolders(uint32_t run);
  void add(uint32_t form, const uint64_t* summand);
  void growPool();
  uint64_t* bitsAt(uint32_t slot) { return pool_.data() + slot * words_; }

  const Layers& layers_;
  const CoefficientTable& table_;
  size_t words_;
  Poller poller_;
  MemoryLease lease_;
  uint32_t run_ = UINT32_MAX;
  // By form: which inputs of the run occur in it.
  std::vector<uint64_t> occurs_;
  // By input of the run: the factors in which it occurs.
  std::array<std::vector<uint32_t>, kInputsPerRun> holders_;
  MemoryLease holdersLease_;
  // A pending form has its coefficient in a slot of the pool.
  std::vector<uint64_t> isPending_;
  std::vector<uint32_t> slots_, freeSlots_;
  std::vector<uint64_t> pool_, linear_;
  uint32_t slotCount_ = 0;
  uint64_t additions_ = 0;
};

}  // namespace unate
