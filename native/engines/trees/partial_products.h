// The usual ways to lay out a sum of products as bits. Each digit of one factor makes a row, which
// is a multiple of the other.
#pragma once

#include <vector>

#include "engines/trees/columns.h"
#include "engines/trees/sums.h"

namespace unate::trees {

struct Layout {
  // How a negative digit makes its row.
  enum class Negation : uint8_t {
    // The row is inverted, and 1 is added. With minus 0, that is Baugh and Wooley's way.
    WithMinusZero,
    WithoutMinusZero,
    // From the factor's two's complement, which all rows share.
    Exact,
  };
  // What becomes of a row's sign.
  enum class Signs : uint8_t {
    // It is inverted, and a constant makes up for that.
    Inverted,
    // The same, but the first row's takes in the constant ones beside it.
    FirstFolded,
    Extended,
    // Both factors are extended to the width of the sum.
    FactorsExtended,
  };

  // The bits of a Booth digit, or 0 for plain digits of one bit.
  unsigned boothBits = 0;
  Negation negation = Negation::WithMinusZero;
  bool isSwapped = false;
  Signs signs = Signs::Inverted;
  // Whether the rows of a signed factor are a bit wider than they need be.
  bool hasWideRows = false;
};

// Those that differ in the lowest columns.
std::vector<Layout> recodings();
// Those that differ from it only where the signs are.
std::vector<Layout> variantsOf(Layout recoding, const std::vector<Summand>& summands);
void layOut(const std::vector<Summand>& summands, Layout layout, Columns& columns);

}  // namespace unate::trees
