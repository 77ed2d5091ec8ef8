#include "adders/network.h"

#include <algorithm>
#include <array>
#include <optional>
#include <random>
#include <stdexcept>

namespace unate {
namespace {

// With the tables that passes over the network build.
constexpr size_t kBytesPerNode = 200;

std::optional<Literal> folded(const Gate& gate) {
  const auto [a, b] = std::minmax(gate.left, gate.right);
  if (gate.isXor) return a <= kTrue || nodeOf(a) == nodeOf(b) ? std::optional(a ^ b) : std::nullopt;
  if (a == kFalse || a == (b ^ 1)) return kFalse;
  return a == kTrue || a == b ? std::optional(b) : std::nullopt;
}

// Equal for gates that are the same, or for XORs each other's inverse.
uint64_t keyOf(const Gate& gate) {
  const auto [a, b] = std::minmax({gate.left | gate.isXor, gate.right | gate.isXor});
  return (uint64_t{a} << 32 | b) << 1 | gate.isXor;
}

}  // namespace

Network::Network(const Circuit& circuit, Control& control)
    : inputCount_(circuit.inputCount),
      control_(control),
      lease_(control, circuit.nodeCount() * kBytesPerNode) {
  const size_t capacity = circuit.nodeCount() + circuit.nodeCount() / 8;
  gates_.reserve(capacity);
  levels_.reserve(capacity);
  signatures_.reserve(capacity);
  for (uint32_t node = 0; node < circuit.nodeCount(); node++)
    gates_.push_back({circuit.left[node], circuit.right[node], circuit.isXor[node] != 0});
  levels_.resize(gates_.size());
  signatures_.resize(gates_.size());
  // Some inputs are mostly ones, so that the rare carries of the highest columns occur.
  std::mt19937_64 random(3);
  const auto dense = [&](int draws) {
    uint64_t word = 0;
    while (draws-- > 0) word |= random();
    return word;
  };
  for (uint32_t node = 1; node <= inputCount_; node++)
    signatures_[node].words = {dense(1), dense(1), dense(1), dense(3)};
}

Literal Network::resolve(Literal literal) const {
  while (isGate(nodeOf(literal)) && gates_[nodeOf(literal)].isWire())
    literal = gates_[nodeOf(literal)].right ^ (literal & 1);
  return literal;
}

Literal Network::append(Gate gate) {
  lease_.grow(kBytesPerNode);
  gates_.push_back(gate);
  levels_.emplace_back();
  signatures_.emplace_back();
  update(nodeCount() - 1);
  levels_.back()--;
  return literalOf(nodeCount() - 1);
}

Literal Network::makeAnd(Literal a, Literal b) {
  const std::optional<Literal> simple = folded({a, b, false});
  return simple ? *simple : append({a, b, false});
}

Literal Network::makeXor(Literal a, Literal b) {
  const std::optional<Literal> simple = folded({a, b, true});
  return simple ? *simple : append({a, b, true});
}

void Network::redefine(uint32_t node, Gate gate, std::span<const uint32_t> because) {
  if (listener) listener->willRedefine(node, gate, because);
  gates_[node] = gate;
}

std::vector<uint32_t> Network::tidy(const std::vector<Literal>& roots) {
  const std::vector<uint32_t> gates = order(roots);
  std::vector<uint32_t> table(std::bit_ceil(2 * gates.size() + 1));
  Poller poller(control_);
  for (const uint32_t node : gates) {
    poller.tick();
    simplify(node);
    const Gate gate = gates_[node];
    if (!gate.isWire()) {
      size_t slot = mixBits(keyOf(gate)) & (table.size() - 1);
      while (table[slot] && keyOf(gates_[table[slot]]) != keyOf(gate))
        slot = (slot + 1) & (table.size() - 1);
      if (const uint32_t twin = table[slot]) {
        const Literal inversion = (gate.left ^ gate.right ^ gates_[twin].left ^ gates_[twin].right);
        redefine(node, Gate::wire(literalOf(twin) ^ inversion), std::array{node, twin});
      } else {
        table[slot] = node;
      }
    }
    update(node);
  }
  return order(roots);
}

// The operands have been simplified, so no wire leads to another.
void Network::simplify(uint32_t node) {
  const Gate& gate = gates_[node];
  const Gate direct{resolve(gate.left), resolve(gate.right), gate.isXor};
  if (direct != gate) {
    std::vector<uint32_t> because = {node};
    if (direct.left != gate.left) because.push_back(nodeOf(gate.left));
    if (direct.right != gate.right) because.push_back(nodeOf(gate.right));
    redefine(node, direct, because);
  }
  if (gate.isWire()) return;
  if (const std::optional<Literal> simple = folded(gate)) {
    redefine(node, Gate::wire(*simple), std::array{node});
    return;
  }
  // !(x & y) & !(!x & !y) = x ^ y
  const uint32_t a = nodeOf(gate.left);
  const uint32_t b = nodeOf(gate.right);
  if (gate.isXor || !isInverted(gate.left & gate.right) || !isGate(a) || !isGate(b)) return;
  const Gate first = gates_[a];
  if (!first.isXor && keyOf({first.left ^ 1, first.right ^ 1, false}) == keyOf(gates_[b]))
    redefine(node, {first.left, first.right, true}, std::array{node, a, b});
}

void Network::update(uint32_t node) {
  const auto [left, right, isXor] = gates_[node];
  levels_[node] = std::max(levels_[nodeOf(left)], levels_[nodeOf(right)]) + 1;
  signatures_[node] =
      isXor ? signature(left) ^ signature(right) : signature(left) & signature(right);
}

std::vector<uint32_t> Network::order(const std::vector<Literal>& roots) const {
  enum : uint8_t { kUnseen, kOpen, kPlaced };
  std::vector<uint8_t> states(gates_.size(), kUnseen);
  std::fill_n(states.begin(), inputCount_ + 1, kPlaced);
  std::vector<uint32_t> gates;
  std::vector<uint32_t> path;
  Poller poller(control_);
  const auto open = [&](Literal literal) {
    uint8_t& state = states[nodeOf(literal)];
    if (state == kOpen) throw std::logic_error("a redefinition has closed a loop");
    if (state == kPlaced) return false;
    state = kOpen;
    path.push_back(nodeOf(literal));
    return true;
  };
  for (const Literal root : roots) {
    for (open(root); !path.empty(); poller.tick()) {
      const uint32_t node = path.back();
      if (open(gates_[node].left) || open(gates_[node].right)) continue;
      states[node] = kPlaced;
      gates.push_back(node);
      path.pop_back();
    }
  }
  return gates;
}

}  // namespace unate
