// Reduced ordered binary decision diagrams with inverted edges. Equal functions are equal edges.
//
// They decide questions about one adder or one row of a divider, which are small when the
// variables are ordered by column. CUDD's BDDs do not serve here: a certificate must retrace every
// step, by the numbers of the nodes. So nothing is freed before the end.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "util/control.h"

namespace unate {

class Bdd {
 public:
  // Twice a node, plus one if inverted. 0 and 1 are the constants.
  using Edge = uint32_t;
  // Thrown at the limit on nodes. The edges made so far stay valid.
  struct TooLarge {};
  // Operations recurse once for each variable.
  static constexpr size_t kMaxVariables = size_t{1} << 16;
  static constexpr size_t kStackBytes = kMaxVariables * 2048;

  explicit Bdd(Control& control);

  // Sets the limit to this many more nodes than there are.
  void allow(size_t nodes) { maxNodes_ = nodes_.size() + nodes; }

  size_t nodeCount() const { return nodes_.size(); }

  // A higher rank is nearer the root. Ranks start at 1, and need not be consecutive.
  Edge variable(uint32_t rank) { return make(rank, 1, 0); }
  Edge both(Edge f, Edge g);
  Edge differ(Edge f, Edge g);
  Edge either(Edge f, Edge g) { return both(f ^ 1, g ^ 1) ^ 1; }
  Edge choose(Edge condition, Edge high, Edge low);
  Edge apply(bool isXor, Edge f, Edge g) { return isXor ? differ(f, g) : both(f, g); }

  // Ranks with the values that make it 1. It must not be the constant 0.
  std::vector<std::pair<uint32_t, bool>> pathToOne(Edge f) const;

  // 0 for a constant.
  uint32_t rankOf(Edge f) const { return nodes_[f >> 1].rank; }
  // The rank must not be below that of `f`.
  Edge cofactor(Edge f, uint32_t rank, bool value) const {
    const Node& node = nodes_[f >> 1];
    return node.rank != rank ? f : (value ? node.high : node.low) ^ (f & 1);
  }

 private:
  struct Node {
    uint32_t rank;
    Edge high;
    Edge low;  // never inverted
    uint32_t next;
  };
  struct Memo {
    Edge f, g, result;
  };

  Edge make(uint32_t rank, Edge high, Edge low);
  template <bool IsXor>
  Edge recurse(Edge f, Edge g);
  size_t slotOf(uint64_t a, uint64_t b, uint64_t c) const;
  void grow();

  size_t maxNodes_ = SIZE_MAX;
  MemoryLease lease_;
  Poller poller_;
  std::vector<Node> nodes_{{0, 0, 0, 0}};
  std::vector<uint32_t> buckets_;
  std::vector<Memo> memos_;
};

}  // namespace unate
