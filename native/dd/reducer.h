// Reduces a circuit's output modulo its gate polynomials, x + tail(x).
//
// Under the reverse topological term order the remainder r always leads with a gate x, and
//
//     r <- low(r) + high(r) * tail(x)
//
// cancels every monomial that contains x in one step. Stored as one ZDD, r would have its long
// chain of low edges rebuilt at each step. So that chain is kept as an array: r is the sum of
// x * coefficient(x) over the nodes x, each coefficient a ZDD over the nodes after x.
//
// The outputs of a datapath need nearly the same steps. They can share them as one word-level
// polynomial, the sum of tag(i) * output(i). A tag is the monomial, in a few variables below all
// others, that spells i in binary, so a set of k outputs takes far fewer than k nodes.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "circuit/circuit.h"
#include "dd/diagram.h"
#include "dd/manager.h"
#include "dd/small_terms.h"

namespace unate {

// Positions number the gates from the last to the first, then the inputs in their own order, then
// the constant 1. CUDD spends memory on every variable, so only the positions that can occur
// inside a coefficient get one: the inputs, and whatever feeds an AND.
class TermOrder {
 public:
  static constexpr uint32_t kNoVariable = UINT32_MAX;

  // The circuit must be in Builder's normal form.
  TermOrder(const Circuit& circuit, Control& control);

  const Circuit& circuit() const { return circuit_; }
  uint32_t variableCount() const { return static_cast<uint32_t>(positions_.size()); }
  uint32_t firstInputVariable() const { return variableCount() - circuit_.inputCount; }
  uint32_t positionOfOne() const { return circuit_.nodeCount() - 1; }
  uint32_t positionOfNode(uint32_t node) const {
    return circuit_.isGate(node) ? positionOfOne() - node : circuit_.gateCount() + node - 1;
  }
  uint32_t gateAt(uint32_t position) const { return positionOfOne() - position; }
  uint32_t variableAt(uint32_t position) const { return variables_[position]; }
  uint32_t positionOfVariable(uint32_t variable) const { return positions_[variable]; }

 private:
  const Circuit& circuit_;
  MemoryLease lease_;
  std::vector<uint32_t> variables_;
  std::vector<uint32_t> positions_;
};

enum class Division : uint8_t {
  AllMonomials,  // the step above
  OneMonomial,   // the textbook step, for comparison
};

struct Remainder {
  Diagram polynomial;  // variable i is input i
  uint64_t steps = 0;
};

// One thread's reducer. Discard it after an exception.
class Reducer {
 public:
  Reducer(const TermOrder& order, Division division, Control& control);

  Remainder reduce(Literal output);
  // Every output of a plainly quadratic circuit, in one reduction. Each remainder has the steps of
  // all.
  void reduceTogether(const std::function<void(size_t output, Remainder)>& sink);
  // For limiting and counting its work.
  Manager& manager() { return manager_; }

 private:
  using TermLists = std::vector<std::vector<SmallTerm>>;

  Zdd eliminateGates();
  void separate(DdNode* f, SmallTerm term, size_t output, TermLists& lists);
  bool isScalar(const DdNode* f) const { return topOf(f) >= order_.variableCount(); }
  void eliminate(uint32_t position);
  void substitute(uint32_t gate, DdNode* coefficient);
  void substituteEachMonomial(uint32_t gate, DdNode* rest, std::vector<uint32_t>& prefix);
  Zdd polynomialOf(Literal literal);
  void addProduct(DdNode* factor, Literal literal);
  void addPolynomial(DdNode* f);
  void addToCoefficient(uint32_t position, DdNode* summand);
  void addToScalar(uint32_t position, DdNode* summand);
  Zdd takeScalar(uint32_t position);
  Zdd takeCoefficient(uint32_t position);

  const TermOrder& order_;
  const Circuit& circuit_;
  Division division_;
  uint32_t tagDigits_;
  MemoryLease lease_;
  Manager manager_;
  Zdd one_;
  // A coefficient is its scalar, a sum of tags, plus its summands, which are added up when needed.
  // For a single output the one tag is 1, and `hasScalar_` says it all.
  std::vector<uint64_t> hasScalar_;         // by position
  std::vector<DdNode*> scalars_;            // by position; each holds a reference
  std::vector<uint64_t> hasSummands_;       // by position
  std::vector<std::vector<Zdd>> summands_;  // by variable
  uint64_t steps_ = 0;
};

}  // namespace unate
