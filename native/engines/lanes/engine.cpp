#include "engines/lanes/engine.h"

#include <algorithm>
#include <cmath>
#include <mutex>
#include <utility>

#include "circuit/plain_bounds.h"
#include "circuit/xor_recovery.h"
#include "lanes/chain_program.h"
#include "lanes/plan.h"
#include "lanes/quadratic.h"

namespace unate {
namespace {

constexpr double kWorkPerCost = Batch::kWorkPerCost;

// Runs a program for some outputs of the miter, and records what that shows.
class BatchRunner : public Engine {
 public:
  using Engine::Engine;

 protected:
  void settle(const std::vector<uint32_t>& outputs, const Program& program, const Points& points,
              Findings& findings) {
    const LanesParameters lanes = workspace.session.lanes();
    progress.counters["lanesPoints"] += double(points.count());
    if (!problem.asksForPolynomials()) {
      findings.counterexample = findOneAmong(program, points, lanes, control);
      if (!findings.counterexample)
        findings.outputs.insert(findings.outputs.end(), outputs.begin(), outputs.end());
      return;
    }
    interpolate(program, points, problem.question == Question::Polynomials,
                sinkFor(outputs, findings), lanes, control);
  }

  PolynomialSink sinkFor(const std::vector<uint32_t>& outputs, Findings& findings) {
    return [&](size_t at, Summary summary, std::optional<Diagram> diagram) {
      const std::lock_guard lock(mutex_);
      if (diagram) diagramLease_.grow(diagram->nodes.size() * sizeof(Diagram::Node));
      findings.reductions.emplace_back(outputs[at],
                                       Reduction{{}, std::move(summary), std::move(diagram)});
    };
  }

  // For polynomials, as many outputs at a time as have room for their tables.
  void run(const Batch& batch, const Circuit& circuit, const Circuit& cone, Findings& findings) {
    const MemoryLease lease(control, cone.nodeCount() * Circuit::kBytesPerNode);
    const std::unique_ptr<Points> points = batch.makePoints(workspace.miter().groups(), control);
    const size_t count = batch.outputs.size();
    const size_t room =
        std::min(control.memoryLeft() / 2, size_t{1} << 31) / (points->count() / 8 + 8);
    if (!problem.asksForPolynomials() || room >= count)
      return settle(batch.outputs, compile(cone, points->inputs(), control), *points, findings);
    if (room == 0) throw Stopped(StopReason::Memory);
    for (size_t first = 0; first < count; first += room) {
      const std::vector<uint32_t> slice(
          batch.outputs.begin() + ptrdiff_t(first),
          batch.outputs.begin() + ptrdiff_t(std::min(first + room, count)));
      settle(slice, compile(coneOf(circuit, slice, control), points->inputs(), control), *points,
             findings);
    }
  }

  // Until the portfolio takes the diagrams over, at the end of the turn.
  MemoryLease diagramLease_{control};

 private:
  std::mutex mutex_;
};

class ExhaustiveEngine : public BatchRunner {
 public:
  using BatchRunner::BatchRunner;

  Bid bid() override {
    const std::vector<uint8_t> isRead = markCone(problem.circuit, problem.wires());
    for (uint32_t input = 0; input < problem.circuit.inputCount; input++) {
      if (isRead[input + 1]) batch_.domain.support.push_back(input);
    }
    batch_.exhaustive = true;
    batch_.pointCount = std::exp2(double(std::min<size_t>(batch_.domain.support.size(), 40)));
    if (batch_.cost(static_cast<uint32_t>(std::ranges::count(isRead, 1))) > kCheap)
      return Bid::refuse(status());
    return {.opening = kEndlessWork};
  }

  void advance(Budget& budget, Findings& findings) override {
    const Circuit& circuit = workspace.miter().structural();
    const StageScope stage(progress, "lanes");
    batch_.outputs = workspace.openOutputs();
    const Circuit cone = coneOf(circuit, batch_.outputs, control);
    // The formulas have added gates.
    const double cost = batch_.cost(cone.gateCount());
    if (cost > 3 * kCheap) return;
    budget.spend(Work(cost * kWorkPerCost));
    run(batch_, circuit, cone, findings);
    hasRun_ = true;
  }

  std::string status() const override {
    const std::string bits = std::to_string(batch_.domain.support.size()) + " input bits";
    return hasRun_ ? "it tried all values of " + bits
                   : bits + " are too many to try all values at once";
  }

 private:
  static constexpr double kCheap = 5e6;

  Batch batch_;
  bool hasRun_ = false;
};

class LanesEngine : public BatchRunner {
 public:
  using BatchRunner::BatchRunner;

  // Many points can hide a tiny ZDD or an easy SAT problem, so a costly batch waits until it costs
  // no more than a few of their turns.
  Bid bid() override { return {.opening = 165 * kMillisecondOfWork, .share = 2}; }

  void advance(Budget& budget, Findings& findings) override {
    diagramLease_.resize(0);
    if (!problem.prefix.empty())
      followLoop(findings);
    else if (!std::exchange(isPlanned_, true))
      plan(budget, findings);
    else
      runCostly(budget, findings);
    findings.isFinished = costly_.empty();
  }

  std::string status() const override {
    if (!costly_.empty()) {
      return "its cheapest open outputs need 2^" +
             std::to_string(int(std::ceil(std::log2(costly_.back().batch.pointCount)))) + " inputs";
    }
    if (outOfReach_ == 0) return "it evaluated every output bit that was open";
    return std::to_string(outOfReach_) +
           " output bits have too high a degree bound and too many inputs";
  }

 private:
  struct CostlyBatch {
    Batch batch;
    double cost;
  };

  // Runs at once each batch that is quadratic or fits the budget by itself.
  void plan(Budget& budget, Findings& findings) {
    constexpr double kMaxCost = 1e13;
    const Circuit& circuit = workspace.miter().lowered();
    const StageScope stage(progress, "lanes");
    std::vector<uint32_t> open = workspace.openOutputs();
    const Work limit = budget.left();
    outOfReach_ = open.size();
    reduceQuadratic(circuit, open, budget, findings);
    outOfReach_ = open.size();
    if (open.empty() || findings.counterexample) return;
    for (Batch& batch : planBatches(circuit, workspace.miter().groups(), control)) {
      if (findings.counterexample) return;
      if (!keepOpen(batch, open)) continue;
      const Circuit cone = coneOf(circuit, batch.outputs, control);
      const double cost = batch.cost(cone.gateCount());
      if (batch.domain.bound.total() > 2 && cost > kMaxCost) continue;
      outOfReach_ -= batch.outputs.size();
      if (batch.domain.bound.total() > 2 && cost * kWorkPerCost > double(limit)) {
        costly_.push_back({std::move(batch), cost});
        continue;
      }
      budget.spend(Work(cost * kWorkPerCost));
      run(batch, circuit, cone, findings);
    }
    std::ranges::sort(costly_, std::greater(), &CostlyBatch::cost);
  }

  // Takes the quadratic outputs out of `open`, unless they are better evaluated.
  void reduceQuadratic(const Circuit& circuit, std::vector<uint32_t>& open, Budget& budget,
                       Findings& findings) {
    std::vector<uint32_t> quadratic, others;
    std::vector<uint8_t> bounds;
    extendPlainBounds(circuit, bounds);
    for (const uint32_t output : open)
      (bounds[nodeOf(circuit.outputs[output])] <= 2 ? quadratic : others).push_back(output);
    if (quadratic.empty()) return;
    try {
      const Circuit cone = coneOf(circuit, quadratic, control);
      const MemoryLease lease(control, cone.nodeCount() * Circuit::kBytesPerNode);
      const QuadraticReduction reduction(cone, workspace.session.lanes(), control);
      if (!reduction.pays()) return;
      budget.spend(reduction.work());
      progress.counters["lanesQuadraticOutputs"] += double(quadratic.size());
      if (problem.asksForPolynomials()) {
        reduction.findPolynomials(problem.question == Question::Polynomials,
                                  sinkFor(quadratic, findings));
      } else if (!(findings.counterexample = reduction.findOne())) {
        findings.outputs = std::move(quadratic);
      }
      open = std::move(others);
    } catch (const Stopped& stop) {
      // Evaluation needs less.
      if (stop.reason != StopReason::Memory) throw;
    }
  }

  // The cheapest first.
  void runCostly(Budget& budget, Findings& findings) {
    const Circuit& circuit = workspace.miter().lowered();
    const StageScope stage(progress, "lanes");
    const std::vector<uint32_t> open = workspace.openOutputs();
    for (; !costly_.empty() && !findings.counterexample; costly_.pop_back()) {
      auto& [batch, cost] = costly_.back();
      if (!keepOpen(batch, open)) continue;
      if (cost * kWorkPerCost > double(budget.left())) return;
      budget.spend(Work(cost * kWorkPerCost));
      run(batch, circuit, coneOf(circuit, batch.outputs, control), findings);
    }
  }

  static bool keepOpen(Batch& batch, const std::vector<uint32_t>& open) {
    std::erase_if(batch.outputs,
                  [&](uint32_t output) { return !std::ranges::binary_search(open, output); });
    return !batch.outputs.empty();
  }

  // The degree bound is carried through the cycles, and one copy of the logic runs again and again.
  void followLoop(Findings& findings) {
    // Beyond quadratic, a ZDD or SAT on the unrolled circuit may be far quicker.
    constexpr double kMaxPointsOfHighDegree = 1 << 22;
    Miter& miter = workspace.miter();
    const Grouping& groups = miter.groups();
    const StageScope stage(progress, "lanes");
    MemoryLease lease(control);
    Chain chain;
    for (const auto& [circuit, repeats] : problem.prefix) {
      lease.grow(circuit.nodeCount() * Circuit::kBytesPerNode);
      chain.push_back({recoverXors(circuit, control), repeats});
    }
    chain.push_back({miter.structural()});
    const std::vector<uint32_t> outputs = allOutputs(miter.circuit());
    outOfReach_ = outputs.size();
    Domain domain{{}, boundChain(chain, groups, control)};
    if (domain.bound.total() == DegreeBound::kUnbounded) return;
    for (uint32_t operand = 0; operand < groups.size(); operand++) {
      if (domain.bound.limits[groups[operand]] > 0) domain.support.push_back(operand);
    }
    const Batch batch = batchFor(std::move(domain), groups);
    if (batch.domain.bound.total() > 2 && batch.pointCount > kMaxPointsOfHighDegree) return;
    if (batch.domain.bound.total() == 2 && isBetterUnrolled(chain, batch)) return;
    outOfReach_ = 0;
    const std::unique_ptr<Points> points = batch.makePoints(groups, control);
    settle(outputs, compileChain(chain, problem.operandCount, points->inputs(), control), *points,
           findings);
  }

  // Unrolling a gate costs as much as evaluating it on some hundred blocks, and then its outputs
  // can be reduced at once.
  bool isBetterUnrolled(const Chain& chain, const Batch& batch) const {
    constexpr uint64_t kMinBlocks = 600;
    constexpr size_t kBytesPerNode = 120;
    size_t nodes = 0;
    for (const auto& [circuit, repeats] : chain) nodes += size_t{circuit.nodeCount()} * repeats;
    return batch.blockCount() > kMinBlocks && nodes < control.memoryLeft() / kBytesPerNode;
  }

  bool isPlanned_ = false;
  std::vector<CostlyBatch> costly_;
  size_t outOfReach_ = 0;
};

}  // namespace

std::unique_ptr<Engine> makeLanesEngine(Workspace& workspace) {
  return std::make_unique<LanesEngine>(workspace);
}

std::unique_ptr<Engine> makeExhaustiveEngine(Workspace& workspace) {
  return std::make_unique<ExhaustiveEngine>(workspace);
}

}  // namespace unate
