#include "engines/zdd/engine.h"

#include <algorithm>
#include <mutex>
#include <utility>

#include "circuit/plain_bounds.h"
#include "dd/reducer.h"
#include "util/threads.h"

namespace unate {
namespace {

constexpr Work kWorkPerStep = 60;

class ZddEngine : public Engine {
 public:
  ZddEngine(Workspace& given, Division division)
      : Engine(given), division_(division), lease_(control) {}

  // A reduction that is stopped starts its output again, so beside SAT it gets little.
  Bid bid() override { return {.share = 0.3}; }

  void advance(Budget& budget, Findings& findings) override {
    const std::vector<uint32_t> outputs = workspace.openOutputs();
    const Circuit cone = coneOf(workspace.miter().lowered(), outputs, control);
    const StageScope stage(progress, "zdd", outputs.size());
    const MemoryLease lease(control, cone.nodeCount() * Circuit::kBytesPerNode);
    const TermOrder order(cone, control);
    const size_t threads = std::min(workspace.session.settings.threads, outputs.size());
    open_ = outputs.size();
    lease_.resize(0);
    if (budget.isEndless() && reduceTogether(order, outputs, threads, findings)) return;
    // Under a budget each thread has its own outputs, so that a busy machine settles the same.
    const size_t stride = budget.isEndless() ? outputs.size() : threads;
    TaskQueue firsts(stride);
    std::atomic<uint64_t> steps = 0;
    runTeam(control, threads, Manager::stackBytesFor(order.variableCount()), [&](Control& team) {
      std::optional<Reducer> reducer;
      while (const auto first = firsts.take()) {
        if (!reducer || !budget.isEndless()) reducer.emplace(order, division_, team);
        Manager& manager = reducer->manager();
        const uint64_t before = manager.work();
        if (!budget.isEndless()) manager.limitWork(budget.left() / kWorkPerStep);
        try {
          for (size_t at = *first; at < outputs.size(); at += stride, progress.done++) {
            team.check();
            accept(outputs[at], reducer->reduce(cone.outputs[at]), cone.inputCount, findings, team);
          }
        } catch (const WorkLimitReached&) {
          // The output stays open.
        }
        steps += manager.work() - before;
      }
    });
    budget.spend(steps * kWorkPerStep / threads);
  }

  std::string status() const override {
    return open_ == 0
               ? "it reduced every output bit"
               : "the polynomials of " + std::to_string(open_) + " output bits grew too large";
  }

 private:
  // One output that grows too large would hold up all, so only quadratic ones go together, and
  // only if a sample shows that they would repeat much work alone.
  bool reduceTogether(const TermOrder& order, const std::vector<uint32_t>& outputs, size_t threads,
                      Findings& findings) {
    constexpr size_t kMinOutputs = 16;
    constexpr uint64_t kStepsPerGate = 12;
    const Circuit& cone = order.circuit();
    if (division_ != Division::AllMonomials || outputs.size() < kMinOutputs ||
        !isPlainlyQuadratic(cone))
      return false;
    const uint64_t fairShare = kStepsPerGate * threads * cone.nodeCount() / outputs.size();
    bool pays = false;
    runTeam(control, 1, Manager::stackBytesFor(order.variableCount()), [&](Control& team) {
      try {
        Reducer sampler(order, division_, team);
        sampler.manager().limitWork(fairShare);
        sampler.reduce(cone.outputs[outputs.size() / 2]);
        return;
      } catch (const WorkLimitReached&) {
        pays = true;
      }
      Reducer(order, division_, team).reduceTogether([&](size_t at, Remainder remainder) {
        team.check();
        accept(outputs[at], std::move(remainder), cone.inputCount, findings, team);
        progress.done++;
      });
    });
    progress.counters["zddOutputsTogether"] += pays ? double(outputs.size()) : 0;
    return pays;
  }

  void accept(uint32_t output, Remainder remainder, uint32_t inputCount, Findings& findings,
              Control& team) {
    Reduction reduction;
    if (problem.asksForPolynomials())
      reduction = {{}, summarise(remainder.polynomial, team), {}, remainder.steps};
    const std::lock_guard lock(mutex_);
    open_--;
    if (problem.question == Question::Polynomials) {
      lease_.grow(remainder.polynomial.nodes.size() * sizeof(Diagram::Node));
      reduction.diagram = std::exchange(remainder.polynomial, {});
    }
    if (problem.asksForPolynomials()) {
      findings.reductions.emplace_back(output, std::move(reduction));
    } else if (remainder.polynomial.root == 0) {
      findings.outputs.push_back(output);
    } else {
      Assignment& inputs = findings.counterexample.emplace(inputCount);
      for (const uint32_t input : minimalTerm(remainder.polynomial)) inputs[input] = 1;
      team.cancel();
    }
  }

  Division division_;
  MemoryLease lease_;
  std::mutex mutex_;
  size_t open_ = 0;
};

}  // namespace

std::unique_ptr<Engine> makeZddEngine(Workspace& workspace) {
  return std::make_unique<ZddEngine>(workspace, Division::AllMonomials);
}

std::unique_ptr<Engine> makeClassicalEngine(Workspace& workspace) {
  return std::make_unique<ZddEngine>(workspace, Division::OneMonomial);
}

}  // namespace unate
