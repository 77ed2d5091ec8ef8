// Quadratic circuits, with the outputs in the lanes. Evaluation needs k^2 points on the k^2 gates
// of a k-bit multiplier; this needs a few sums of k bits for each gate, unless the factors are
// dense.
#pragma once

#include <optional>

#include "lanes/evaluate.h"
#include "lanes/layers.h"
#include "util/budget.h"

namespace unate {

class QuadraticReduction {
 public:
  static constexpr size_t kTableBytes = size_t{256} << 20;

  // The circuit must be as Layers takes it. The outputs go in slices whose coefficients fit
  // `tableBytes`.
  QuadraticReduction(const Circuit& circuit, const LanesParameters& parameters, Control& control,
                     size_t tableBytes = kTableBytes);

  // Estimated from a sample of the inputs.
  Work work() const { return work_; }
  // Whether evaluation would cost more.
  bool pays() const;
  // A point at which some output is 1, unless every output is the zero polynomial.
  std::optional<Assignment> findOne() const;
  void findPolynomials(bool wantDiagrams, const PolynomialSink& sink) const;

 private:
  Work estimateWork() const;
  template <class MakeCollector>
  void forEachTerm(uint32_t firstOutput, MakeCollector makeCollector) const;

  const Circuit& circuit_;
  LanesParameters parameters_;
  Control& control_;
  Layers layers_;
  size_t words_;
  Work work_;
};

}  // namespace unate
