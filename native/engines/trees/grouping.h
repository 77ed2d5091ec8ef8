// Chooses the adders of a tree so that their outputs are nets of the design. Any choice gives the
// right sum, and the design's own makes the two easy to compare.
#pragma once

#include <optional>

#include "engines/trees/evidence.h"

namespace unate::trees {

// What the design shows of some adders. Those inside a counter are left out.
struct Tally {
  // Those whose sum or carry is a net, and the others.
  size_t seen = 0, unseen = 0;
  // The sums and carries that are no nets.
  size_t misses = 0;
};

// Adders that may not be used, each by a hash of its outputs.
using Vetoes = std::vector<uint64_t>;

// No one way to weigh faint evidence suits every tree.
struct Policy {
  // Whether a majority that is a net settles an adder only if its sum is a net too. A lookup table
  // that holds two adders has majorities of other bits inside.
  bool needsSum = false;
  // Whether adders of late bits, and those that the nets do not single out, wait for the others.
  bool prefersEarly = true;
  // Whether a full adder whose carry is no net becomes a half adder, if the design has that.
  bool splitsHidden = true;
};

class Grouper {
 public:
  Grouper(Columns& columns, const Nets& nets, Policy policy, Control& control)
      : columns_(columns), nets_(nets), policy_(policy), control_(control) {}

  // Only the full adders whose carry is a net.
  void joinEvident(Budget& budget);
  // Leaves one bit in it at most. The columns below must be done, so that all of its bits are
  // known. Returns the vetoes that would lead to other likely trees, the likeliest first.
  std::vector<Vetoes> finish(size_t column, const Vetoes& vetoes, Budget& budget);

  Tally tally;
  // By then the design has another tree, or none for these columns.
  bool isLost() const { return unseenInRow > 60; }
  size_t unseenInRow = 0;

 private:
  struct Doubt {
    int margin;
    Vetoes vetoes;
  };

  std::pair<Samples, Samples> outputsOf(size_t column, const Group& group) const;
  uint64_t keyOf(size_t column, const Group& group) const;
  bool isVetoed(size_t column, const Group& group) const;
  bool isMajorityNet(const Samples& x, const Samples& y, const Samples& z) const;
  std::optional<Group> evidentIn(size_t column, bool needsSum, Budget& budget);
  std::optional<Group> exclusiveIn(size_t column, Budget& budget);
  std::optional<Evidence::Candidate> likeliestIn(size_t column, const Evidence& evidence,
                                                 Budget& budget);
  std::optional<Group> halfAdderWithin(size_t column, const Group& full, Budget& budget) const;
  Group earliestIn(size_t column) const;
  void joinParities(size_t column, Budget& budget);
  void join(size_t column, const Group& group, Budget& budget, bool isInCounter = false);

  Columns& columns_;
  const Nets& nets_;
  Policy policy_;
  Control& control_;
  Vetoes vetoes_;
  std::vector<Doubt> doubts_;
};

}  // namespace unate::trees
