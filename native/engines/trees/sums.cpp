#include "engines/trees/sums.h"

#include <algorithm>
#include <map>

#include "passes/live_cells.h"
#include "term/bit_blaster.h"

namespace unate::trees {
namespace {

constexpr size_t kMinSize = 100, kMaxSize = 20'000, kMaxSummands = 64;
// The height of a column must leave room in a span.
constexpr size_t kMaxRows = 150;

size_t rowsOf(const std::vector<Summand>& summands) {
  size_t rows = 0;
  for (const Summand& one : summands) rows += std::min(one.left.bits.size(), one.right.bits.size());
  return rows;
}

bool isWorthATree(size_t left, size_t right) {
  return left * right >= kMinSize && left * right <= kMaxSize && std::min(left, right) > 2;
}

bool isTooLarge(const SumOfProducts& sum) {
  return sum.size() > kMaxSize || sum.summands.size() > kMaxSummands ||
         rowsOf(sum.summands) > kMaxRows;
}

std::vector<TermId> variableFactors(const TermGraph& terms, TermId product) {
  std::vector<TermId> factors = terms[product].operands;
  std::erase_if(factors, [&](TermId factor) { return terms.isConstant(factor); });
  return factors;
}

// Adds the term's summands, each times the coefficient.
void expandTerm(const TermGraph& terms, TermId id, BigInteger coefficient, BitBlaster& blaster,
                SumOfProducts& sum) {
  if (isTooLarge(sum)) return;
  const Term& term = terms[id];
  std::vector<TermId> factors = {id};
  if (term.op == Op::Sum) {
    for (const TermId part : term.operands) expandTerm(terms, part, coefficient, blaster, sum);
    return;
  }
  if (term.op == Op::Product && variableFactors(terms, id).size() <= 2) {
    factors = variableFactors(terms, id);
    for (const TermId factor : term.operands) {
      if (terms.isConstant(factor)) coefficient = coefficient * terms[factor].value;
    }
    if (factors.size() == 1) return expandTerm(terms, factors[0], coefficient, blaster, sum);
  }
  Summand summand{{{kTrue}}};
  if (!factors.empty()) summand.left = blaster.bitsOf(factors[0]);
  if (factors.size() == 2) summand.right = blaster.bitsOf(factors[1]);
  if (summand.left.bits.empty() || summand.right.bits.empty()) return;
  summand.isNegative = coefficient.isNegative();
  const BigInteger size = coefficient.abs();
  for (; summand.shift < size.bitLength(); summand.shift++) {
    if (size.bit(summand.shift)) sum.summands.push_back(summand);
  }
}

// Modulo 2^size, a repeated top bit is a sign.
IntegerBus factorOf(Bus bits) {
  const size_t width = bits.size();
  while (bits.size() > 1 && bits.back() == bits[bits.size() - 2]) bits.pop_back();
  const bool isSigned = bits.size() < width && bits.back() != kFalse;
  if (bits.size() > 1 && bits.back() == kFalse) bits.pop_back();
  return {std::move(bits), isSigned};
}

Bounds boundsOf(const IntegerBus& factor) {
  const BigInteger top = BigInteger::powerOfTwo(factor.bits.size() - factor.isSigned);
  return {factor.isSigned ? -top : 0, top - 1};
}

Bounds boundsOf(const std::vector<Summand>& summands) {
  Bounds total;
  for (const Summand& one : summands) {
    const Bounds x = boundsOf(one.left), y = boundsOf(one.right);
    const BigInteger low = std::min(x.low * y.high, x.high * y.low) << one.shift;
    const BigInteger high = std::max(x.low * y.low, x.high * y.high) << one.shift;
    total = one.isNegative ? Bounds{total.low - high, total.high - low}
                           : Bounds{total.low + low, total.high + high};
  }
  return total;
}

// Whether the bus is congruent to the sum, modulo 2^size: it is the sum's wires, and goes beyond
// them only if the sum cannot wrap.
bool holds(const Bus& bus, const SumOfProducts& sum) {
  if (bus.size() <= sum.width) return std::equal(bus.begin(), bus.end(), sum.wires.begin());
  const Bounds bounds = boundsOf(sum.summands);
  return bounds.width() <= sum.width &&
         bus == IntegerBus{sum.wires, bounds.low.isNegative()}.resized(bus.size());
}

class CellExpander {
 public:
  explicit CellExpander(const std::vector<WordCell>& cells) : cells_(cells) {
    for (uint32_t at = 0; at < cells.size(); at++) {
      if (cells[at].op <= CellOp::Multiply) makers_.emplace(cells[at].output[0], at);
    }
  }

  // It stays valid.
  const SumOfProducts& sumOf(uint32_t index) {
    const WordCell& cell = cells_[index];
    const auto [known, isNew] = sums_.try_emplace(index);
    if (!isNew) return known->second;
    SumOfProducts sum{{}, cell.output.size(), {}, cell.output, {index}};
    if (cell.op == CellOp::Multiply) {
      sum.summands = {{factorOf(cell.inputs[0]), factorOf(cell.inputs[1])}};
    } else {
      depth_++;
      add(cell.inputs[0], false, sum);
      add(cell.inputs[1], cell.op == CellOp::Subtract, sum);
      depth_--;
    }
    return known->second = std::move(sum);
  }

 private:
  void add(const Bus& bus, bool isNegative, SumOfProducts& sum) {
    const size_t shift =
        std::ranges::find_if(bus, [](Literal wire) { return wire != kFalse; }) - bus.begin();
    if (shift == bus.size()) return;
    const Bus shifted = bitsFrom(bus, shift);
    for (auto [maker, end] = makers_.equal_range(shifted[0]); maker != end && depth_ < kMaxSummands;
         maker++) {
      // One that is still being expanded has no width yet.
      const SumOfProducts& inner = sumOf(maker->second);
      if (inner.width == 0 || isTooLarge(inner) || !holds(shifted, inner)) continue;
      for (Summand summand : inner.summands) {
        summand.shift += shift;
        summand.isNegative ^= isNegative;
        sum.summands.push_back(std::move(summand));
      }
      sum.cells.insert(sum.cells.end(), inner.cells.begin(), inner.cells.end());
      return;
    }
    sum.summands.push_back({factorOf(shifted), {{kTrue}}, shift, isNegative});
  }

  const std::vector<WordCell>& cells_;
  std::multimap<Literal, uint32_t> makers_;
  std::map<uint32_t, SumOfProducts> sums_;
  size_t depth_ = 0;
};

bool isRead(const Problem& problem, const WordCell& cell, const std::vector<uint8_t>& cone) {
  return std::ranges::any_of(ownPlaces(problem.circuit, cell),
                             [&](uint32_t place) { return cone[nodeOf(cell.output[place])]; });
}

void replaceTerm(Problem& problem, TermId term, TermId equal) {
  for (Goal& goal : problem.goals)
    goal.condition = problem.terms.replace(goal.condition, {{term, equal}});
  for (TermId& assumption : problem.assumptions)
    assumption = problem.terms.replace(assumption, {{term, equal}});
}

void replaceTerm(Problem& problem, TermId term, const Bus& bits) {
  replaceTerm(problem, term, problem.terms.word(bits, problem.terms.bounds(term).low.isNegative()));
}

void dropCells(Problem& problem, const std::vector<uint32_t>& dropped) {
  std::vector<WordCell> kept;
  for (uint32_t at = 0; at < problem.cuts.cells.size(); at++) {
    if (std::ranges::count(dropped, at) == 0) kept.push_back(std::move(problem.cuts.cells[at]));
  }
  problem.cuts.cells = std::move(kept);
}

}  // namespace

size_t SumOfProducts::size() const {
  size_t bits = 0;
  for (const Summand& one : summands) bits += one.left.bits.size() * one.right.bits.size();
  return bits;
}

std::optional<TermId> firstProductTerm(const Problem& problem) {
  const TermGraph& terms = problem.terms;
  for (const TermId part : terms.partsOf(problem.conditions())) {
    if (terms[part].op != Op::Product || terms[part].sort != Sort::Integer) continue;
    const std::vector<TermId> factors = variableFactors(terms, part);
    if (factors.size() == 2 &&
        isWorthATree(terms.bounds(factors[0]).width(), terms.bounds(factors[1]).width()))
      return part;
  }
  return std::nullopt;
}

std::optional<TermId> firstBareProduct(Problem& problem) {
  TermGraph& terms = problem.terms;
  while (const std::optional<TermId> product = firstProductTerm(problem)) {
    std::vector<TermId> operands = terms[*product].operands;
    std::erase_if(operands, [&](TermId factor) { return !terms.isConstant(factor); });
    if (operands.empty()) return product;
    operands.push_back(terms.apply(Op::Product, variableFactors(terms, *product)));
    replaceTerm(problem, *product, terms.apply(Op::Product, std::move(operands)));
  }
  return std::nullopt;
}

std::optional<uint32_t> firstProductCell(const Problem& problem) {
  std::vector<uint8_t> cone;
  for (uint32_t at = 0; at < problem.cuts.cells.size(); at++) {
    const WordCell& cell = problem.cuts.cells[at];
    if (cell.op != CellOp::Multiply ||
        !isWorthATree(factorOf(cell.inputs[0]).bits.size(), factorOf(cell.inputs[1]).bits.size()))
      continue;
    if (cone.empty()) cone = markCone(problem.circuit, problem.wires());
    if (isRead(problem, cell, cone)) return at;
  }
  return std::nullopt;
}

std::vector<SumOfProducts> sumsAroundTerm(Problem& problem, TermId product, Control& control) {
  const TermGraph& terms = problem.terms;
  GateWriter gates(problem.circuit, control);
  BitBlaster blaster(terms, gates, BitBlaster::Products::Schoolbook);
  std::vector<SumOfProducts> sums;
  TermId inner = product;
  for (const TermId part : terms.partsOf(problem.conditions())) {
    const Term& term = terms[part];
    const bool isLinear =
        term.op == Op::Sum || (term.op == Op::Product && variableFactors(terms, part).size() == 1);
    if (part != product && !(isLinear && std::ranges::count(term.operands, inner) > 0)) continue;
    SumOfProducts sum{{}, terms.bounds(part).width(), part, {}, {}};
    expandTerm(terms, part, 1, blaster, sum);
    if (part != product && isTooLarge(sum)) break;
    sums.push_back(std::move(sum));
    inner = part;
  }
  return sums;
}

std::vector<SumOfProducts> sumsAroundCell(const Problem& problem, uint32_t product) {
  const std::vector<WordCell>& cells = problem.cuts.cells;
  const std::vector<uint8_t> cone = markCone(problem.circuit, problem.wires());
  CellExpander expander(cells);
  std::vector<SumOfProducts> sums = {expander.sumOf(product)};
  for (uint32_t at = 0; at < cells.size(); at++) {
    if (cells[at].op > CellOp::Subtract || !isRead(problem, cells[at], cone)) continue;
    const SumOfProducts& sum = expander.sumOf(at);
    if (!isTooLarge(sum) && std::ranges::count(sum.cells, product) > 0) sums.push_back(sum);
  }
  std::ranges::stable_sort(sums, {}, [](const SumOfProducts& sum) { return sum.cells.size(); });
  return sums;
}

std::vector<uint8_t> nodesBeside(const Problem& problem, const std::vector<SumOfProducts>& sums) {
  const Circuit& circuit = problem.circuit;
  std::vector<uint8_t> marks(circuit.nodeCount()), isCut(circuit.nodeCount());
  for (const Literal wire : problem.wires()) marks[nodeOf(wire)] = 1;
  for (const SumOfProducts& sum : sums) {
    for (const Literal wire : sum.wires) {
      if (wire < kDropped) isCut[nodeOf(wire)] = 1;
    }
  }
  for (uint32_t node = circuit.nodeCount(); node-- > circuit.firstGate();) {
    if (isCut[node]) marks[node] = 0;
    if (marks[node]) marks[nodeOf(circuit.left[node])] = marks[nodeOf(circuit.right[node])] = 1;
  }
  return marks;
}

// The factors' gates come first, then the reference, so that the design's nets merge into it.
void substitute(Problem& problem, const SumOfProducts& sum, const Reference& reference,
                Control& control) {
  const Circuit& source = problem.circuit;
  Circuit result = Circuit::withInputs(source.inputCount, source.nodeCount());
  GateWriter gates(result, control);
  const auto copy = [&](const Circuit& from, uint32_t node, Bus& images) {
    images[node] = gates.makeGate(from.isXor[node], imageIn(images, from.left[node]),
                                  imageIn(images, from.right[node]));
  };
  Bus leaves(reference.leaves.size());
  std::ranges::transform(reference.leaves, leaves.begin(), literalOf);
  const std::vector<uint8_t> isBelow = markCone(source, leaves);
  Bus images(source.nodeCount(), kDropped);
  for (uint32_t node = 0; node < source.nodeCount(); node++) {
    if (!source.isGate(node))
      images[node] = literalOf(node);
    else if (isBelow[node])
      copy(source, node, images);
  }

  const Circuit& tree = reference.circuit;
  Bus own(tree.nodeCount());
  for (uint32_t input = 0; input < tree.inputCount; input++)
    own[input + 1] = imageIn(images, leaves[input]);
  for (uint32_t node = tree.firstGate(); node < tree.nodeCount(); node++) copy(tree, node, own);
  Bus value = tree.outputs;
  for (Literal& wire : value) wire = imageIn(own, wire);

  for (size_t at = 0; at < sum.wires.size(); at++) {
    const Literal wire = sum.wires[at];
    if (wire < kDropped && images[nodeOf(wire)] == kDropped)
      images[nodeOf(wire)] = value[at] ^ (wire & 1);
  }
  for (uint32_t node = source.firstGate(); node < source.nodeCount(); node++) {
    if (images[node] == kDropped) copy(source, node, images);
  }
  // The reference's wires follow the source's, until all are renumbered.
  const Literal offset = literalOf(source.nodeCount());
  for (Literal& wire : value) wire += wire > kTrue ? offset : 0;
  if (sum.term) replaceTerm(problem, *sum.term, value);
  dropCells(problem, sum.cells);
  problem.rewire(
      [&](Literal wire) { return wire < offset ? imageIn(images, wire) : wire - offset; });
  problem.circuit = std::move(result);
}

void leaveAsGates(Problem& problem, const SumOfProducts& sum, Control& control) {
  dropCells(problem, sum.cells);
  if (!sum.term) return;
  GateWriter gates(problem.circuit, control);
  BitBlaster blaster(problem.terms, gates, BitBlaster::Products::Schoolbook);
  replaceTerm(problem, *sum.term, blaster.bitsOf(*sum.term).bits);
}

}  // namespace unate::trees
