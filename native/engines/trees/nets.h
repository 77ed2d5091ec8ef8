// The functions of a circuit's nets, as their values on a fixed set of inputs.
#pragma once

#include <unordered_set>
#include <vector>

#include "engines/trees/span.h"
#include "problem/problem.h"
#include "util/budget.h"

namespace unate::trees {

// The same for a signal and its inverse.
uint64_t hashOf(const Samples& samples);

class Nets {
 public:
  // Only the marked nodes can be found.
  Nets(const Circuit& circuit, const Operands& operands, const std::vector<uint8_t>& marks,
       Control& control);

  Samples of(Literal wire) const { return nodes_[nodeOf(wire)].invertedIf(isInverted(wire)); }
  // Up to inversion. The first is a quick test on one word, which may wrongly say yes.
  bool mayHave(uint64_t first) const {
    const uint64_t place = placeOf(first);
    return filter_[place / 64] >> (place % 64) & 1;
  }
  bool has(const Samples& samples) const {
    return mayHave(samples.words[0]) && hashes_.contains(hashOf(samples));
  }
  // For each net in the span, the signals whose parity it is.
  std::vector<Span::Subset> within(const Span& span, Budget& budget) const;

 private:
  uint64_t placeOf(uint64_t first) const {
    return (first ^ broadcast(first & 1)) * 0x9e3779b97f4a7c15 >> shift_;
  }

  MemoryLease lease_;
  std::vector<Samples> nodes_;
  // One marked node of each function that varies.
  std::vector<uint32_t> distinct_;
  unsigned shift_;
  std::vector<uint64_t> filter_;
  std::unordered_set<uint64_t> hashes_;
};

}  // namespace unate::trees
