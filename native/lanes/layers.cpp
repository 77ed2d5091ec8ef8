#include "lanes/layers.h"

#include <algorithm>
#include <numeric>
#include <stdexcept>

namespace unate {

Layers::Layers(const Circuit& circuit, Control& control)
    : inputCount(circuit.inputCount),
      outputCount(static_cast<uint32_t>(circuit.outputs.size())),
      coefficientCount(outputCount + 1),
      lease_(control) {
  const MemoryLease scratch(control, size_t{circuit.nodeCount()} * 9);
  const std::vector<Coefficient> ofNode = reduceTop(circuit, control);
  const std::vector<uint32_t> formOf = numberForms(circuit);
  const auto forEachProduct = [&](auto visit) {
    control.check();
    for (uint32_t node = circuit.firstGate(); node < circuit.nodeCount(); node++) {
      if (circuit.isXor[node]) continue;
      const uint32_t a = formOf[nodeOf(circuit.left[node])];
      const uint32_t b = formOf[nodeOf(circuit.right[node])];
      if (forms[a].firstInput <= forms[b].lastInput) visit(a, Product{b, ofNode[node]});
      if (forms[b].firstInput <= forms[a].lastInput) visit(b, Product{a, ofNode[node]});
    }
  };
  starts_.resize(forms.size() + 1);
  forEachProduct([&](uint32_t form, Product) { starts_[form]++; });
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  lease_.grow(forms.size() * (sizeof(Form) + sizeof(uint32_t)) + starts_.back() * sizeof(Product));
  products_.resize(starts_.back());
  forEachProduct([&](uint32_t form, Product product) { products_[--starts_[form]] = product; });
}

// A node with one reader has that reader's coefficient, so a tree of XORs costs no sum at all.
std::vector<Layers::Coefficient> Layers::reduceTop(const Circuit& circuit, Control& control) {
  constexpr Coefficient kIsOwn = 1U << 31;
  constexpr size_t kSumsPerLease = 4096;
  std::vector<Coefficient> ofNode(circuit.nodeCount());
  const auto add = [&](uint32_t node, Coefficient summand) {
    Coefficient& sum = ofNode[node];
    if (sum == 0) {
      sum = summand;
      return;
    }
    if (sums.size() % kSumsPerLease == 0) lease_.grow(2 * kSumsPerLease * sizeof(Sum));
    const Coefficient before = sum & ~kIsOwn;
    if (!(sum & kIsOwn)) sum = coefficientCount++ | kIsOwn;
    sums.push_back({sum & ~kIsOwn, before, summand});
  };
  // Node 0 collects the coefficient of 1.
  for (uint32_t output = 0; output < outputCount; output++) {
    const Literal literal = circuit.outputs[output];
    if (nodeOf(literal) != 0) add(nodeOf(literal), output + 1);
    if (isInverted(literal)) add(0, output + 1);
  }
  Poller poller(control);
  for (uint32_t node = circuit.nodeCount() - 1; circuit.isGate(node); node--, poller.tick()) {
    const Coefficient own = ofNode[node] &= ~kIsOwn;
    const Literal a = circuit.left[node];
    const Literal b = circuit.right[node];
    if (a <= kTrue || nodeOf(a) >= nodeOf(b) || (circuit.isXor[node] && isInverted(a | b)))
      throw std::logic_error("a circuit is not in normal form");
    // (a + 1) * b = a * b + b
    if (circuit.isXor[node] || isInverted(b)) add(nodeOf(a), own);
    if (circuit.isXor[node] || isInverted(a)) add(nodeOf(b), own);
    if (isInverted(a & b)) add(0, own);
  }
  constant = ofNode[0] & ~kIsOwn;
  ofInput.resize(inputCount);
  for (uint32_t input = 0; input < inputCount; input++)
    ofInput[input] = ofNode[input + 1] & ~kIsOwn;
  return ofNode;
}

std::vector<uint32_t> Layers::numberForms(const Circuit& circuit) {
  std::vector<uint8_t> isForm(circuit.nodeCount());
  for (uint32_t node = circuit.nodeCount() - 1; circuit.isGate(node); node--) {
    if (circuit.isXor[node] && !isForm[node]) continue;
    if (!circuit.isXor[node] && isForm[node]) throw std::logic_error("a circuit is not quadratic");
    isForm[nodeOf(circuit.left[node])] = isForm[nodeOf(circuit.right[node])] = 1;
  }
  std::vector<uint32_t> formOf(circuit.nodeCount());
  for (uint32_t input = 0; input < inputCount; input++) {
    formOf[input + 1] = input;
    multipliedInputCount += isForm[input + 1];
    forms.push_back({0, 0, input, input});
  }
  for (uint32_t node = circuit.firstGate(); node < circuit.nodeCount(); node++) {
    if (!isForm[node]) continue;
    const uint32_t a = formOf[nodeOf(circuit.left[node])];
    const uint32_t b = formOf[nodeOf(circuit.right[node])];
    formOf[node] = static_cast<uint32_t>(forms.size());
    forms.push_back({a, b, std::min(forms[a].firstInput, forms[b].firstInput),
                     std::max(forms[a].lastInput, forms[b].lastInput)});
  }
  return formOf;
}

}  // namespace unate
