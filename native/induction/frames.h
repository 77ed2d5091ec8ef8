// Copies of a product's gates, one for each of a few cycles in a row.
//
// Where an invariant is given, the readers of each member read its leader instead (speculative
// reduction). Both designs then compute from the same wires, and every question stays within one
// cycle. That is sound in a cycle in which the invariant is known or is proved too.
#pragma once

#include <optional>

#include "circuit/builder.h"
#include "induction/invariant.h"

namespace unate::induction {

// A condition of the product on other wires, or else that two words are equal.
struct Claim {
  const Condition* condition = nullptr;
  // For each of the condition's nodes; or one word, and then the other.
  Bus wires;
};

class Frames {
 public:
  // The first cycle is cycle 0, or with `anywhere` any steady cycle in which that holds.
  Frames(const Product& product, size_t cycles, const Invariant* anywhere, Control& control);
  Frames(const Frames&) = delete;
  Frames& operator=(const Frames&) = delete;

  // Copies the next cycle. Without `hasGates` it must be the last, and only has its flip-flops.
  void add(const Invariant* invariant, bool hasGates = true);
  size_t size() const { return pins_.size(); }

  // What the invariant says about one cycle.
  struct Reading {
    // By member: its own wire, and the one that it should equal.
    Bus own, expected;
    Bus controller;
    Literal isKnownState = kTrue;
  };
  // Of the latest cycle.
  Reading read(const Invariant& invariant);
  Claim claimOf(const Condition& condition) const;

  Literal makeAnd(Literal a, Literal b) { return builder_.makeAnd(a, b); }
  Literal makeXor(Literal a, Literal b);
  const Circuit& circuit() const { return builder_.circuit(); }
  // For frames from the start.
  Trace traceOf(const Assignment& inputs) const;

  // Of all cycles so far, as claims and as one wire.
  std::vector<Claim> assumptions;
  Literal isAssumed = kTrue;
  WordCuts cuts;
  // By input of the circuit: a number that it shares with the rest of its word, and its place
  // there.
  std::vector<std::pair<uint32_t, uint32_t>> placeOfInput;

 private:
  void enterAnywhere(const Invariant& invariant);
  void assume(const Condition& condition);
  void assumeStart();
  Literal copyOf(uint32_t gate);
  void copyCuts(bool keepsInstances);

  const Product& product_;
  Control& control_;
  bool isFromStart_;
  Circuit inputs_;
  Builder builder_;
  MemoryLease lease_;
  std::vector<Bus> pins_;
  // By node of the product, in the latest cycle: what it computes, and what its readers read.
  Bus own_, images_;
  Bus state_;
};

}  // namespace unate::induction
