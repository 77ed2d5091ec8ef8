// The way from a problem to its solution: the passes map it to simpler cases, and the portfolio
// takes each. No other code chooses what runs.
#pragma once

#include "engines/engine.h"

namespace unate {

// The problem must be valid. Goals stay open if there is a counterexample, or if every engine gives
// up on them. The solution is valid also when this throws.
void solve(Problem problem, const Settings& settings, Solution& solution, Progress& progress,
           Control& control);

// For work beside the engines that has side questions of its own.
class SolverSession : public Session {
 public:
  using Session::Session;
  Solution decide(Problem problem, const std::string& engine) override;
  Solution attempt(Problem problem, const std::string& engine, Budget& budget) override;
  // Like `decide`, with the user's engine, but it leaves goals open once the budget is spent.
  Solution decideWithin(Problem problem, Budget& budget);
};

}  // namespace unate
