#include "dd/reducer.h"

#include <algorithm>
#include <bit>
#include <stdexcept>
#include <utility>

#include "dd/arithmetic.h"
#include "util/bits.h"

namespace unate {

TermOrder::TermOrder(const Circuit& circuit, Control& control)
    : circuit_(circuit),
      lease_(control, size_t{circuit.nodeCount()} * 2 * sizeof(uint32_t)),
      variables_(positionOfOne(), kNoVariable) {
  std::vector<uint8_t> feedsAnd(positionOfOne());
  for (uint32_t position = 0; position < positionOfOne(); position++) {
    const bool isInput = position >= circuit.gateCount();
    if (isInput || feedsAnd[position]) {
      variables_[position] = variableCount();
      positions_.push_back(position);
    }
    const uint32_t gate = gateAt(position);
    if (isInput || (circuit.isXor[gate] && !feedsAnd[position])) continue;
    feedsAnd[positionOfNode(nodeOf(circuit.left[gate]))] = 1;
    feedsAnd[positionOfNode(nodeOf(circuit.right[gate]))] = 1;
  }
}

Reducer::Reducer(const TermOrder& order, Division division, Control& control)
    : order_(order),
      circuit_(order.circuit()),
      division_(division),
      tagDigits_(std::bit_width(circuit_.outputs.size())),
      lease_(control, order.variableCount() * sizeof(std::vector<Zdd>) + circuit_.nodeCount() / 4),
      manager_(order.variableCount() + tagDigits_, control),
      one_(manager_.constant(true)),
      hasScalar_(wordsFor(circuit_.nodeCount())),
      hasSummands_(hasScalar_.size()),
      summands_(order.variableCount()) {}

Remainder Reducer::reduce(Literal output) {
  steps_ = 0;
  addProduct(one_, output);
  const Zdd rest = eliminateGates();
  return {exportDiagram(manager_, rest, manager_.control(), order_.firstInputVariable()), steps_};
}

void Reducer::reduceTogether(const std::function<void(size_t, Remainder)>& sink) {
  steps_ = 0;
  lease_.grow(circuit_.nodeCount() * sizeof(void*));
  scalars_.resize(circuit_.nodeCount());
  for (size_t output = 0; output < circuit_.outputs.size(); output++) {
    Zdd tag = one_;
    for (uint32_t digit = 0; digit < tagDigits_; digit++) {
      if (output >> digit & 1)
        tag = manager_.node(manager_.variableCount() - 1 - digit, tag, manager_.constant(false));
    }
    addProduct(tag, circuit_.outputs[output]);
  }
  TermLists lists(circuit_.outputs.size());
  separate(eliminateGates(), {SmallTerm::kNone, SmallTerm::kNone}, 0, lists);
  Manager overInputs(circuit_.inputCount, manager_.control());
  for (size_t output = 0; output < lists.size(); output++)
    sink(output, {diagramOf(std::move(lists[output]), overInputs), steps_});
}

// Lists the terms of f, times the term and the digits of a tag that were on the way to it.
void Reducer::separate(DdNode* f, SmallTerm term, size_t output, TermLists& lists) {
  constexpr size_t kTermsPerLease = 256;
  for (; !isConstant(f); f = lowOf(f)) {
    if (isScalar(f)) {
      const uint32_t digit = manager_.variableCount() - 1 - topOf(f);
      separate(highOf(f), term, output | size_t{1} << digit, lists);
      continue;
    }
    if (term.degree() == 2) throw std::logic_error("a remainder is not quadratic");
    const uint32_t input = topOf(f) - order_.firstInputVariable();
    separate(highOf(f), {std::min(term.first, input), input}, output, lists);
  }
  if (manager_.isZero(f)) return;
  if (lists[output].size() % kTermsPerLease == 0) {
    manager_.control().check();
    lease_.grow(2 * kTermsPerLease * sizeof(SmallTerm));
  }
  lists[output].push_back(term);
}

Zdd Reducer::eliminateGates() {
  const uint32_t gates = circuit_.gateCount();
  for (size_t word = 0; word < wordsFor(gates); word++) {
    while (const uint64_t pending =
               (hasScalar_[word] | hasSummands_[word]) & lowMask(gates - word * 64)) {
      eliminate(static_cast<uint32_t>(word * 64 + std::countr_zero(pending)));
    }
  }

  Zdd rest = takeCoefficient(order_.positionOfOne());
  for (uint32_t position = order_.positionOfOne(); position-- > gates;) {
    rest = manager_.node(order_.variableAt(position), takeCoefficient(position), rest);
  }
  return rest;
}

void Reducer::eliminate(uint32_t position) {
  const Zdd coefficient = takeCoefficient(position);
  if (manager_.isZero(coefficient)) return;
  if (division_ == Division::AllMonomials) {
    substitute(order_.gateAt(position), coefficient);
  } else {
    std::vector<uint32_t> prefix;
    substituteEachMonomial(order_.gateAt(position), coefficient, prefix);
  }
}

// r += coefficient * tail(gate)
void Reducer::substitute(uint32_t gate, DdNode* coefficient) {
  steps_++;
  manager_.countWork();
  Literal upper = circuit_.left[gate];
  Literal lower = circuit_.right[gate];
  if (circuit_.isXor[gate]) {
    addProduct(coefficient, upper);
    addProduct(coefficient, lower);
    return;
  }
  if (order_.positionOfNode(nodeOf(upper)) > order_.positionOfNode(nodeOf(lower))) {
    std::swap(upper, lower);
  }
  addProduct(multiply(manager_, coefficient, polynomialOf(lower)), upper);
}

void Reducer::substituteEachMonomial(uint32_t gate, DdNode* rest, std::vector<uint32_t>& prefix) {
  for (; !isConstant(rest); rest = lowOf(rest)) {
    prefix.push_back(topOf(rest));
    substituteEachMonomial(gate, highOf(rest), prefix);
    prefix.pop_back();
  }
  if (manager_.isZero(rest)) return;
  const Zdd zero = manager_.constant(false);
  Zdd monomial = one_;
  for (size_t i = prefix.size(); i-- > 0;) monomial = manager_.node(prefix[i], monomial, zero);
  substitute(gate, monomial);
}

Zdd Reducer::polynomialOf(Literal literal) {
  const uint32_t variable = order_.variableAt(order_.positionOfNode(nodeOf(literal)));
  return manager_.node(variable, one_, manager_.constant(isInverted(literal)));
}

// r += factor * literal
void Reducer::addProduct(DdNode* factor, Literal literal) {
  if (isInverted(literal)) addPolynomial(factor);
  if (nodeOf(literal) == 0 || manager_.isZero(factor)) return;
  const uint32_t position = order_.positionOfNode(nodeOf(literal));
  for (; !isScalar(factor); factor = lowOf(factor)) {
    const uint32_t top = order_.positionOfVariable(topOf(factor));
    if (top > position) break;
    // x * x = x
    if (top == position)
      addToCoefficient(top, highOf(factor));
    else
      addToCoefficient(top, multiply(manager_, highOf(factor), polynomialOf(literal & ~1U)));
  }
  addToCoefficient(position, factor);
}

// r += f
void Reducer::addPolynomial(DdNode* f) {
  for (; !isScalar(f); f = lowOf(f)) {
    addToCoefficient(order_.positionOfVariable(topOf(f)), highOf(f));
  }
  addToCoefficient(order_.positionOfOne(), f);
}

void Reducer::addToCoefficient(uint32_t position, DdNode* summand) {
  if (manager_.isZero(summand)) return;
  if (isScalar(summand)) return addToScalar(position, summand);
  // Summands that wait cannot cancel, so their number is capped.
  constexpr size_t kMaxSummands = 512;
  manager_.countWork();
  std::vector<Zdd>& summands = summands_[order_.variableAt(position)];
  if (summands.size() == kMaxSummands) summands.push_back(addAll(manager_, summands));
  if (summands.size() == summands.capacity()) {
    const size_t extra = std::max<size_t>(summands.capacity(), 2);
    lease_.grow(extra * sizeof(Zdd));
    summands.reserve(summands.capacity() + extra);
  }
  summands.push_back(manager_.hold(summand));
  setBit(hasSummands_.data(), position);
}

void Reducer::addToScalar(uint32_t position, DdNode* summand) {
  if (scalars_.empty()) return flipBit(hasScalar_.data(), position);
  const Zdd sum = add(manager_, takeScalar(position), summand);
  scalars_[position] = sum;
  sum.get()->ref++;
  setBit(hasScalar_.data(), position);
}

Zdd Reducer::takeScalar(uint32_t position) {
  if (!getBit(hasScalar_.data(), position)) return manager_.constant(false);
  flipBit(hasScalar_.data(), position);
  if (scalars_.empty()) return one_;
  scalars_[position]->ref--;
  return manager_.hold(scalars_[position]);
}

Zdd Reducer::takeCoefficient(uint32_t position) {
  Zdd scalar = takeScalar(position);
  if (!getBit(hasSummands_.data(), position)) return scalar;
  flipBit(hasSummands_.data(), position);
  const Zdd sum = addAll(manager_, summands_[order_.variableAt(position)]);
  return add(manager_, sum, scalar);
}

}  // namespace unate
