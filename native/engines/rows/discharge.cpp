#include "engines/rows/discharge.h"

#include <algorithm>

#include "dd/bdd.h"

namespace unate {
namespace {

using Kind = Obligation::Step::Kind;

constexpr size_t kNodesPerStep = 1500;
constexpr size_t kMinNodes = 1'000'000;

class Cases {
 public:
  Cases(const Obligation& obligation, bool isBrief, Control& control)
      : obligation_(obligation), bdd_(control), variables_(1) {
    bdd_.allow((kMinNodes + kNodesPerStep * obligation.steps.size()) / (isBrief ? 64 : 1));
    for (const uint32_t rank : obligation.ranks) variables_.push_back(bdd_.variable(rank));
  }

  // Bit i of `values` is what split i is taken to be.
  void run(size_t values) {
    gates_.clear();
    Bdd::Edge care = 1;
    size_t comparison = 0;
    for (const auto [kind, first, second] : obligation_.steps) {
      const Bdd::Edge a = edgeOf(first);
      const Bdd::Edge b = edgeOf(second);
      if (kind == Kind::And || kind == Kind::Xor) {
        gates_.push_back(bdd_.apply(kind == Kind::Xor, a, b));
      } else if (kind == Kind::Compare) {
        const Bdd::Edge wrong = bdd_.both(care, bdd_.differ(a, b));
        if (wrong == 0) replace(first, b);
        if (wrong != 0) record(comparison, wrong);
        comparison++;
      } else {
        const Bdd::Edge value = kind == Kind::Assume ? 1 : values & 1;
        values >>= kind == Kind::Split;
        care = bdd_.both(care, a ^ value ^ 1);
        if (care == 0) return;
        if (kind == Kind::Split) replace(first, value);
      }
    }
  }

  std::vector<Discrepancy> discrepancies;

 private:
  Bdd::Edge edgeOf(Literal literal) const {
    const uint32_t node = nodeOf(literal);
    return (node < Bdd::kMaxVariables ? variables_[node] : gates_[node - Bdd::kMaxVariables]) ^
           (literal & 1);
  }

  // By something that is equal wherever the case applies, and simpler.
  void replace(Literal literal, Bdd::Edge edge) {
    if (nodeOf(literal) >= Bdd::kMaxVariables)
      gates_[nodeOf(literal) - Bdd::kMaxVariables] = edge ^ (literal & 1);
  }

  void record(size_t comparison, Bdd::Edge wrong) {
    if (std::ranges::count(discrepancies, comparison, &Discrepancy::comparison) > 0) return;
    Assignment values(obligation_.ranks.size());
    auto path = bdd_.pathToOne(wrong);
    std::ranges::reverse(path);
    for (size_t variable = 0; variable < values.size(); variable++)
      values[variable] =
          std::ranges::binary_search(path, std::pair(obligation_.ranks[variable], true));
    discrepancies.push_back({comparison, std::move(values)});
  }

  const Obligation& obligation_;
  Bdd bdd_;
  std::vector<Bdd::Edge> variables_, gates_;
};

}  // namespace

std::vector<Discrepancy> discharge(const Obligation& obligation, bool isBrief, Control& control) {
  Cases cases(obligation, isBrief, control);
  const auto splits = std::ranges::count(obligation.steps, Kind::Split, &Obligation::Step::kind);
  for (size_t values = 0; values < size_t{1} << splits; values++) cases.run(values);
  return std::move(cases.discrepancies);
}

}  // namespace unate
