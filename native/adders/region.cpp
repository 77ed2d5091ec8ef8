#include "adders/region.h"

#include <algorithm>

namespace unate {
namespace {

constexpr uint32_t kRanksPerColumn = 1024;
constexpr size_t kMaxSearched = 96;

}  // namespace

Region::Member& Region::join(uint32_t node, bool isLeaf, uint32_t column) {
  const auto [place, isNew] = members.byNode.try_emplace(node, Member{isLeaf, column, {}});
  if (isNew) members.joined.push_back(node);
  return place->second;
}

void Region::addLeaf(uint32_t node, uint32_t column) {
  if (node != 0) join(node, true, column);
}

// A node is inside if a short search below it meets a member.
bool Region::isInside(uint32_t node) const {
  if (const auto member = members.byNode.find(node); member != members.byNode.end())
    return !member->second.isLeaf;
  if (network_.isGate(node) && network_.resolve(literalOf(node)) <= kTrue) return true;
  std::vector<uint32_t> nodes = {node};
  for (size_t at = 0; at < nodes.size() && at < kMaxSearched; at++) {
    if (!network_.isGate(nodes[at])) continue;
    for (const Literal operand : {network_.gate(nodes[at]).left, network_.gate(nodes[at]).right}) {
      if (operand <= kTrue) continue;
      if (members.byNode.contains(nodeOf(operand))) return true;
      if (std::ranges::count(nodes, nodeOf(operand)) == 0) nodes.push_back(nodeOf(operand));
    }
  }
  return false;
}

Bdd::Edge Region::evaluate(Literal root, uint32_t column) {
  std::vector<uint32_t> pending;
  const auto need = [&](Literal literal) -> std::optional<Bdd::Edge> {
    const uint32_t node = nodeOf(literal);
    if (node == 0) return literal;
    const auto known = members.byNode.find(node);
    Member& member =
        known != members.byNode.end() ? known->second : join(node, !isInside(node), column);
    if (member.isLeaf && !member.edge) member.edge = variableFor(node, member.column);
    if (member.edge) return *member.edge ^ (literal & 1);
    pending.push_back(node);
    return std::nullopt;
  };
  for (need(root); !pending.empty(); poller_.tick()) {
    const uint32_t node = pending.back();
    const auto [left, right, isXor] = network_.gate(node);
    const std::optional<Bdd::Edge> a = need(left);
    const std::optional<Bdd::Edge> b = a ? need(right) : std::nullopt;
    if (!a || !b) continue;
    members.byNode.at(node).edge = bdd_.apply(isXor, *a, *b);
    pending.pop_back();
  }
  return edgeOf(nodeOf(root)) ^ (root & 1);
}

Bdd::Edge Region::variableFor(uint32_t node, uint32_t column) {
  if (!ranks_.contains(node)) {
    if (ranksUsed_[column] + 1 == kRanksPerColumn || ranks_.size() == Bdd::kMaxVariables)
      throw Bdd::TooLarge();
    ranks_[node] = column * kRanksPerColumn + ++ranksUsed_[column];
    nodesByRank_[ranks_[node]] = node;
  }
  return bdd_.variable(ranks_[node]);
}

void Region::deepen(uint32_t first, uint32_t last) {
  for (size_t at = 0, end = mark(); at < end; at++) {
    const uint32_t node = members.joined[at];
    Member& member = members.byNode.at(node);
    if (!member.isLeaf || member.column < first || member.column > last || !network_.isGate(node))
      continue;
    member.isLeaf = false;
    addLeaf(nodeOf(network_.gate(node).left), member.column);
    addLeaf(nodeOf(network_.gate(node).right), member.column);
  }
  forgetDiagrams();
}

void Region::forgetDiagrams() {
  for (auto& [node, member] : members.byNode) member.edge.reset();
}

void Region::returnTo(size_t mark) {
  for (; members.joined.size() > mark; members.joined.pop_back())
    members.byNode.erase(members.joined.back());
}

}  // namespace unate
