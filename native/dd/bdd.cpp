#include "dd/bdd.h"

#include <algorithm>
#include <utility>

namespace unate {

Bdd::Bdd(Control& control) : lease_(control), poller_(control) { grow(); }

Bdd::Edge Bdd::both(Edge f, Edge g) {
  if (f > g) std::swap(f, g);
  if (f == 0 || f == (g ^ 1)) return 0;
  return f == 1 || f == g ? g : recurse<false>(f, g);
}

// Its operands descend, and those of `both` ascend, which keeps their memos apart.
Bdd::Edge Bdd::differ(Edge f, Edge g) {
  const Edge inversion = (f ^ g) & 1;
  const Edge larger = std::max(f, g) & ~1U;
  const Edge smaller = std::min(f, g) & ~1U;
  if (larger == smaller) return inversion;
  return (smaller == 0 ? larger : recurse<true>(larger, smaller)) ^ inversion;
}

Bdd::Edge Bdd::choose(Edge condition, Edge high, Edge low) {
  const uint32_t rank = rankOf(condition);
  const bool isVariable =
      cofactor(condition, rank, true) == 1 && cofactor(condition, rank, false) == 0;
  if (isVariable && rank > std::max(rankOf(high), rankOf(low))) return make(rank, high, low);
  return either(both(condition, high), both(condition ^ 1, low));
}

std::vector<std::pair<uint32_t, bool>> Bdd::pathToOne(Edge f) const {
  std::vector<std::pair<uint32_t, bool>> path;
  while (f > 1) {
    const uint32_t rank = rankOf(f);
    path.emplace_back(rank, cofactor(f, rank, false) == 0);
    f = cofactor(f, rank, path.back().second);
  }
  return path;
}

template <bool IsXor>
Bdd::Edge Bdd::recurse(Edge f, Edge g) {
  if (const Memo& memo = memos_[slotOf(f, g, 0)]; memo.f == f && memo.g == g) return memo.result;
  poller_.tick();
  const uint32_t rank = std::max(rankOf(f), rankOf(g));
  const Edge high = apply(IsXor, cofactor(f, rank, true), cofactor(g, rank, true));
  const Edge low = apply(IsXor, cofactor(f, rank, false), cofactor(g, rank, false));
  const Edge result = make(rank, high, low);
  memos_[slotOf(f, g, 0)] = {f, g, result};
  return result;
}

Bdd::Edge Bdd::make(uint32_t rank, Edge high, Edge low) {
  if (high == low) return low;
  const Edge inversion = low & 1;
  high ^= inversion;
  low ^= inversion;
  uint32_t& first = buckets_[slotOf(high, low, rank)];
  for (uint32_t at = first; at; at = nodes_[at].next) {
    const Node& node = nodes_[at];
    if (node.rank == rank && node.high == high && node.low == low) return 2 * at + inversion;
  }
  if (nodes_.size() >= std::min(maxNodes_, size_t{1} << 30)) throw TooLarge();
  const auto index = static_cast<uint32_t>(nodes_.size());
  nodes_.push_back({rank, high, low, std::exchange(first, index)});
  if (nodes_.size() == buckets_.size()) grow();
  return 2 * index + inversion;
}

size_t Bdd::slotOf(uint64_t a, uint64_t b, uint64_t c) const {
  const uint64_t mixed = (a * 0x9e3779b97f4a7c15 + b) * 0xc2b2ae3d27d4eb4f + c * 0x165667b19e3779f9;
  return (mixed >> 32) & (buckets_.size() - 1);
}

void Bdd::grow() {
  const size_t size = std::max<size_t>(256, 4 * buckets_.size());
  lease_.resize(size * (sizeof(Node) + sizeof(uint32_t) + sizeof(Memo)));
  nodes_.reserve(size);
  buckets_.assign(size, 0);
  for (uint32_t at = 1; at < nodes_.size(); at++) {
    Node& node = nodes_[at];
    node.next = std::exchange(buckets_[slotOf(node.high, node.low, node.rank)], at);
  }
  for (const Memo& memo : std::exchange(memos_, std::vector<Memo>(size))) {
    if (memo.f) memos_[slotOf(memo.f, memo.g, 0)] = memo;
  }
}

}  // namespace unate
