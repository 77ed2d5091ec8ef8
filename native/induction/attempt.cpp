#include "induction/attempt.h"

#include <algorithm>

#include "induction/refiner.h"

namespace unate::induction {
namespace {

using End = Attempt::End;

// That the goals hold after some cycles in which the invariant does.
struct GoalStep {
  uint32_t cycles;
  // Whether they are assumed in those cycles too.
  bool assumesGoals;
};

std::vector<GoalStep> goalStepsOf(const Plan& plan, uint32_t latency) {
  std::vector<GoalStep> steps;
  for (uint32_t more = 0; more <= plan.lookBack; more += 1 + more / 3)
    steps.push_back({latency + more, false});
  for (uint32_t more = 1; more <= std::min(plan.lookBack, 8U); more *= 2)
    steps.push_back({latency + more, true});
  return steps;
}

// With no budget it only looks briefly, and Open then means that it saw no failure.
End proveGoals(const Tools& tools, const Invariant& invariant, GoalStep step, Budget* budget) {
  const Product& product = tools.product;
  Frames frames(product, step.cycles + 1, &invariant, tools.session.control);
  std::vector<Claim> earlier, claims;
  while (frames.size() <= step.cycles) {
    if (step.assumesGoals) std::ranges::move(claims, std::back_inserter(earlier));
    claims.clear();
    frames.add(&invariant);
    for (const Condition& goal : product.goals) claims.push_back(frames.claimOf(goal));
  }
  Slicer slicer(product, frames, tools.session, tools.credits);
  slicer.hypotheses = std::move(earlier);
  bool hasFailed = false;
  const auto fail = [&](const Counterexample&) { return !(hasFailed = true); };
  Budget endless;
  std::vector<uint32_t> open =
      slicer.sweep(claims, budget ? Slicer::Effort::Pass : Slicer::Effort::Glance, endless, fail);
  if (budget && !hasFailed) open = slicer.decide(claims, open, *budget, fail);
  return hasFailed ? End::Failed : open.empty() ? End::Proved : End::Open;
}

}  // namespace

void attempt(const Plan& plan, const Tools& tools, Budget& budget, Attempt& result) {
  const Product& product = tools.product;
  Progress& progress = tools.session.progress;
  Control& control = tools.session.control;
  const StageScope stage(progress, "induction");
  const uint32_t firstCycle = product.steadyFrom + plan.settling;
  result.end = End::Failed;
  std::optional<Invariant> guessed =
      guessInvariant(product, plan.ambition, firstCycle, tools.runner);
  if (!guessed) return;
  Invariant& invariant = *guessed;
  const std::vector<GoalStep> steps = goalStepsOf(plan, product.latency);
  size_t step = 0;
  Budget quick(budget.left() / 4);
  for (bool isInductive = false; !isInductive;) {
    result.unpaired = unpairedIn(invariant.classes, product);
    result.open.clear();
    progress.counters["refinements"]++;
    if (invariant.controller.states.size() > kMaxStates) return;
    if (quick.isSpent() || budget.isSpent()) {
      result.end = invariant.controller.latches.empty() ? End::Open : End::Failed;
      return;
    }
    Refiner induction = Refiner::step(product, invariant, plan.depth, control);
    induction.refineQuickly(quick);
    if (induction.hasWeakened) continue;
    // A weaker invariant would not give the goals either.
    while (step < steps.size() && proveGoals(tools, invariant, steps[step], nullptr) == End::Failed)
      step++;
    progress.log("induction: ", plan.name, ": ", result.unpaired.size(),
                 " flip-flops have no partner",
                 step < steps.size() ? "" : ", and the goals do not follow");
    if (step == steps.size()) return;

    Refiner base = Refiner::base(product, invariant, firstCycle, plan.depth, control);
    Refiner::Progress outcome = base.prove(tools.session, tools.credits, budget, result.open);
    if (outcome == Refiner::Progress::Proved)
      outcome = induction.prove(tools.session, tools.credits, budget, result.open);
    if (outcome == Refiner::Progress::Open) {
      result.end = End::Open;
      return;
    }
    isInductive = outcome == Refiner::Progress::Proved;
  }

  for (; step < steps.size() && result.end == End::Failed; step++)
    result.end = proveGoals(tools, invariant, steps[step], &budget);
  if (result.end != End::Proved) return;
  // The step covers the cycles that have enough before them in which all that it assumed holds.
  const GoalStep used = steps[step - 1];
  uint32_t assumedFrom = firstCycle;
  for (const Condition& goal : product.goals)
    assumedFrom = std::max(assumedFrom, used.assumesGoals ? goal.firstCycle : 0);
  bool isProved = false;
  result.trace =
      tools.refuter.check(0, assumedFrom + used.cycles, &invariant, firstCycle, budget, isProved);
  result.end = result.trace ? End::Refuted : isProved ? End::Proved : End::Open;
}

}  // namespace unate::induction
