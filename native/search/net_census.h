// How often random inputs make each net 1, and from that, what it takes to set one that never was.
#pragma once

#include <random>
#include <vector>

#include "circuit/circuit.h"

namespace unate {

struct RareNet {
  Literal literal;
  // How unlikely its conditions are, in bits, where the rare nets that read one share its bits. The
  // nets of a carry look-ahead have most conditions in common, and a stray AND has them to itself.
  float ownBits;
};

class NetCensus {
 public:
  // Of 64 assignments each.
  static constexpr uint32_t kRounds = 8;

  // The circuit must be in Builder's normal form, and outlive it.
  NetCensus(const Circuit& circuit, Control& control);

  // The ANDs that were never 1, but for those that feed only wider ones. Ascending.
  std::vector<RareNet> rareNets() const;
  // Literals that were all seen, and that together set the net and open so many of the ANDs on a
  // path from it. Where there is a choice it is random. None if the choices came to nothing.
  std::vector<Literal> conditionsFor(Literal net, size_t gatesToOpen);

 private:
  uint32_t onesOf(Literal literal) const;
  bool isRare(Literal literal) const;
  bool isConjunction(Literal literal) const;
  std::vector<Literal> sideInputs(Literal net, size_t count);

  const Circuit& circuit_;
  MemoryLease lease_;
  std::vector<uint16_t> ones_;
  std::mt19937_64 random_{3};
};

}  // namespace unate
