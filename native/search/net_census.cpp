#include "search/net_census.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "search/prober.h"

namespace unate {
namespace {

constexpr uint32_t kCensusSize = 64 * NetCensus::kRounds;
constexpr size_t kMaxConditions = 1024;
constexpr float kMaxReaders = 1e6;
constexpr float kMaxOwnBits = 40;

}  // namespace

NetCensus::NetCensus(const Circuit& circuit, Control& control)
    : circuit_(circuit),
      lease_(control, circuit.nodeCount() * (sizeof(uint16_t) + 3 * sizeof(float) + 1)),
      ones_(circuit.nodeCount()) {
  Prober prober(circuit, control);
  for (uint32_t round = 0; round < kRounds; round++) {
    prober.randomiseInputs();
    prober.run();
    for (uint32_t node = 0; node < ones_.size(); node++)
      ones_[node] += std::popcount(prober.value(literalOf(node)));
  }
}

std::vector<RareNet> NetCensus::rareNets() const {
  std::vector<uint8_t> hasEffect(circuit_.nodeCount());
  for (const Literal output : circuit_.outputs) hasEffect[nodeOf(output)] = 1;
  // By literal: the paths to it from rare nets, through conjunctions alone.
  std::vector<float> readers(size_t{2} * circuit_.nodeCount());
  std::vector<RareNet> nets;
  for (uint32_t node = circuit_.nodeCount() - 1; circuit_.isGate(node); node--) {
    const Literal literal = literalOf(node);
    if (circuit_.isAnd(node) && ones_[node] == 0 && hasEffect[node]) {
      nets.push_back({literal, 0});
      readers[literal]++;
    }
    for (const Literal operand : {circuit_.left[node], circuit_.right[node]}) {
      hasEffect[nodeOf(operand)] |= circuit_.isXor[node] || isInverted(operand);
      if (circuit_.isAnd(node))
        readers[operand] = std::min(readers[operand] + readers[literal], kMaxReaders);
    }
  }
  std::vector<float> ownBits(circuit_.nodeCount());
  for (uint32_t node = circuit_.firstGate(); node < circuit_.nodeCount(); node++) {
    if (!circuit_.isAnd(node) || readers[literalOf(node)] == 0) continue;
    for (const Literal operand : {circuit_.left[node], circuit_.right[node]}) {
      const float bits = std::min(std::log2(float(kCensusSize) / float(onesOf(operand) + 1)), 2.F);
      ownBits[node] += isConjunction(operand) ? ownBits[nodeOf(operand)] : bits / readers[operand];
    }
    ownBits[node] = std::clamp(ownBits[node], 0.F, kMaxOwnBits);
  }
  for (RareNet& net : nets) net.ownBits = ownBits[nodeOf(net.literal)];
  std::ranges::reverse(nets);
  return nets;
}

// From the latest node down, so that each is taken apart once.
std::vector<Literal> NetCensus::conditionsFor(Literal net, size_t gatesToOpen) {
  const std::vector<Literal> sides = sideInputs(net, gatesToOpen);
  std::set<Literal> open(sides.begin(), sides.end());
  open.insert(net);
  std::vector<Literal> conditions;
  while (!open.empty()) {
    const Literal literal = open.extract(std::prev(open.end())).value();
    if (open.contains(literal ^ 1) || conditions.size() == kMaxConditions) return {};
    const uint32_t node = nodeOf(literal);
    const Literal a = circuit_.left[node];
    const Literal b = circuit_.right[node];
    if (isConjunction(literal)) {
      open.insert({a, b});
    } else if (circuit_.isAnd(node) && isRare(literal)) {
      const uint32_t first = onesOf(a ^ 1) + 1;
      open.insert((random_() % (first + onesOf(b ^ 1) + 1) < first ? a : b) ^ 1);
    } else if (circuit_.isGate(node) && isRare(literal) && (isRare(a) || isRare(a ^ 1))) {
      const Literal flip = random_() & 1;
      open.insert({a ^ flip, b ^ flip ^ !isInverted(literal)});
    } else if (onesOf(literal) == 0) {
      return {};
    } else {
      conditions.push_back(literal);
    }
  }
  std::ranges::reverse(conditions);
  return conditions;
}

uint32_t NetCensus::onesOf(Literal literal) const {
  return isInverted(literal) ? kCensusSize - ones_[nodeOf(literal)] : ones_[nodeOf(literal)];
}

bool NetCensus::isRare(Literal literal) const { return onesOf(literal) < kCensusSize / 64; }

bool NetCensus::isConjunction(Literal literal) const {
  return circuit_.isAnd(nodeOf(literal)) && !isInverted(literal);
}

// The other operands of the first ANDs on a random path from the net.
std::vector<Literal> NetCensus::sideInputs(Literal net, size_t count) {
  std::vector<Literal> sides;
  for (uint32_t at = nodeOf(net), steps = 0; sides.size() < count && steps < 4 * count; steps++) {
    uint32_t next = 0;
    for (uint32_t node = at + 1, users = 0; node < circuit_.nodeCount(); node++) {
      const bool isUser = nodeOf(circuit_.left[node]) == at || nodeOf(circuit_.right[node]) == at;
      if (isUser && random_() % ++users == 0) next = node;
    }
    if (next == 0) break;
    if (circuit_.isAnd(next))
      sides.push_back(nodeOf(circuit_.left[next]) == at ? circuit_.right[next]
                                                        : circuit_.left[next]);
    at = next;
  }
  return sides;
}

}  // namespace unate
