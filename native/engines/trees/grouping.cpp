#include "engines/trees/grouping.h"

#include <algorithm>
#include <numeric>
#include <tuple>

namespace unate::trees {

// It shows nothing if it is one of the three, or the carry of only two.
bool Grouper::isMajorityNet(const Samples& x, const Samples& y, const Samples& z) const {
  if (!nets_.mayHave(majority(x.words[0], y.words[0], z.words[0]))) return false;
  const Samples carry = majority(x, y, z);
  return nets_.has(carry) && carry != x && carry != y && carry != z && carry != (x & y) &&
         carry != (x & z) && carry != (y & z);
}

void Grouper::joinEvident(Budget& budget) {
  for (size_t column = 0; column < columns_.bits.size(); column++) {
    while (const std::optional<Group> group = evidentIn(column, budget))
      join(column, *group, budget);
  }
}

// Fresh bits are the last of a column, so each triple is tried once.
std::optional<Group> Grouper::evidentIn(size_t column, Budget& budget) {
  std::vector<Bit>& bits = columns_.bits[column];
  for (uint32_t k = 0; k < bits.size(); k++) {
    if (!bits[k].isFresh) continue;
    control_.check();
    budget.spend(Work{2} * k * k);
    for (uint32_t j = 0; j < k; j++) {
      for (uint32_t i = 0; i < j; i++) {
        const bool hasOne = bits[i].wire == kTrue || bits[j].wire == kTrue || bits[k].wire == kTrue;
        if (!hasOne && isMajorityNet(bits[i].samples, bits[j].samples, bits[k].samples))
          return Group{i, j, k};
      }
    }
    bits[k].isFresh = false;
  }
  return std::nullopt;
}

// Counters add such bits with an OR.
std::optional<Group> Grouper::exclusiveIn(size_t column, Budget& budget) {
  const std::vector<Bit>& bits = columns_.bits[column];
  for (uint32_t j = 0; j < bits.size(); j++) {
    for (uint32_t i = 0; i < j; i++) {
      const Samples &x = bits[i].samples, &y = bits[j].samples;
      if ((x.words[0] & y.words[0]) == 0 && !x.isZero() && !y.isZero() && nets_.has(x ^ y) &&
          columns_.areExclusive(bits[i], bits[j], budget))
        return Group{i, j};
    }
  }
  return std::nullopt;
}

// Where the nets do not decide, a tree adds its earliest bits first, and neighbours together.
Group Grouper::likeliestIn(size_t column, const Evidence& evidence, Budget& budget) {
  // A half adder that no net tells from the first half of a full adder is seldom one.
  constexpr int kLoneHalfAdderCost = 40;
  const std::vector<Bit>& bits = columns_.bits[column];
  std::optional<std::tuple<int, unsigned, bool, uint32_t, Group>> best;
  for (auto [group, cost, isLone] : evidence.candidates(budget)) {
    const Bit &x = bits[group[0]], &y = bits[group[1]];
    if (isLone && (cost > 0 || x.samples.isZero() || y.samples.isZero() ||
                   !columns_.areExclusive(x, y, budget)))
      cost += kLoneHalfAdderCost;
    unsigned depth = 0;
    for (const uint32_t place : group) depth = std::max(depth, bits[place].depth);
    auto rank = std::tuple(cost, depth, group.size() == 2, group.back() - group[0], group);
    if (!best || rank < *best) best = std::move(rank);
  }
  return best ? std::get<Group>(*best) : earliestIn(column);
}

Group Grouper::earliestIn(size_t column) const {
  const std::vector<Bit>& bits = columns_.bits[column];
  Group group(bits.size());
  std::iota(group.begin(), group.end(), 0);
  std::ranges::stable_sort(group, {}, [&](uint32_t place) { return bits[place].depth; });
  group.resize(std::min<size_t>(group.size(), 3));
  std::ranges::sort(group);
  return group;
}

void Grouper::join(size_t column, const Group& group, Budget& budget) {
  constexpr Work kWorkPerAdder = 3000;
  const std::vector<Bit>& bits = columns_.bits[column];
  const Samples &x = bits[group[0]].samples, &y = bits[group[1]].samples;
  const Samples z = group.size() == 3 ? bits[group[2]].samples : Samples();
  const bool isSeen = nets_.has(x ^ y ^ z) || nets_.has(majority(x, y, z));
  (isSeen ? seen : unseen)++;
  unseenInRow_ = isSeen ? 0 : unseenInRow_ + 1;
  budget.spend(kWorkPerAdder);
  columns_.join(column, group, budget);
}

void Grouper::finish(size_t column, Budget& budget) {
  // By then the design has another tree, or none for these columns.
  constexpr size_t kMaxUnseenInRow = 60;
  const std::vector<Bit>& bits = columns_.bits[column];
  const std::vector<Bit> none;
  const std::vector<Bit>& next =
      column + 1 < columns_.bits.size() ? columns_.bits[column + 1] : none;
  std::optional<Evidence> evidence;
  while (bits.size() > 1) {
    std::optional<Group> group = bits.size() == 2 ? Group{0, 1} : evidentIn(column, budget);
    if (!group) group = exclusiveIn(column, budget);
    if (!group && unseenInRow_ > kMaxUnseenInRow) group = earliestIn(column);
    if (!group) {
      if (!evidence || evidence->isStale()) evidence.emplace(bits, next, nets_, budget);
      group = likeliestIn(column, *evidence, budget);
    }
    if (evidence) evidence->join(*group);
    join(column, *group, budget);
  }
}

}  // namespace unate::trees
