#include "lanes/quadratic.h"

#include <algorithm>
#include <cmath>
#include <deque>
#include <functional>
#include <mutex>
#include <stdexcept>

#include "circuit/simulator.h"
#include "dd/small_terms.h"
#include "lanes/derivatives.h"
#include "lanes/plan.h"
#include "util/bits.h"
#include "util/threads.h"

namespace unate {
namespace {

using Bits = std::span<const uint64_t>;

size_t runCount(const Layers& layers) {
  return (layers.inputCount + Derivatives::kInputsPerRun - 1) / Derivatives::kInputsPerRun;
}

// What one thread has seen of the polynomials of a slice.
class Tally {
 public:
  Tally(size_t outputs, bool keepsTerms, Control& control)
      : counts(outputs), degrees(outputs, -1), terms(keepsTerms ? outputs : 0), lease_(control) {}

  void add(SmallTerm term, Bits coefficient) {
    constexpr size_t kTermsPerLease = 256;
    for (size_t word = 0; word < coefficient.size(); word++) {
      forEachOne(coefficient[word], [&](unsigned bit) {
        const size_t output = word * 64 + bit;
        counts[output]++;
        degrees[output] = std::max(degrees[output], term.degree());
        if (terms.empty()) return;
        if (counts[output] % kTermsPerLease == 0)
          lease_.grow(2 * kTermsPerLease * sizeof(SmallTerm));
        terms[output].push_back(term);
      });
    }
  }

  std::vector<uint64_t> counts;
  std::vector<int> degrees;
  std::vector<std::vector<SmallTerm>> terms;

 private:
  MemoryLease lease_;
};

// A term's coefficient is the sum of the values at the points below it, so one of them is 1.
Assignment pointBelow(SmallTerm term, const Circuit& circuit, Control& control) {
  Assignment point(circuit.inputCount);
  if (term.degree() == 0) return point;
  Simulator simulator(circuit, control);
  for (uint32_t input = 0; input < circuit.inputCount; input++)
    simulator.input(input) = input == term.first ? 0b1010 : input == term.second ? 0b1100 : 0;
  simulator.run();
  uint64_t ones = 0;
  for (const Literal output : circuit.outputs) ones |= simulator.value(output) & 0b1111;
  if (!ones) throw std::logic_error("a term does not show in the circuit");
  for (const uint32_t input : {term.first, term.second})
    point[input] = simulator.input(input) >> std::countr_zero(ones) & 1;
  return point;
}

}  // namespace

QuadraticReduction::QuadraticReduction(const Circuit& circuit, const LanesParameters& parameters,
                                       Control& control, size_t tableBytes)
    : circuit_(circuit), parameters_(parameters), control_(control), layers_(circuit, control) {
  const size_t room = std::min(tableBytes, control.memoryLeft() / 2);
  const size_t pairs = (layers_.outputCount + 127) / 128;
  words_ = 2 * std::max<size_t>(std::min(room / 16 / layers_.coefficientCount, pairs), 1);
  work_ = estimateWork();
}

bool QuadraticReduction::pays() const {
  // As for two operands of equal width.
  const double blocks = std::pow(layers_.multipliedInputCount / 2.0, 2) / Block::kPoints;
  return blocks > 1 && double(work_) < blocks * circuit_.gateCount() * Batch::kWorkPerCost;
}

Work QuadraticReduction::estimateWork() const {
  constexpr uint32_t kSamples = 8;
  const CoefficientTable empty(layers_, 0, 0, control_);
  Derivatives derivatives(layers_, empty, control_);
  for (uint64_t sample = 0; sample < kSamples && layers_.inputCount > 0; sample++) {
    const uint64_t input = (2 * sample + 1) * layers_.inputCount / kSamples / 2;
    derivatives.listTerms(static_cast<uint32_t>(input), [](uint32_t, Bits) {});
  }
  const uint64_t additions = (derivatives.additions() / kSamples + 1) * layers_.inputCount +
                             layers_.sums.size() + layers_.coefficientCount;
  const uint64_t slices = (wordsFor(layers_.outputCount) + words_ - 1) / words_;
  return slices * (additions * (6 + words_ / 2) + 3 * runCount(layers_) * layers_.forms.size());
}

// Each thread makes a collector, which returns false once it has seen enough.
template <class MakeCollector>
void QuadraticReduction::forEachTerm(uint32_t firstOutput, MakeCollector makeCollector) const {
  const CoefficientTable table(layers_, firstOutput, words_, control_);
  if (!makeCollector()({SmallTerm::kNone, SmallTerm::kNone}, {table[layers_.constant], words_}))
    return;
  const size_t runs = runCount(layers_);
  parameters_.progress.done = 0;
  parameters_.progress.total = runs;
  TaskQueue queue(runs);
  runTeam(control_, std::min(parameters_.threads, runs), kPlainStackBytes, [&](Control& team) {
    Derivatives derivatives(layers_, table, team);
    auto collect = makeCollector();
    uint32_t input = 0;
    const Derivatives::TermSink sink = [&](uint32_t second, Bits coefficient) {
      if (!collect({input, second}, coefficient)) team.cancel();
    };
    for (; const auto run = queue.take(); parameters_.progress.done++) {
      input = static_cast<uint32_t>(*run * Derivatives::kInputsPerRun);
      const uint32_t end = std::min(input + Derivatives::kInputsPerRun, layers_.inputCount);
      for (; input < end; input++) {
        team.check();
        derivatives.listTerms(input, sink);
      }
    }
  });
}

std::optional<Assignment> QuadraticReduction::findOne() const {
  std::mutex mutex;
  std::optional<SmallTerm> found;
  const auto inspect = [&](SmallTerm term, Bits coefficient) {
    uint64_t any = 0;
    for (const uint64_t word : coefficient) any |= word;
    if (!any) return true;
    const std::lock_guard lock(mutex);
    if (!found) found = term;
    return false;
  };
  for (size_t first = 0; first < layers_.outputCount && !found; first += words_ * 64)
    forEachTerm(static_cast<uint32_t>(first), [&] { return inspect; });
  if (!found) return std::nullopt;
  return pointBelow(*found, circuit_, control_);
}

void QuadraticReduction::findPolynomials(bool wantDiagrams, const PolynomialSink& sink) const {
  for (size_t first = 0; first < layers_.outputCount; first += words_ * 64) {
    const size_t count = std::min(words_ * 64, layers_.outputCount - first);
    std::mutex mutex;
    std::deque<Tally> tallies;
    forEachTerm(static_cast<uint32_t>(first), [&] {
      const std::lock_guard lock(mutex);
      return [&tally = tallies.emplace_back(count, wantDiagrams, control_)](SmallTerm term,
                                                                            Bits coefficient) {
        tally.add(term, coefficient);
        return true;
      };
    });
    TaskQueue outputs(count);
    const size_t threads = wantDiagrams ? std::min(parameters_.threads, count) : 1;
    runTeam(control_, threads, Manager::stackBytesFor(layers_.inputCount), [&](Control& team) {
      std::optional<Manager> manager;
      if (wantDiagrams) manager.emplace(layers_.inputCount, team);
      while (const auto output = outputs.take()) {
        Summary summary{{0}};
        std::vector<SmallTerm> terms;
        for (const Tally& tally : tallies) {
          summary.termCount[0] += tally.counts[*output];
          summary.degree = std::max(summary.degree, tally.degrees[*output]);
          if (!manager) continue;
          terms.insert(terms.end(), tally.terms[*output].begin(), tally.terms[*output].end());
        }
        std::optional<Diagram> diagram;
        if (manager) diagram = diagramOf(std::move(terms), *manager);
        sink(first + *output, std::move(summary), std::move(diagram));
      }
    });
  }
}

}  // namespace unate
