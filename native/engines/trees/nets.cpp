#include "engines/trees/nets.h"

#include <algorithm>
#include <bit>
#include <random>

namespace unate::trees {
namespace {

// A partial product is at even odds when three inputs in four are 1, and the upper carries of a
// tree are 1 only when nearly all are.
uint64_t denseWord(size_t word, std::mt19937_64& random) {
  if (word == 0) return random() | (random() & ~lowMask(24)) | (random() & ~lowMask(52));
  uint64_t ones = 0;
  for (size_t draws = word < 11 ? 1 : word < 24 ? 2 : word < 29 ? 3 : 4; draws > 0; draws--)
    ones |= random();
  return ones;
}

}  // namespace

Nets::Nets(const Circuit& circuit, const Operands& operands, const std::vector<uint8_t>& marks,
           Control& control)
    : lease_(control, circuit.nodeCount() * (sizeof(Samples) + 64)),
      nodes_(circuit.nodeCount()),
      shift_(64 - 6 - std::bit_width(circuit.nodeCount())),
      filter_(size_t{1} << std::bit_width(circuit.nodeCount())) {
  constexpr size_t kMaxControlWidth = 4;
  std::vector<uint8_t> isControl(circuit.inputCount);
  for (const std::vector<uint32_t>& operand : operands) {
    for (const uint32_t input : operand) isControl[input] = operand.size() <= kMaxControlWidth;
  }
  std::mt19937_64 random(1);
  for (uint32_t input = 0; input < circuit.inputCount; input++) {
    auto& words = nodes_[input + 1].words;
    for (size_t word = 0; word < words.size(); word++)
      words[word] = isControl[input] ? random() : denseWord(word, random);
  }
  Poller poller(control);
  for (uint32_t node = 1; node < circuit.nodeCount(); node++) {
    if (circuit.isGate(node)) {
      const Samples x = of(circuit.left[node]), y = of(circuit.right[node]);
      nodes_[node] = circuit.isXor[node] ? x ^ y : x & y;
    }
    poller.tick();
    const Samples& net = nodes_[node];
    if (!marks[node] || net.normal().isZero() || !hashes_.insert(hashOf(net)).second) continue;
    const uint64_t place = placeOf(net.words[0]);
    filter_[place / 64] |= uint64_t{1} << (place % 64);
    distinct_.push_back(node);
  }
}

std::vector<Span::Subset> Nets::within(const Span& span, Budget& budget) const {
  constexpr Work kWorkPerNet = 60, kWorkPerRow = 12;
  const std::vector<Samples> checks = span.parityChecks(12);
  std::vector<Span::Subset> subsets;
  for (const uint32_t node : distinct_) {
    const Samples& net = nodes_[node];
    if (std::ranges::any_of(checks, [&](const Samples& own) { return hasOddOverlap(own, net); }))
      continue;
    if (const std::optional<Span::Subset> subset = span.express(net)) subsets.push_back(*subset);
  }
  budget.spend(kWorkPerNet * distinct_.size() +
               kWorkPerRow * span.size() * (span.size() / 2 + subsets.size()));
  return subsets;
}

uint64_t hashOf(const Samples& samples) {
  uint64_t hash = 0;
  for (const uint64_t word : samples.normal().words) hash = mixBits(hash ^ word);
  return hash;
}

}  // namespace unate::trees
