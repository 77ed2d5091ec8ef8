// A sum of bits by their weights, modulo a power of two, with the gates that make those bits.
#pragma once

#include <map>
#include <vector>

#include "circuit/gate_writer.h"
#include "engines/trees/nets.h"
#include "sat/circuit_solver.h"
#include "util/big_integer.h"

namespace unate::trees {

struct Bit {
  Literal wire = kFalse;
  Samples samples = {};
  // The adders on the longest path to it.
  unsigned depth = 0;
  // Whether the groups that it can form are yet to be tried.
  bool isFresh = true;
  // If it is a carry: the bit of the column below that holds its adder's sum by now.
  Literal owner = kFalse;

  Bit operator~() const { return {wire ^ 1, ~samples, depth}; }
};

// Places in a column, ascending: the inputs of a half or full adder.
using Group = std::vector<uint32_t>;

// Invariant: the columns and the constant always add up to the same function of the leaves.
class Columns {
 public:
  // The circuit has an input for each leaf. Those are nodes of the design, in ascending order.
  Columns(const std::vector<uint32_t>& leaves, size_t width, const Nets& nets, Control& control);
  Columns(const Columns&) = delete;
  Columns& operator=(const Columns&) = delete;

  // Of a leaf or a constant.
  Bit bitOf(Literal wire) const;
  Bit both(const Bit& x, const Bit& y);
  Bit either(const Bit& x, const Bit& y) { return ~both(~x, ~y); }
  Bit differ(const Bit& x, const Bit& y);
  // The sum and the carry.
  std::pair<Bit, Bit> addBits(const Bit& x, const Bit& y, const Bit& z);
  // True only if SAT proves that they are never both 1.
  bool areExclusive(const Bit& x, const Bit& y, Budget& budget);

  void add(const Bit& bit, size_t column, bool isNegative = false);
  // Makes bits of the constant. Nothing may be added after it.
  void placeConstant();
  // The sum becomes the last bit of the column.
  void join(size_t column, const Group& group, Budget& budget);

  Circuit circuit;
  std::vector<std::vector<Bit>> bits;

 private:
  const std::vector<uint32_t>& leaves_;
  const Nets& nets_;
  GateWriter gates_;
  Control& control_;
  std::optional<CircuitSolver> solver_;
  std::map<std::pair<Literal, Literal>, bool> exclusions_;
  BigInteger constant_;
};

}  // namespace unate::trees
