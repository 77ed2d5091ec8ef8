#include "induction/all_cycles.h"

#include <algorithm>

#include "induction/attempt.h"
#include "induction/pairing.h"

namespace unate::induction {
namespace {

using Members = Ambition::Members;
using States = Ambition::States;

constexpr Plan kPipeline = {"unrolling", {Members::None}};
constexpr Plan kPairing = {"register pairing", {Members::Latches}};
constexpr Plan kOthers[] = {
    {"reachable controller states", {Members::Latches, States::Unpaired}},
    {"net pairing", {Members::Nets}, 1, 0, 2},
    {"reachable states", {Members::Latches, States::All}},
    {"k-induction", {Members::Nets}, 2, 2, 8},
    {"k-induction", {Members::Nets}, 4, 8, 32},
};

class Decider {
 public:
  Decider(const Product& product, SolverSession& session, Verdict& verdict)
      : product_(product),
        verdict_(verdict),
        runner_(product, session.control),
        refuter_(product, runner_, session, verdict.credits),
        tools_{product, runner_, refuter_, session, verdict.credits} {}

  // It ends by itself once no plan is left, and a few rounds of search have found nothing.
  void run() {
    constexpr unsigned kSearchRounds = 3, kShallowCycles = 4;
    constexpr Work kGrowth = 5;
    std::vector<Plan> plans = {kPairing};
    if (!product_.hasTwoSides()) plans.insert(plans.begin(), kPipeline);
    const size_t likely = plans.size();
    plans.insert(plans.end(), std::begin(kOthers), std::end(kOthers));
    size_t next = 0;
    Work scale = 1;
    for (unsigned round = 0; round < kSearchRounds || next < plans.size(); round++) {
      Budget forRuns(scale * 30 * kMillisecondOfWork), forSearch(scale * 300 * kMillisecondOfWork);
      if (isRefutedBy(refuter_.simulate(forRuns))) return;
      Attempt::End end = Attempt::End::Failed;
      const auto follow = [&](size_t count) {
        while (next < count && end == Attempt::End::Failed) {
          end = tryPlan(plans[next], scale);
          next += end == Attempt::End::Failed;
        }
        return verdict_.isProved || verdict_.trace;
      };
      const uint32_t shallow = product_.firstGoalCycle() + kShallowCycles;
      if (follow(likely) || isRefutedBy(refuter_.search(forSearch, shallow)) ||
          follow(plans.size()) || isRefutedBy(refuter_.search(forSearch)))
        return;
      verdict_.provedBefore = refuter_.provedBefore;
      scale = std::min(scale * kGrowth, Work{1} << 20);
    }
  }

 private:
  Attempt::End tryPlan(const Plan& plan, Work scale) {
    Budget budget(scale *
                  (10'000 * kMillisecondOfWork + Work{200'000} * product_.circuit.nodeCount()));
    Attempt result;
    const auto report = [&] {
      if (plan.name == kPairing.name) verdict_.unpaired = result.unpaired;
      verdict_.open = result.open;
    };
    try {
      attempt(plan, tools_, budget, result);
    } catch (const Stopped&) {
      report();
      throw;
    }
    report();
    isRefutedBy(std::move(result.trace));
    verdict_.isProved = result.end == Attempt::End::Proved;
    // With work to spare, more of it would not help: every engine has given up.
    if (result.end == Attempt::End::Open && budget.spent() < budget.left() / 8)
      return Attempt::End::Failed;
    return result.end;
  }

  // A short trace is the easiest to read, unless it blames a start that a partner might have
  // shared.
  bool isRefutedBy(std::optional<Trace> trace) {
    if (!trace) return false;
    const auto adopt = [&](Trace found) {
      verdict_.restsOnLooseStart = product_.hasTwoSides() && refuter_.restsOnLooseStart(found);
      verdict_.trace = std::move(found);
    };
    adopt(std::move(*trace));
    if (verdict_.restsOnLooseStart) {
      if (std::optional<Trace> other = refuter_.simulateFromAnyStart()) adopt(std::move(*other));
      return true;
    }
    Budget budget(200 * kMillisecondOfWork);
    std::optional<Trace> shorter =
        refuter_.search(budget, static_cast<uint32_t>(verdict_.trace->pins.size()) - 1);
    if (shorter && !(product_.hasTwoSides() && refuter_.restsOnLooseStart(*shorter)))
      adopt(std::move(*shorter));
    return true;
  }

  const Product& product_;
  Verdict& verdict_;
  Runner runner_;
  Refuter refuter_;
  Tools tools_;
};

}  // namespace

void decideAllCycles(const Problem& problem, Schedule schedule, SolverSession& session,
                     Verdict& verdict) {
  const StageScope stage(session.progress, "pairing");
  Product product(problem, std::move(schedule), session.control);
  if (product.hasTwoSides()) verdict.isOverwritten = pairLatches(product, session.control);
  verdict.starts = product.starts;
  verdict.isLoose = product.isLoose;
  Decider(product, session, verdict).run();
}

}  // namespace unate::induction
