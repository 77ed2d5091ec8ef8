#include "sat/local_prover.h"

#include <algorithm>
#include <tuple>

#include "util/bits.h"

namespace unate {
namespace {

constexpr uint8_t kBothSides = 3;

}  // namespace

void LocalProver::reach(uint32_t node, uint8_t sides) {
  if ((sides_[node] | sides) == sides_[node]) return;
  const bool isNew = sides_[node] == 0;
  sides_[node] |= sides;
  if (isNew) {
    leaves_.push_back(node);
  } else if (std::ranges::count(leaves_, node) == 0) {
    reach(nodeOf(circuit_.left[node]), sides);
    reach(nodeOf(circuit_.right[node]), sides);
  }
}

void LocalProver::expand(size_t leaf) {
  const uint32_t node = leaves_[leaf];
  leaves_.erase(leaves_.begin() + ptrdiff_t(leaf));
  inner_.push_back(node);
  reach(nodeOf(circuit_.left[node]), sides_[node]);
  reach(nodeOf(circuit_.right[node]), sides_[node]);
}

// One that adds no leaf, or else the latest that only one root reaches or that reconverges.
size_t LocalProver::nextLeaf() const {
  const auto rankOf = [&](uint32_t node) {
    const int seen =
        (sides_[nodeOf(circuit_.left[node])] != 0) + (sides_[nodeOf(circuit_.right[node])] != 0);
    return std::tuple(circuit_.isGate(node), seen == 2, sides_[node] != kBothSides || seen > 0,
                      node);
  };
  return std::ranges::max_element(leaves_, {}, rankOf) - leaves_.begin();
}

bool LocalProver::haveEqualTables(Literal a, Literal b, Budget& budget) {
  const size_t words = wordsFor(size_t{1} << leaves_.size());
  budget.spend(words * (leaves_.size() + inner_.size()) * 2);
  tables_.resize(words * (leaves_.size() + inner_.size()));
  uint8_t slot = 0;
  for (const uint32_t leaf : leaves_) {
    for (size_t word = 0; word < words; word++)
      tables_[slot * words + word] = leaf == 0 ? 0 : countingPattern(slot, 64 * word);
    slots_[leaf] = slot++;
  }
  const auto valueOf = [&](Literal wire, size_t word) {
    return tables_[slots_[nodeOf(wire)] * words + word] ^ broadcast(isInverted(wire));
  };
  std::ranges::sort(inner_);
  for (const uint32_t node : inner_) {
    for (size_t word = 0; word < words; word++) {
      const uint64_t x = valueOf(circuit_.left[node], word),
                     y = valueOf(circuit_.right[node], word);
      tables_[slot * words + word] = circuit_.isXor[node] ? x ^ y : x & y;
    }
    slots_[node] = slot++;
  }
  for (size_t word = 0; word < words; word++) {
    if (valueOf(a, word) != valueOf(b, word)) return false;
  }
  return true;
}

bool LocalProver::provesEqual(Literal a, Literal b, Budget& budget) {
  constexpr size_t kMaxInner = 160, kMaxLeaves = 24, kMaxVariables = 12, kMaxTables = 4;
  constexpr Work kWorkPerNode = 80;
  static_assert(kMaxInner + kMaxLeaves < UINT8_MAX);
  sides_.resize(circuit_.nodeCount());
  slots_.resize(circuit_.nodeCount());
  reach(nodeOf(a), 1);
  reach(nodeOf(b), 2);
  bool isEqual = false;
  for (size_t tables = 0; !isEqual && tables < kMaxTables && inner_.size() < kMaxInner &&
                          leaves_.size() < kMaxLeaves;) {
    const size_t leaf = nextLeaf();
    const bool isLast = !circuit_.isGate(leaves_[leaf]);
    const auto isOneSided = [&](uint32_t node) {
      return circuit_.isGate(node) && sides_[node] != kBothSides;
    };
    if (leaves_.size() <= kMaxVariables && std::ranges::none_of(leaves_, isOneSided)) {
      isEqual = haveEqualTables(a, b, budget);
      tables++;
    }
    if (isLast) break;
    expand(leaf);
  }
  budget.spend(kWorkPerNode * inner_.size());
  for (std::vector<uint32_t>* nodes : {&leaves_, &inner_}) {
    for (const uint32_t node : *nodes) sides_[node] = 0;
    nodes->clear();
  }
  return isEqual;
}

}  // namespace unate
