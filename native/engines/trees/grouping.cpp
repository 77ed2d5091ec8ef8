#include "engines/trees/grouping.h"

#include <algorithm>
#include <numeric>
#include <tuple>

namespace unate::trees {

std::pair<Samples, Samples> Grouper::outputsOf(size_t column, const Group& group) const {
  const std::vector<Bit>& bits = columns_.bits[column];
  const Samples &x = bits[group[0]].samples, &y = bits[group[1]].samples;
  const Samples z = group.size() == 3 ? bits[group[2]].samples : Samples();
  return {x ^ y ^ z, majority(x, y, z)};
}

uint64_t Grouper::keyOf(size_t column, const Group& group) const {
  const auto [sum, carry] = outputsOf(column, group);
  return mixBits(hashOf(sum)) ^ hashOf(carry);
}

bool Grouper::isVetoed(size_t column, const Group& group) const {
  return !vetoes_.empty() && std::ranges::count(vetoes_, keyOf(column, group)) > 0;
}

// It shows nothing if it is one of the three, or the carry of only two.
bool Grouper::isMajorityNet(const Samples& x, const Samples& y, const Samples& z) const {
  if (!nets_.mayHave(majority(x.words[0], y.words[0], z.words[0]))) return false;
  const Samples carry = majority(x, y, z);
  return nets_.has(carry) && carry != x && carry != y && carry != z && carry != (x & y) &&
         carry != (x & z) && carry != (y & z);
}

void Grouper::joinEvident(Budget& budget) {
  for (size_t column = 0; column < columns_.bits.size(); column++) {
    while (const std::optional<Group> group = evidentIn(column, false, budget))
      join(column, *group, budget);
  }
}

// Fresh bits are the last of a column, so each triple is tried once.
std::optional<Group> Grouper::evidentIn(size_t column, bool needsSum, Budget& budget) {
  std::vector<Bit>& bits = columns_.bits[column];
  for (uint32_t k = 0; k < bits.size(); k++) {
    if (!bits[k].isFresh) continue;
    control_.check();
    budget.spend(Work{2} * k * k);
    for (uint32_t j = 0; j < k; j++) {
      for (uint32_t i = 0; i < j; i++) {
        const bool hasOne = bits[i].wire == kTrue || bits[j].wire == kTrue || bits[k].wire == kTrue;
        if (!hasOne && isMajorityNet(bits[i].samples, bits[j].samples, bits[k].samples) &&
            !isVetoed(column, {i, j, k}) &&
            (!needsSum || nets_.has(outputsOf(column, {i, j, k}).first)))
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

// Two half adders in a row leave it to the next column to say whether their carries belong
// together.
std::optional<Group> Grouper::halfAdderWithin(size_t column, const Group& full,
                                              Budget& budget) const {
  const std::vector<Bit>& bits = columns_.bits[column];
  budget.spend(Work{20} * bits.size() * bits.size());
  if (full.size() < 3 || nets_.has(outputsOf(column, full).second)) return std::nullopt;
  for (size_t left = 0; left < 3; left++) {
    const Group pair = {full[left == 0], full[left == 2 ? 1 : 2]};
    const auto [sum, carry] = outputsOf(column, pair);
    if (!nets_.has(carry) || isVetoed(column, pair)) continue;
    const Samples& third = bits[full[left]].samples;
    if (nets_.has(sum & third)) return pair;
    for (uint32_t other = 0; other < bits.size(); other++) {
      if (std::ranges::count(full, other) == 0 && isMajorityNet(sum, third, bits[other].samples))
        return pair;
    }
  }
  return std::nullopt;
}

// Where the nets do not decide, a tree adds its earliest bits first, and neighbours together.
std::optional<Evidence::Candidate> Grouper::likeliestIn(size_t column, const Evidence& evidence,
                                                        Budget& budget) {
  // A half adder that no net tells from the first half of a full adder is seldom one.
  constexpr int kLoneHalfAdderCost = 40, kLatenessCost = 3, kMaxLateness = 3, kTwinCost = 12,
                kMaxMargin = 60;
  constexpr size_t kMaxVetoes = 9;
  const std::vector<Bit>& bits = columns_.bits[column];
  std::vector<Evidence::Candidate> candidates = evidence.candidates(budget);
  std::erase_if(candidates, [&](const auto& one) { return isVetoed(column, one.group); });
  if (candidates.empty()) return std::nullopt;
  const auto depthOf = [&](const Group& group) {
    unsigned depth = 0;
    for (const uint32_t place : group) depth = std::max(depth, bits[place].depth);
    return depth;
  };
  for (Evidence::Candidate& one : candidates) {
    const Bit &x = bits[one.group[0]], &y = bits[one.group[1]];
    if (one.isLone && (one.cost > 0 || x.samples.isZero() || y.samples.isZero() ||
                       !columns_.areExclusive(x, y, budget)))
      one.cost += kLoneHalfAdderCost;
    const unsigned depth = depthOf(one.group);
    int earlier = 0;
    for (uint32_t place = 0; place < bits.size(); place++)
      earlier += bits[place].depth < depth && std::ranges::count(one.group, place) == 0;
    if (policy_.prefersEarly)
      one.cost += kLatenessCost * std::min(earlier, kMaxLateness) + kTwinCost * one.hasTwin;
  }
  std::ranges::stable_sort(candidates, {}, [&](const Evidence::Candidate& one) {
    return std::tuple(one.cost, depthOf(one.group), one.group.size() == 2,
                      one.group.back() - one.group[0]);
  });
  const Evidence::Candidate& best = candidates[0];
  Vetoes vetoes = {keyOf(column, best.group)};
  for (const Evidence::Candidate& rival : std::span(candidates).subspan(1)) {
    const int margin = rival.cost - best.cost;
    if (margin > kMaxMargin || vetoes.size() > kMaxVetoes) break;
    if (std::ranges::find_first_of(rival.group, best.group) == rival.group.end()) continue;
    doubts_.push_back({margin + int(vetoes.size()), vetoes});
    vetoes.push_back(keyOf(column, rival.group));
  }
  return best;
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

// The top column has no carries, so synthesis may have ordered its sum in any way.
void Grouper::joinParities(size_t column, Budget& budget) {
  std::vector<Bit>& bits = columns_.bits[column];
  Span span;
  std::vector<Span::Subset> members(bits.size());
  for (size_t at = 0; at < bits.size(); at++) {
    span.add(bits[at].samples.normal());
    members[at].flip(at);
  }
  std::vector<Span::Subset> sums = nets_.within(span, budget);
  std::ranges::stable_sort(sums, {}, &Span::Subset::count);
  for (const Span::Subset& sum : sums) {
    const auto isPart = [&](const Span::Subset& own) { return !(own & sum).isZero(); };
    const auto isSplit = [&](const Span::Subset& own) { return isPart(own) && (own & sum) != own; };
    if (std::ranges::any_of(members, isSplit)) continue;
    while (std::ranges::count_if(members, isPart) > 1) {
      const auto x = std::ranges::find_if(members, isPart);
      const auto y = std::find_if(x + 1, members.end(), isPart);
      const Span::Subset both = *x | *y;
      columns_.join(column, {uint32_t(x - members.begin()), uint32_t(y - members.begin())}, budget);
      members.erase(y);
      members.erase(x);
      members.push_back(both);
    }
  }
  while (bits.size() > 1) columns_.join(column, earliestIn(column), budget);
}

void Grouper::join(size_t column, const Group& group, Budget& budget, bool isInCounter) {
  constexpr Work kWorkPerAdder = 3000;
  const auto [sum, carry] = outputsOf(column, group);
  const size_t misses = !nets_.has(sum) + (!carry.isZero() && !nets_.has(carry));
  if (!isInCounter) {
    (misses < 2 ? tally.seen : tally.unseen)++;
    unseenInRow = misses < 2 ? 0 : unseenInRow + 1;
  }
  tally.misses += misses;
  budget.spend(kWorkPerAdder);
  columns_.join(column, group, budget);
}

std::vector<Vetoes> Grouper::finish(size_t column, const Vetoes& vetoes, Budget& budget) {
  // A net may be the majority of three bits by chance, but then their sum is seldom one too.
  constexpr int kEvidentMargin = 20;
  constexpr int kMaxStaleCost = 22;
  if (column + 1 == columns_.bits.size()) {
    joinParities(column, budget);
    return {};
  }
  vetoes_ = vetoes;
  doubts_.clear();
  const std::vector<Bit>& bits = columns_.bits[column];
  std::optional<Evidence> evidence;
  while (bits.size() > 1) {
    std::optional<Group> group =
        bits.size() == 2 ? Group{0, 1} : evidentIn(column, policy_.needsSum, budget);
    if (group && bits.size() > 3 && !nets_.has(outputsOf(column, *group).first))
      doubts_.push_back({kEvidentMargin, {keyOf(column, *group)}});
    if (!group) group = exclusiveIn(column, budget);
    std::optional<Evidence::Candidate> likeliest;
    if (!group && !isLost()) {
      if (evidence) likeliest = likeliestIn(column, *evidence, budget);
      if (!evidence || (evidence->isStale() && (!likeliest || likeliest->cost > kMaxStaleCost))) {
        evidence.emplace(bits, columns_.bits[column + 1], nets_, budget);
        likeliest = likeliestIn(column, *evidence, budget);
      }
    }
    if (likeliest && policy_.splitsHidden)
      group = halfAdderWithin(column, likeliest->group, budget);
    if (!group) group = likeliest ? likeliest->group : earliestIn(column);
    if (evidence) evidence->join(*group);
    join(column, *group, budget, likeliest && likeliest->isInCounter);
  }
  std::ranges::stable_sort(doubts_, {}, &Doubt::margin);
  std::vector<Vetoes> others(doubts_.size());
  std::ranges::transform(doubts_, others.begin(), &Doubt::vetoes);
  return others;
}

}  // namespace unate::trees
