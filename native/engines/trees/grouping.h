// Chooses the adders of a tree so that their outputs are nets of the design. Any choice gives the
// right sum, and the design's own makes the two easy to compare.
#pragma once

#include <optional>

#include "engines/trees/evidence.h"

namespace unate::trees {

class Grouper {
 public:
  Grouper(Columns& columns, const Nets& nets, Control& control)
      : columns_(columns), nets_(nets), control_(control) {}

  // Only the full adders whose carry is a net.
  void joinEvident(Budget& budget);
  // Leaves one bit in it at most. The columns below must be done, so that all of its bits are
  // known.
  void finish(size_t column, Budget& budget);

  // The adders whose sum or carry is a net, and the others.
  size_t seen = 0, unseen = 0;

 private:
  bool isMajorityNet(const Samples& x, const Samples& y, const Samples& z) const;
  std::optional<Group> evidentIn(size_t column, Budget& budget);
  std::optional<Group> exclusiveIn(size_t column, Budget& budget);
  Group likeliestIn(size_t column, const Evidence& evidence, Budget& budget);
  Group earliestIn(size_t column) const;
  void join(size_t column, const Group& group, Budget& budget);

  Columns& columns_;
  const Nets& nets_;
  Control& control_;
  size_t unseenInRow_ = 0;
};

}  // namespace unate::trees
