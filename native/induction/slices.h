// Cuts the claims about some frames into problems of their own, each with only the gates that it
// needs, and has the portfolio decide those. So the work grows with the design, and no faster.
#pragma once

#include <functional>
#include <map>

#include "induction/frames.h"
#include "solve/solve.h"

namespace unate::induction {

// What the portfolio has done for a job so far.
struct Credits {
  std::set<std::string> engines;
  std::vector<EngineReport> reports;
};

class Slicer {
 public:
  // No cycle may be added to the frames after this.
  Slicer(const Product& product, const Frames& frames, SolverSession& session, Credits& credits);

  // A glance is for claims that may well fail.
  enum class Effort : uint8_t { Glance, Pass };
  // Gets inputs of the frames on which a claim fails. Returns whether to go on.
  using OnFailure = std::function<bool(const Counterexample&)>;
  // These return the indices of the claims that stay open. A short sweep settles most claims about
  // control logic, and the rest get every engine.
  std::vector<uint32_t> sweep(const std::vector<Claim>& claims, Effort effort, Budget& budget,
                              const OnFailure& onFailure);
  std::vector<uint32_t> decide(const std::vector<Claim>& claims, const std::vector<uint32_t>& open,
                               Budget& budget, const OnFailure& onFailure);

  // Besides those of the frames.
  std::vector<Claim> hypotheses;

 private:
  struct Slice {
    std::vector<uint32_t> claims, nodes, cells, instances;
  };
  using Solve = std::function<std::optional<Solution>(Problem)>;

  std::vector<uint32_t> forSlices(const std::vector<Claim>& claims,
                                  const std::vector<uint32_t>& open, const Solve& solve,
                                  const OnFailure& onFailure);
  size_t gather(const Bus& wires, Slice& slice);
  void release(Slice& slice);
  Problem problemOf(const std::vector<Claim>& claims, Slice& slice);
  TermId termOf(const Claim& claim, TermGraph& terms) const;

  const Product& product_;
  const Frames& frames_;
  SolverSession& session_;
  Credits& credits_;
  MemoryLease lease_;
  // By node: the cells and instances that make it, with the instances numbered on from the cells.
  std::multimap<uint32_t, uint32_t> makers_;
  std::vector<uint8_t> isMade_, isTaken_, isCutTaken_;
  Bus images_;
};

}  // namespace unate::induction
