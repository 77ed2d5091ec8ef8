#include "solve/portfolio.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace unate {
namespace {

constexpr Work kFirstRound = 50 * kMillisecondOfWork;
constexpr double kGrowth = 3;

}  // namespace

Portfolio::Portfolio(Problem& asked, const std::string& engine, Session& shared, Ledger& ledger)
    : Workspace(asked, shared),
      ledger_(ledger),
      products_(engine == "zdd" || engine == "classical" || engine == "sat"
                    ? BitBlaster::Products::Schoolbook
                    : BitBlaster::Products::Karatsuba),
      lease_(shared.control, asked.circuit.nodeCount() * Circuit::kBytesPerNode),
      isGoalOpen_(asked.goals.size(), 1),
      openGoalCount_(asked.goals.size()) {
  isForced = engine != "auto";
  for (const EngineEntry& entry : engineTable()) {
    const bool isChosen = entry.isSearch
                              ? session.settings.simulates
                              : engine == entry.name || (engine == "auto" && entry.isDefault);
    if (isChosen && (entry.findsPolynomials || !problem.asksForPolynomials()) &&
        (entry.followsLoops || problem.prefix.empty()))
      seats_.push_back({&entry, nullptr, {}, {}});
  }
  session.progress.counters["cases"]++;
  session.progress.log("case: ", problem.goals.size(), " goals, ", problem.assumptions.size(),
                       " assumptions, ", problem.circuit.gateCount(), " gates");
}

bool Portfolio::takeTurn() {
  while (!counterexample && openGoalCount_ > 0 && !(allowance && allowance->isSpent())) {
    if (next_ == seats_.size()) {
      if (std::ranges::none_of(seats_, [](const Seat& seat) { return seat.engine != nullptr; }))
        break;
      next_ = 0;
      round_++;
    }
    Seat& seat = seats_[next_++];
    if (round_ == 0) {
      seat.engine = seat.entry->make(*this);
      seat.bid = seat.engine->bid();
      seat.status = seat.bid.refusal.empty() ? "it had no turn yet" : seat.bid.refusal;
      if (!seat.bid.refusal.empty()) {
        session.progress.log(seat.entry->name, " does not apply: ", seat.bid.refusal);
        seat.engine.reset();
      }
    }
    if (const Work work = budgetOf(seat); work > 0) {
      run(seat, work);
      return true;
    }
  }
  if (!counterexample && openGoalCount_ > 0) publishReports();
  return false;
}

bool Portfolio::isRoundOver() const {
  return (round_ > 0 || next_ == seats_.size()) &&
         std::all_of(seats_.begin() + ptrdiff_t(next_), seats_.end(),
                     [&](const Seat& seat) { return budgetOf(seat) == 0; });
}

// Some engines lose their work when they are stopped, so one that has no rival is not.
Work Portfolio::budgetOf(const Seat& seat) const {
  if (!seat.engine) return 0;
  if (round_ == 0) return seat.bid.opening;
  if (round_ < seat.bid.firstRound) return 0;
  const auto isRival = [&](const Seat& other) { return other.engine && &other != &seat; };
  const double work = seat.bid.share * kFirstRound * std::pow(kGrowth, round_ - 1);
  return std::ranges::any_of(seats_, isRival) && work < double(kEndlessWork) ? Work(work)
                                                                             : kEndlessWork;
}

void Portfolio::run(Seat& seat, Work work) {
  const char* name = seat.entry->name;
  Budget budget(allowance ? std::min(work, allowance->left()) : work);
  Findings findings;
  const auto conclude = [&] {
    seat.status = seat.engine->status();
    accept(seat, findings);
    if (allowance) allowance->spend(budget.spent());
    session.progress.counters[std::string(name) + "Turns"]++;
    session.progress.counters[std::string(name) + "Work"] += double(budget.spent());
  };
  try {
    session.progress.log("round ", round_, ": ", name, " starts");
    seat.engine->advance(budget, findings);
    conclude();
  } catch (const Stopped& stop) {
    conclude();
    if (stop.reason != StopReason::Memory) {
      publishReports();
      throw;
    }
    // The others may need less.
    hasRunOutOfMemory = findings.isFinished = true;
    seat.status = "it ran out of memory";
  }
  session.progress.log("round ", round_, ": ", name, ": ", seat.status.value_or(""), "; ",
                       openGoalCount_, " goals are open");
  if (findings.isFinished || seat.bid.share == 0) seat.engine.reset();
}

void Portfolio::accept(const Seat& seat, Findings& findings) {
  const char* name = seat.entry->name;
  Solution& solution = ledger_.solution;
  lemmas.clear();
  for (const uint32_t goal : findings.goals) {
    if (!isGoalOpen_[goal]) continue;
    ledger_.credit(problem.goals[goal], name);
    closeGoal(goal);
  }
  for (const uint32_t output : findings.outputs) acceptOutput(output, name);
  for (auto& [output, reduction] : findings.reductions) {
    if (!isOutputOpen_[output]) continue;
    if (reduction.diagram) lease_.grow(reduction.diagram->nodes.size() * sizeof(Diagram::Node));
    reduction.engine = name;
    solution.reductions[output] = std::move(reduction);
    acceptOutput(output, name);
  }
  findings.reductions.clear();
  solution.engines.merge(findings.helpers);
  if (findings.counterexample) counterexample = {name, std::move(*findings.counterexample), {}};
  if (findings.certificate) solution.certificate = std::move(findings.certificate);
  if (findings.modules) solution.modules = std::move(*findings.modules);
  if (!findings.lemmas.empty()) lemmas = std::move(findings.lemmas);
  lemmasEngine = name;
}

void Portfolio::acceptOutput(uint32_t output, const char* engine) {
  const std::vector<uint32_t>& owners = miter().goalOfOutput();
  const uint32_t goal = owners[output];
  if (!isGoalOpen_[goal] || !std::exchange(isOutputOpen_[output], 0)) return;
  ledger_.creditBit(problem.goals[goal],
                    output - (std::ranges::lower_bound(owners, goal) - owners.begin()), engine);
  if (--openOutputCounts_[goal] == 0) closeGoal(goal);
}

void Portfolio::closeGoal(uint32_t goal) {
  isGoalOpen_[goal] = 0;
  openGoalCount_--;
  ledger_.close(problem.goals[goal]);
  // A proved `word = formula` is a lemma for the goals that remain.
  TermGraph& terms = problem.terms;
  const Term& term = terms[problem.goals[goal].condition];
  if (problem.question == Question::Decide && term.op == Op::Equal &&
      terms[term.operands[0]].op == Op::Word && !problem.isAboutInputs(term.operands[0]) &&
      problem.isAboutInputs(term.operands[1]))
    lemmas.push_back({terms.truth(true), term.operands[0], term.operands[1]});
}

void Portfolio::publishReports() {
  std::vector<EngineReport>& reports = ledger_.solution.reports;
  reports.clear();
  for (const Seat& seat : seats_) {
    reports.push_back(
        {seat.entry->name, seat.bid.refusal.empty(), seat.status.value_or("it had no turn yet")});
  }
}

std::vector<uint32_t> Portfolio::openGoals() const {
  std::vector<uint32_t> goals;
  for (uint32_t goal = 0; goal < isGoalOpen_.size(); goal++) {
    if (isGoalOpen_[goal]) goals.push_back(goal);
  }
  return goals;
}

Miter& Portfolio::miter() {
  if (miter_) return *miter_;
  Miter& made = miter_.emplace(problem, openGoals(), products_, session.lanes(), session.control);
  isOutputOpen_.assign(made.goalOfOutput().size(), 1);
  openOutputCounts_.resize(problem.goals.size());
  for (const uint32_t goal : made.goalOfOutput()) openOutputCounts_[goal]++;
  return made;
}

std::vector<uint32_t> Portfolio::openOutputs() {
  const std::vector<uint32_t>& owners = miter().goalOfOutput();
  std::vector<uint32_t> outputs;
  for (uint32_t output = 0; output < owners.size(); output++) {
    if (isOutputOpen_[output] && isGoalOpen_[owners[output]]) outputs.push_back(output);
  }
  return outputs;
}

}  // namespace unate
