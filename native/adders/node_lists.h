// A list of numbers for each node, all in one array.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace unate {

class NodeLists {
 public:
  // `enumerate(add)` is called twice, and must call `add(node, item)` alike both times.
  template <class Enumerate>
  NodeLists(uint32_t nodeCount, Enumerate enumerate) : ends_(nodeCount + 2) {
    enumerate([&](uint32_t node, uint32_t) { ends_[node + 2]++; });
    for (size_t at = 1; at < ends_.size(); at++) ends_[at] += ends_[at - 1];
    items_.resize(ends_.back());
    enumerate([&](uint32_t node, uint32_t item) { items_[ends_[node + 1]++] = item; });
  }

  // Empty for a node that was added later.
  std::span<const uint32_t> operator[](uint32_t node) const {
    if (node + 2 >= ends_.size()) return {};
    return {items_.data() + ends_[node], items_.data() + ends_[node + 1]};
  }

 private:
  std::vector<uint32_t> ends_;
  std::vector<uint32_t> items_;
};

}  // namespace unate
