// The sums of products that a problem holds, in its formulas or as cells of its RTL.
#pragma once

#include <optional>

#include "circuit/integer_gates.h"
#include "problem/problem.h"

namespace unate::trees {

// Plus or minus 2^shift times two factors. An addend's second factor is 1.
struct Summand {
  IntegerBus left, right = {{kTrue}};
  size_t shift = 0;
  bool isNegative = false;

  bool isProduct() const { return right.bits != Bus{kTrue}; }
};

struct SumOfProducts {
  std::vector<Summand> summands;
  // It is taken modulo 2^width.
  size_t width = 0;
  // What has that value: a term, or else the wires of a cell.
  std::optional<TermId> term;
  Bus wires;
  // The cells that it is made of.
  std::vector<uint32_t> cells;

  // Its partial products.
  size_t size() const;
};

// A circuit whose outputs are a sum, with the node of the design for each of its inputs.
struct Reference {
  std::vector<uint32_t> leaves;
  Circuit circuit;
};

// Of a size that is worth a tree.
std::optional<TermId> firstProductTerm(const Problem& problem);
std::optional<uint32_t> firstProductCell(const Problem& problem);
// It rewrites k*a*b as k*(a*b), since each bit of k would add a whole tree to the smallest sum.
std::optional<TermId> firstBareProduct(Problem& problem);

// The product, and then ever larger sums that it is a part of. Factors that are formulas get gates.
std::vector<SumOfProducts> sumsAroundTerm(Problem& problem, TermId product, Control& control);
std::vector<SumOfProducts> sumsAroundCell(const Problem& problem, uint32_t product);

// By node: whether the goals read it other than through a product or a sum of the RTL.
std::vector<uint8_t> nodesBeside(const Problem& problem, const std::vector<SumOfProducts>& sums);

// The reference's outputs take the place of the sum.
void substitute(Problem& problem, const SumOfProducts& sum, const Reference& reference,
                Control& control);
// It keeps the gates that it has or would get, and is no longer found.
void leaveAsGates(Problem& problem, const SumOfProducts& sum, Control& control);

}  // namespace unate::trees
