#include "engines/trees/comparison.h"

#include <algorithm>
#include <numeric>
#include <stdexcept>

#include "circuit/xor_recovery.h"
#include "problem/miter.h"

namespace unate::trees {

Comparison::Comparison(Problem problem, Search search, Progress& progress, Control& control)
    : problem_(std::move(problem)),
      search_(search),
      progress_(progress),
      control_(control),
      lease_(control, 3 * problem_.circuit.nodeCount() * Circuit::kBytesPerNode),
      takesTerms_(firstProductTerm(problem_).has_value()) {}

// A product that the design adds to others inside one tree has no nets of its own.
bool Comparison::beginNextSum(Budget& budget) {
  constexpr Work kWorkPerNode = 300;
  const std::optional<uint32_t> first =
      takesTerms_ ? firstBareProduct(problem_) : firstProductCell(problem_);
  if (!first) return false;
  const std::vector<SumOfProducts> sums =
      takesTerms_ ? sumsAroundTerm(problem_, *first, control_) : sumsAroundCell(problem_, *first);
  product_ = sums[0];
  nets_.emplace(problem_.circuit, problem_.operands, nodesBeside(problem_, sums), control_);
  budget.spend(kWorkPerNode * problem_.circuit.nodeCount());
  for (const SumOfProducts& sum : sums) {
    rebuilder_.emplace(sum, search_, *nets_, control_);
    if (&sum != &sums.back() && rebuilder_->isComputedApartFrom(sums.back())) break;
  }
  return true;
}

void Comparison::beginSweeping() {
  std::vector<uint32_t> all(problem_.goals.size());
  std::iota(all.begin(), all.end(), 0);
  Circuit miter = recoverXors(
      blastGoals(problem_, all, BitBlaster::Products::Schoolbook, goals_, control_), control_);
  isOpen_.assign(goals_.size(), 1);
  std::vector<uint32_t> labels = allOutputs(miter);
  sweeper_.emplace(std::move(miter), std::move(labels), control_);
}

void Comparison::advance(Budget& budget) {
  while (!isRebuilt_) {
    const StageScope stage(progress_, "adders");
    if (budget.isSpent()) return;
    isRebuilt_ = !rebuilder_ && !beginNextSum(budget);
    if (isRebuilt_ && seen_ > 0) beginSweeping();
    if (isRebuilt_) break;
    if (!rebuilder_->advance(budget)) return;
    progress_.log("trees: a sum of ", rebuilder_->sum().size(),
                  " partial products: ", rebuilder_->seen, " adders show in the design, and ",
                  rebuilder_->unseen, " do not");
    seen_ += rebuilder_->seen;
    unseen_ += rebuilder_->unseen;
    try {
      if (rebuilder_->reference)
        substitute(problem_, rebuilder_->sum(), *rebuilder_->reference, control_);
      else
        leaveAsGates(problem_, product_, control_);
    } catch (const std::invalid_argument&) {
      // A word has looser bounds than the product, which may be too wide as the amount of a shift.
      isRebuilt_ = true;
    }
    rebuilder_.reset();
    nets_.reset();
  }
  if (!sweeper_) return;
  const StageScope stage(progress_, "sat");
  for (const uint32_t output : sweeper_->advance(budget, progress_)) isOpen_[output] = 0;
  witness = sweeper_->witness;
}

bool Comparison::isProved(uint32_t label) const {
  for (size_t output = 0; output < goals_.size(); output++) {
    if (isOpen_[output] && problem_.goals[goals_[output]].label == label) return false;
  }
  return sweeper_.has_value();
}

bool Comparison::isFinished() const {
  return isRebuilt_ && (witness || std::ranges::count(isOpen_, 1) == 0);
}

std::string Comparison::status() const {
  if (!isRebuilt_) return "it was looking for the adder trees";
  if (!sweeper_) return "it found no adder tree among the nets";
  return "it found " + std::to_string(seen_) + " adders of the tree, and guessed " +
         std::to_string(unseen_) + "; " + std::to_string(std::ranges::count(isOpen_, 1)) +
         " output bits are open";
}

}  // namespace unate::trees
