#include "engines/rows/induction.h"

#include <algorithm>
#include <map>
#include <memory>
#include <mutex>
#include <unordered_map>
#include <utility>

#include "dd/bdd.h"
#include "engines/rows/discharge.h"
#include "util/threads.h"

namespace unate {
namespace {

constexpr size_t kMaxCounterexamples = 256;
constexpr size_t kRowsPerThread = 4;
constexpr uint32_t kEarlyRows = 8;
constexpr size_t kMaxKnown = 16;

enum class Verdict : uint8_t { Holds, Fails, Again };

struct Attempt {
  RowCut cut;
  // Nothing if it was too large.
  std::optional<std::vector<Discrepancy>> discrepancies;
};

class Inductor {
 public:
  Inductor(const Recurrence& recurrence, size_t threads, const std::function<bool()>& givesUp,
           Control& control)
      : recurrence_(recurrence),
        givesUp_(givesUp),
        threads_(threads),
        control_(control),
        cutPoints_(recurrence, control) {}

  // Rows are tried ahead, on guesses that are not proved yet. If one of those is dropped, the row
  // is tried again.
  Induction run(Progress& progress) {
    const auto end = static_cast<uint32_t>(recurrence_.rows.size());
    for (uint32_t row = 1, ahead = 1; row < end;) {
      std::vector<Attempt> attempts = attempt(row, std::min(end - row, ahead));
      size_t accepted = 0;
      for (; accepted < attempts.size() && isCurrent(attempts[accepted]); accepted++) {
        const Verdict verdict = judge(attempts[accepted], row);
        result_.failedRow = row;
        if (verdict == Verdict::Fails) return std::move(result_);
        if (verdict == Verdict::Again) break;
        depth_ = 1;
        progress.done = row++;
      }
      ahead = static_cast<uint32_t>(
          threads_ == 1 ? 1 : std::min(accepted + 1, kRowsPerThread * threads_));
    }
    result_.isProved = true;
    return std::move(result_);
  }

 private:
  std::vector<Attempt> attempt(uint32_t first, uint32_t count) {
    std::vector<Attempt> attempts(count);
    const size_t threads = std::min<size_t>(threads_, count);
    while (cutters_.size() < threads)
      cutters_.push_back(std::make_unique<RowCutter>(recurrence_, cutPoints_, control_));
    TaskQueue tasks(count);
    std::atomic<size_t> members = 0;
    runTeam(control_, threads, Bdd::kStackBytes, [&](Control& team) {
      RowCutter& cutter = *cutters_[members++];
      while (const auto task = tasks.take()) {
        try {
          attempts[*task].cut = cutter.cut(first + *task, *task == 0 ? depth_ : 1);
          attempts[*task].discrepancies = decide(attempts[*task].cut.obligation, team);
        } catch (const Bdd::TooLarge&) {
          attempts[*task].discrepancies.reset();
        }
      }
    });
    return attempts;
  }

  std::vector<Discrepancy> decide(const Obligation& obligation, Control& team) {
    {
      const std::lock_guard lock(mutex_);
      if (const auto known = known_.find(obligation); known != known_.end()) return known->second;
    }
    std::vector<Discrepancy> discrepancies = discharge(obligation, isBrief_, team);
    const std::lock_guard lock(mutex_);
    if (known_.size() == kMaxKnown) known_.clear();
    known_.emplace(obligation, discrepancies);
    return discrepancies;
  }

  bool isCurrent(const Attempt& attempt) const {
    return std::ranges::all_of(attempt.cut.reliesOn,
                               [&](uint32_t node) { return cutPoints_.of(node).row != 0; });
  }

  Verdict judge(const Attempt& attempt, uint32_t row) {
    if (!attempt.discrepancies)
      return std::exchange(isBrief_, false) && !givesUp_() ? Verdict::Again : Verdict::Fails;
    // The invariant allows states that cannot occur, and synthesis may have relied on that.
    const auto isFatal = [&](const Discrepancy& found) {
      return attempt.cut.guesses[found.comparison] == 0;
    };
    if (attempt.cut.base > 0 && depth_ == 1 &&
        std::ranges::any_of(*attempt.discrepancies, isFatal)) {
      depth_ = row <= kEarlyRows ? row : row - attempt.cut.base + 2;
      return Verdict::Again;
    }
    bool holds = true;
    bool hasNewGuess = false;
    for (const auto& [comparison, values] : *attempt.discrepancies) {
      const uint32_t guess = attempt.cut.guesses[comparison];
      // A node that only looked constant is seldom a bug, so those leave room for the others.
      if (result_.counterexamples.size() <
          kMaxCounterexamples / (guess && cutPoints_.of(guess).signal <= kTrue ? 2 : 1))
        addLead(attempt.cut, values);
      if (guess && cutPoints_.guessAgain(guess)) hasNewGuess = true;
      holds = holds && guess != 0;
    }
    return hasNewGuess ? Verdict::Again : holds ? Verdict::Holds : Verdict::Fails;
  }

  void addLead(const RowCut& cut, const Assignment& values) {
    InductionCounterexample counterexample{
        cut.base, {}, Assignment(recurrence_.circuit.inputCount)};
    std::unordered_map<uint32_t, uint8_t> byNode;
    for (size_t variable = 0; variable < values.size(); variable++) {
      const uint32_t node = cut.variables[variable];
      byNode[node] = values[variable];
      if (!recurrence_.circuit.isGate(node)) counterexample.inputs[node - 1] = values[variable];
    }
    for (const Literal bit : recurrence_.rows[cut.base].state)
      counterexample.state.push_back(byNode[nodeOf(bit)] ^ (bit & 1));
    result_.counterexamples.push_back(std::move(counterexample));
  }

  const Recurrence& recurrence_;
  const std::function<bool()>& givesUp_;
  // Until a row outgrows small diagrams.
  bool isBrief_ = true;
  size_t threads_;
  Control& control_;
  CutPoints cutPoints_;
  std::vector<std::unique_ptr<RowCutter>> cutters_;
  std::mutex mutex_;
  std::map<Obligation, std::vector<Discrepancy>> known_;
  // How far back the next row starts, at least.
  uint32_t depth_ = 1;
  Induction result_;
};

}  // namespace

Induction induct(const Recurrence& recurrence, size_t threads, const std::function<bool()>& givesUp,
                 Progress& progress, Control& control) {
  const StageScope stage(progress, "rows", recurrence.rows.size());
  return Inductor(recurrence, threads, givesUp, control).run(progress);
}

}  // namespace unate
