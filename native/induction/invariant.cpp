#include "induction/invariant.h"

#include <algorithm>
#include <tuple>

#include "util/bits.h"

namespace unate::induction {

Classes::Classes(std::vector<uint32_t> nodes) {
  if (nodes.empty()) nodes = {0};
  members_.reserve(nodes.size());
  for (const uint32_t node : nodes) members_.push_back({node});
}

std::vector<uint32_t> Classes::sizes() const {
  std::vector<uint32_t> counts(members_.size());
  for (const Member& member : members_) counts[member.leader]++;
  return counts;
}

bool Classes::refine(const std::function<uint64_t(uint32_t)>& valueOf, uint64_t lanes) {
  if (lanes == 0) return false;
  std::vector<uint64_t> values(members_.size());
  std::vector<std::tuple<uint32_t, uint64_t, uint32_t>> strays;
  for (uint32_t at = 0; at < members_.size(); at++) {
    Member& member = members_[at];
    const uint64_t value = valueOf(at);
    if (!hasPhases_) member.isInverted = (value & lanes & -lanes) != 0;
    values[at] = (value ^ broadcast(member.isInverted)) & lanes;
    if (values[at] != values[member.leader]) strays.emplace_back(member.leader, values[at], at);
  }
  hasPhases_ = true;
  // Those that left one class with one value make a new class.
  std::sort(strays.begin(), strays.end());
  for (size_t at = 0, first = 0; at < strays.size(); at++) {
    const auto [leader, value, index] = strays[at];
    if (leader != std::get<0>(strays[first]) || value != std::get<1>(strays[first])) first = at;
    members_[index].leader = std::get<2>(strays[first]);
  }
  return !strays.empty();
}

void Classes::detach(const std::vector<uint32_t>& indices) {
  for (const uint32_t index : indices) members_[index].leader = indices[0];
}

void Classes::keep(const std::function<bool(const Member&)>& isKept) {
  std::vector<Member> kept;
  std::vector<uint32_t> places(members_.size());
  for (uint32_t at = 0; at < members_.size(); at++) {
    if (!isKept(members_[at])) continue;
    places[at] = static_cast<uint32_t>(kept.size());
    kept.emplace_back(members_[at]).leader = places[members_[at].leader];
  }
  members_ = std::move(kept);
}

bool Controller::admit(const std::function<uint64_t(size_t)>& valueOf, uint64_t lanes) {
  const size_t before = states.size();
  forEachOne(latches.empty() ? 0 : lanes, [&](unsigned lane) {
    uint64_t state = 0;
    for (size_t place = 0; place < latches.size(); place++)
      state |= (valueOf(place) >> lane & 1) << place;
    states.insert(state);
  });
  return states.size() > before;
}

std::vector<uint8_t> sidesOf(const Classes& classes, const Product& product) {
  std::vector<uint8_t> sides(classes.members().size());
  for (const Classes::Member& member : classes.members()) {
    if (product.isLatch(member.node))
      sides[member.leader] |= 1 << product.sides[product.latchOfNode(member.node)];
  }
  return sides;
}

std::vector<uint32_t> unpairedIn(const Classes& classes, const Product& product) {
  const std::vector<uint8_t> sides = sidesOf(classes, product);
  std::vector<uint32_t> latches;
  for (const Classes::Member& member : classes.members()) {
    if (product.isLatch(member.node) && member.leader > 0 && sides[member.leader] != 3)
      latches.push_back(product.latchOfNode(member.node));
  }
  return latches;
}

std::vector<uint32_t> latchNodesOf(const Product& product) {
  std::vector<uint32_t> nodes = {0};
  for (uint32_t latch = 0; latch < product.latchCount(); latch++) {
    if (product.isNeeded[latch] && product.sides[latch] != Product::kHistory)
      nodes.push_back(product.nodeOfLatch(latch));
  }
  return nodes;
}

}  // namespace unate::induction
