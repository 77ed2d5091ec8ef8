// Decides a problem by rebuilding each of its sums of products in turn, and then sweeping.
#pragma once

#include <string>

#include "engines/trees/rebuild.h"
#include "sat/sweeper.h"

namespace unate::trees {

class Comparison {
 public:
  Comparison(Problem problem, Search search, Progress& progress, Control& control);

  void advance(Budget& budget);
  // By the label of a goal.
  bool isProved(uint32_t label) const;
  bool isFinished() const;
  // Whether the design shows most of the adders, so that sweeping is likely to succeed.
  bool isPromising() const { return unseen_ * 4 < seen_; }
  // Whether some tree was found, in which lookahead could mend a guess.
  bool hasDoubts() const { return sweeper_ && unseen_ > 0; }
  std::string status() const;

  std::optional<Assignment> witness;

 private:
  bool beginNextSum(Budget& budget);
  void beginSweeping();

  Problem problem_;
  Search search_;
  Progress& progress_;
  Control& control_;
  MemoryLease lease_;
  // If the formulas multiply, the whole design is to be matched. Otherwise its RTL side is
  // replaced.
  bool takesTerms_;
  std::optional<Nets> nets_;
  std::optional<Rebuilder> rebuilder_;
  // The product that is being rebuilt, alone.
  SumOfProducts product_;
  size_t seen_ = 0, unseen_ = 0;
  bool isRebuilt_ = false;
  std::optional<Sweeper> sweeper_;
  // By output of the miter.
  std::vector<uint32_t> goals_;
  std::vector<uint8_t> isOpen_;
};

}  // namespace unate::trees
