// One or two clocked designs as a single machine, with what must hold in each of its cycles.
#pragma once

#include <string>
#include <vector>

#include "circuit/gate_writer.h"
#include "problem/problem.h"

namespace unate::induction {

// From this cycle on, until the pin's next hold.
struct Hold {
  static constexpr uint8_t kFree = 2;

  uint32_t cycle, pin;
  uint8_t value;
};

// How the designs of a problem are run for all cycles. Each has one interval, for its ports.
struct Schedule {
  // The first operands are pins, with a new value in each cycle. The others are start values.
  uint32_t pinCount = 0;
  // The goals read the pins as they were this many cycles before.
  uint32_t latency = 0;
  // By ascending cycle.
  std::vector<Hold> holds;
  // The first cycle of each goal and each assumption.
  std::vector<uint32_t> goalsFrom, assumptionsFrom;
  // The start values that may be tied to others, since their flip-flops have no partner by name.
  std::vector<uint32_t> looseOperands;
  // The flip-flops of each word, with the second design's numbered on from the first's.
  Operands registers;
};

struct Condition {
  TermId term;
  // The gate that says whether it holds.
  Literal wire;
  uint32_t firstCycle;
  // Those that the term reads, ascending.
  std::vector<uint32_t> nodes;
};

struct Product {
  // The side of the flip-flops that delay the pins for the goals.
  static constexpr uint8_t kHistory = 2;

  // The problem must be valid. Throws std::invalid_argument unless the schedule fits it.
  Product(const Problem& problem, Schedule schedule, Control& control);

  uint32_t latchCount() const { return static_cast<uint32_t>(next.size()); }
  uint32_t nodeOfLatch(uint32_t latch) const { return 1 + pinCount + latch; }
  uint32_t latchOfNode(uint32_t node) const { return node - 1 - pinCount; }
  bool isLatch(uint32_t node) const { return node > pinCount && !circuit.isGate(node); }
  bool hasTwoSides() const { return designCount == 2; }
  // By pin: a constant, or kAnything.
  Bus heldIn(uint32_t cycle) const;
  uint32_t firstGoalCycle() const;

  // Its inputs are the pins, and then the flip-flops. A pin is an operand or an unknown bit.
  Circuit circuit;
  // The gates from here on serve only the goals' wires.
  uint32_t endOfFrame = 0;
  uint32_t pinCount = 0, startCount = 0, designCount = 0, latency = 0;
  // By flip-flop. A start is a constant, or the input literal of one of `startCount` variables.
  Bus next, starts;
  std::vector<uint8_t> sides;
  // By flip-flop: whether a goal depends on it in some cycle, and whether its start may be tied.
  std::vector<uint8_t> isNeeded, isLoose;
  std::vector<Hold> holds;
  // From this cycle on no hold changes, and every assumption applies.
  uint32_t steadyFrom = 0;

  TermGraph terms;
  std::vector<Condition> goals, assumptions, startAssumptions;
  // Of inputs of the circuit. Each input is in one.
  Operands words;
  WordCuts cuts;
  std::shared_ptr<const std::vector<Module>> modules;

 private:
  Bus addDesigns(const Problem& problem, const Schedule& schedule, GateWriter& gates);
  void addConditions(const Problem& problem, const Schedule& schedule, const Bus& ports,
                     const Bus& delayed, GateWriter& gates);
  void markNeeded();

  MemoryLease lease_;
};

// The same term over other wires, in another graph.
TermId copyTerm(const TermGraph& from, TermId root, TermGraph& to,
                const std::function<Literal(Literal)>& imageOf);

// A run from the start, on which a goal fails in the last cycle.
struct Trace {
  // By start variable, and by cycle and pin.
  Assignment start;
  std::vector<Assignment> pins;
  std::string engine;
};

}  // namespace unate::induction
