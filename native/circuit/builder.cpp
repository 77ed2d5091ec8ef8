#include "circuit/builder.h"

#include <algorithm>
#include <bit>
#include <utility>

namespace unate {

Builder::Builder(const Circuit& source, size_t expectedNodes, Control& control)
    : source_(source),
      lease_(control, source.nodeCount() * sizeof(Literal) +
                          expectedNodes * (Circuit::kBytesPerNode + sizeof(uint32_t))),
      circuit_(Circuit::withInputs(source.inputCount, expectedNodes)),
      images_(source.nodeCount()) {
  for (uint32_t node = 0; node < source.firstGate(); node++) images_[node] = literalOf(node);
  firstUser_.reserve(expectedNodes);
  firstUser_.resize(source.firstGate());
  reserve(expectedNodes / 2);
}

Literal Builder::makeAnd(Literal a, Literal b) {
  if (a > b) std::swap(a, b);
  if (a == kFalse || a == (b ^ 1)) return kFalse;
  if (a == kTrue || a == b) return b;
  return findOrAppend(false, a, b);
}

Literal Builder::makeXor(Literal a, Literal b) {
  const Literal inversion = (a ^ b) & 1;
  a &= ~1U;
  b &= ~1U;
  if (a > b) std::swap(a, b);
  if (a == b) return inversion;
  return (a == kFalse ? b : findOrAppend(true, a, b)) ^ inversion;
}

Literal Builder::carryOver(uint32_t sourceNode) {
  const Literal a = translate(source_.left[sourceNode]);
  const Literal b = translate(source_.right[sourceNode]);
  return images_[sourceNode] = source_.isXor[sourceNode] ? makeXor(a, b) : makeAnd(a, b);
}

Circuit Builder::finish() && {
  for (const Literal output : source_.outputs) circuit_.outputs.push_back(translate(output));
  return std::move(circuit_);
}

Literal Builder::findOrAppend(bool asXor, Literal a, Literal b) {
  assert(a > kTrue && nodeOf(a) < nodeOf(b) && !(asXor && isInverted(a | b)));
  uint32_t* slot = &firstUser_[nodeOf(b)];
  if (*slot &&
      (circuit_.left[*slot] != a || circuit_.right[*slot] != b || circuit_.isXor[*slot] != asXor)) {
    if (4 * tableEntries_ >= 3 * table_.size()) reserve(table_.size());
    slot = &slotFor(asXor, a, b);
    tableEntries_ += *slot == 0;
  }
  if (*slot) return literalOf(*slot);
  *slot = circuit_.nodeCount();
  firstUser_.push_back(0);
  return circuit_.append(asXor, a, b);
}

uint32_t& Builder::slotFor(bool asXor, Literal a, Literal b) {
  // The products of a bit with neighbouring bits of a word share a cache line. A collision moves on
  // to the next line, where they meet again.
  constexpr uint32_t kLine = 16;
  const uint64_t key = (uint64_t{a} << 32 | (b & ~(2 * kLine - 2))) ^ (asXor ? 2 : 0);
  const size_t mask = table_.size() - 1;
  const size_t home = (key * 0x9e3779b97f4a7c15) >> std::countl_zero(mask) ^ nodeOf(b) % kLine;
  for (size_t at = home;; at = (at + kLine + 1) & mask) {
    const uint32_t node = table_[at];
    if (!node ||
        (circuit_.left[node] == a && circuit_.right[node] == b && circuit_.isXor[node] == asXor)) {
      return table_[at];
    }
  }
}

void Builder::reserve(size_t nodes) {
  const size_t size = std::bit_ceil(std::max<size_t>(2 * nodes, 16));
  lease_.grow((size - table_.size()) * sizeof(uint32_t));
  const std::vector<uint32_t> old = std::exchange(table_, std::vector<uint32_t>(size));
  for (const uint32_t node : old) {
    if (node) slotFor(circuit_.isXor[node], circuit_.left[node], circuit_.right[node]) = node;
  }
}

}  // namespace unate
