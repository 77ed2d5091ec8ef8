// Builds a circuit that computes a sum of products, with the layout and the tree that the design's
// nets suggest. It is right whatever they suggest.
#pragma once

#include <memory>

#include "engines/trees/grouping.h"
#include "engines/trees/partial_products.h"

namespace unate::trees {

// Lookahead takes ten or twenty times as long, and is seldom needed.
enum class Search : uint8_t { Greedy, WithLookahead };

class Rebuilder {
 public:
  Rebuilder(SumOfProducts sum, Search search, const Nets& nets, Control& control);

  // Returns whether it has ended.
  bool advance(Budget& budget);
  const SumOfProducts& sum() const { return sum_; }
  // Whether the design seems to compute it apart from a larger sum that holds it.
  bool isComputedApartFrom(const SumOfProducts& outer) const;

  // The best so far. There is none if too little of a tree shows.
  std::optional<Reference> reference;
  size_t seen = 0, unseen = 0;

 private:
  struct Attempt {
    Layout layout;
    Policy policy = {};
    bool looksAhead = false;
  };

  std::unique_ptr<Columns> columnsFor(Layout layout, size_t width) const;
  void chooseLayouts(Budget& budget);
  void conclude();
  void planMore();

  SumOfProducts sum_;
  Search search_;
  const Nets& nets_;
  Control& control_;
  MemoryLease lease_;
  std::vector<uint32_t> leaves_;
  // Those that are yet to be made, the next one last, and the one that gave the reference.
  std::optional<std::vector<Attempt>> attempts_;
  Attempt best_;
  bool hasTriedPolicies_ = false;
  std::unique_ptr<Columns> columns_;
  std::optional<Grouper> grouper_;
  size_t column_ = 0;
};

}  // namespace unate::trees
