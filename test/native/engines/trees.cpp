#include "engines/trees/grouping.h"
#include "engines/trees/partial_products.h"
#include "support/circuits.h"

namespace unate::test {
namespace {

int64_t integerOn(const IntegerBus& word, const Wires& wires) {
  int64_t value = word.isSigned && wires(word.sign()) ? -1 : 0;
  for (size_t at = word.bits.size(); at-- > 0;) value = 2 * value + wires(word.bits[at]);
  return value;
}

TEST_CASE("every layout of a sum of products adds up to it") {
  constexpr uint32_t kInputs = 9;
  const Circuit design = Circuit::withInputs(kInputs, 0);
  const trees::Nets nets(design, {}, std::vector<uint8_t>(design.nodeCount(), 1), unlimited());
  const std::vector<uint32_t> leaves = {1, 2, 3, 4, 5, 6, 7, 8, 9};
  forSeeds(200, [&](Random& random) {
    const auto factor = [&] {
      IntegerBus word{Bus(random.between(1, 7)), random.coin()};
      for (Literal& wire : word.bits) wire = anyWire(random, design);
      return word;
    };
    std::vector<trees::Summand> summands(random.between(1, 2));
    for (trees::Summand& summand : summands) {
      summand = {factor(), random.below(4) > 0 ? factor() : IntegerBus{{kTrue}}, random.below(3),
                 random.coin()};
    }
    const size_t width = random.between(3, 16);
    trees::Columns columns(leaves, width, nets, unlimited());
    layOut(summands, random.oneOf(variantsOf(random.oneOf(trees::recodings()), summands)), columns);
    trees::Grouper grouper(columns, nets, {}, unlimited());
    Budget budget;
    IntegerBus total;
    for (size_t column = 0; column < width; column++) {
      grouper.finish(column, {}, budget);
      total.bits.push_back(columns.bits[column].empty() ? kFalse : columns.bits[column][0].wire);
    }
    for (size_t trial = 0; trial < 40; trial++) {
      const Wires wires(columns.circuit, assignmentOf(random.below(1 << kInputs), kInputs));
      int64_t expected = 0;
      for (const auto& [left, right, shift, isNegative] : summands)
        expected +=
            (isNegative ? -1 : 1) * (integerOn(left, wires) * integerOn(right, wires) << shift);
      REQUIRE(integerOn(total, wires) == (expected & ((int64_t{1} << width) - 1)));
    }
  });
}

}  // namespace
}  // namespace unate::test
