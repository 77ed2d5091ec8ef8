#include "induction/slices.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "passes/live_cells.h"

namespace unate::induction {
namespace {

// Sweeping is wasted on it.
bool hasWideProduct(const Problem& problem) {
  constexpr size_t kWide = 16;
  return std::ranges::any_of(problem.cuts.cells, [](const WordCell& cell) {
    return cell.op >= CellOp::Multiply && cell.op <= CellOp::Remainder &&
           cell.output.size() >= kWide;
  });
}

}  // namespace

Slicer::Slicer(const Product& product, const Frames& frames, SolverSession& session,
               Credits& credits)
    : product_(product),
      frames_(frames),
      session_(session),
      credits_(credits),
      lease_(session.control, frames.circuit().nodeCount() * size_t{16}),
      isMade_(frames.circuit().nodeCount()),
      isTaken_(frames.circuit().nodeCount()),
      isCutTaken_(frames.cuts.cells.size() + frames.cuts.instances.size()),
      images_(frames.circuit().nodeCount()) {
  uint32_t cut = 0;
  const auto addMaker = [&](Literal wire) {
    makers_.emplace(nodeOf(wire), cut);
    isMade_[nodeOf(wire)] = 1;
  };
  for (const WordCell& cell : frames.cuts.cells) {
    for (const uint32_t place : ownPlaces(frames.circuit(), cell)) addMaker(cell.output[place]);
    cut++;
  }
  for (const Instance& instance : frames.cuts.instances) {
    for (const Bus& word : instance.outputs) std::ranges::for_each(word, addMaker);
    cut++;
  }
}

// Adds their cone, with all wires of the cells in it. Returns how often it met the slice's gates.
size_t Slicer::gather(const Bus& wires, Slice& slice) {
  constexpr uint8_t kEarlier = 1, kNow = 2;
  const Circuit& circuit = frames_.circuit();
  const WordCuts& cuts = frames_.cuts;
  const size_t first = slice.nodes.size();
  size_t meetings = 0;
  Bus pending = wires;
  const auto need = [&](const Bus& word) {
    pending.insert(pending.end(), word.begin(), word.end());
  };
  while (!pending.empty()) {
    const Literal wire = pending.back();
    const uint32_t node = nodeOf(wire);
    pending.pop_back();
    if (wire <= kTrue || wire >= kDropped) continue;
    meetings += isTaken_[node] == kEarlier && circuit.isGate(node);
    if (isTaken_[node]) continue;
    isTaken_[node] = kNow;
    slice.nodes.push_back(node);
    if (!circuit.isGate(node)) continue;
    pending.insert(pending.end(), {circuit.left[node], circuit.right[node]});
    if (!isMade_[node]) continue;
    for (auto [maker, end] = makers_.equal_range(node); maker != end; ++maker) {
      const uint32_t cut = maker->second;
      if (std::exchange(isCutTaken_[cut], 1)) continue;
      const bool isCell = cut < cuts.cells.size();
      (isCell ? slice.cells : slice.instances).push_back(cut);
      if (isCell) {
        need(cuts.cells[cut].output);
        std::ranges::for_each(cuts.cells[cut].inputs, need);
      } else {
        std::ranges::for_each(cuts.instances[cut - cuts.cells.size()].inputs, need);
        std::ranges::for_each(cuts.instances[cut - cuts.cells.size()].outputs, need);
      }
    }
  }
  for (size_t at = first; at < slice.nodes.size(); at++) isTaken_[slice.nodes[at]] = kEarlier;
  return meetings;
}

void Slicer::release(Slice& slice) {
  for (const uint32_t node : slice.nodes) isTaken_[node] = 0;
  for (const auto* cuts : {&slice.cells, &slice.instances}) {
    for (const uint32_t cut : *cuts) isCutTaken_[cut] = 0;
  }
  slice.nodes.clear();
  slice.cells.clear();
  slice.instances.clear();
}

TermId Slicer::termOf(const Claim& claim, TermGraph& terms) const {
  Bus wires = claim.wires;
  for (Literal& wire : wires) wire = imageIn(images_, wire);
  if (claim.condition) {
    const std::vector<uint32_t>& nodes = claim.condition->nodes;
    return copyTerm(product_.terms, claim.condition->term, terms, [&](Literal wire) {
      return wires[std::ranges::lower_bound(nodes, nodeOf(wire)) - nodes.begin()] ^ (wire & 1);
    });
  }
  const auto middle = wires.begin() + std::ssize(wires) / 2;
  return terms.apply(Op::Equal,
                     {terms.word({wires.begin(), middle}), terms.word({middle, wires.end()})});
}

// Its inputs are the first of the slice's nodes, which it sorts.
Problem Slicer::problemOf(const std::vector<Claim>& claims, Slice& slice) {
  const Circuit& whole = frames_.circuit();
  for (const uint32_t claim : slice.claims) gather(claims[claim].wires, slice);
  for (const auto* some : {&frames_.assumptions, &std::as_const(hypotheses)}) {
    for (const Claim& assumption : *some) gather(assumption.wires, slice);
  }
  std::ranges::sort(slice.nodes);
  const auto inputCount = static_cast<uint32_t>(
      std::ranges::lower_bound(slice.nodes, whole.firstGate()) - slice.nodes.begin());
  Circuit circuit = Circuit::withInputs(inputCount, slice.nodes.size() + 1);
  std::map<std::pair<uint32_t, uint32_t>, uint32_t> inputs;
  for (uint32_t at = 0; at < slice.nodes.size(); at++) {
    const uint32_t node = slice.nodes[at];
    if (at < inputCount) inputs[frames_.placeOfInput[node - 1]] = at;
    images_[node] = at < inputCount
                        ? inputLiteral(at)
                        : circuit.append(whole.isXor[node], imageIn(images_, whole.left[node]),
                                         imageIn(images_, whole.right[node]));
  }
  Operands operands;
  for (uint32_t word = UINT32_MAX; const auto& [place, input] : inputs) {
    if (std::exchange(word, place.first) != place.first) operands.emplace_back();
    operands.back().push_back(input);
  }
  TermGraph terms(product_.terms.field());
  std::vector<TermId> goals;
  goals.reserve(slice.claims.size());
  for (const uint32_t claim : slice.claims) goals.push_back(termOf(claims[claim], terms));
  Problem problem =
      Problem::about(std::move(circuit), std::move(terms), goals, std::move(operands));
  for (const auto* some : {&frames_.assumptions, &std::as_const(hypotheses)}) {
    for (const Claim& assumption : *some)
      problem.assumptions.push_back(termOf(assumption, problem.terms));
  }
  std::ranges::sort(slice.cells);
  std::ranges::sort(slice.instances);
  for (const uint32_t cell : slice.cells) problem.cuts.cells.push_back(frames_.cuts.cells[cell]);
  for (const uint32_t cut : slice.instances)
    problem.cuts.instances.push_back(frames_.cuts.instances[cut - frames_.cuts.cells.size()]);
  problem.cuts = rewired(problem.cuts, [&](Literal wire) { return imageIn(images_, wire); });
  problem.modules = product_.modules;
  return problem;
}

// A slice ends where the next claim has gates of its own, and shares few with it.
std::vector<uint32_t> Slicer::forSlices(const std::vector<Claim>& claims,
                                        const std::vector<uint32_t>& open, const Solve& solve,
                                        const OnFailure& onFailure) {
  constexpr size_t kSmall = 2000, kLarge = 50'000, kFewNodes = 50, kNodesPerMeeting = 10;
  std::vector<uint32_t> left;
  for (size_t next = 0; next < open.size();) {
    session_.control.check();
    Slice slice;
    for (; next < open.size(); next++) {
      const size_t before = slice.nodes.size();
      const size_t meetings = gather(claims[open[next]].wires, slice);
      const size_t added = slice.nodes.size() - before;
      const bool isApart = before > kLarge
                               ? added > kNodesPerMeeting * meetings || slice.claims.size() > kSmall
                               : added > kFewNodes + kNodesPerMeeting * meetings;
      if (before > kSmall && isApart) break;
      slice.claims.push_back(open[next]);
    }
    release(slice);
    const std::optional<Solution> solution = solve(problemOf(claims, slice));
    for (size_t at = 0; at < slice.claims.size(); at++) {
      if (!solution || solution->goals[at].openCount > 0) left.push_back(slice.claims[at]);
    }
    std::optional<Counterexample> failure = solution ? solution->counterexample : std::nullopt;
    if (failure) {
      Assignment inputs(frames_.circuit().inputCount);
      for (size_t at = 0; at < failure->inputs.size(); at++)
        inputs[slice.nodes[at] - 1] = failure->inputs[at];
      failure->inputs = std::move(inputs);
    } else if (solution) {
      credits_.engines.insert(solution->engines.begin(), solution->engines.end());
    }
    release(slice);
    if (failure && !onFailure(*failure)) {
      left.insert(left.end(), open.begin() + ptrdiff_t(next), open.end());
      break;
    }
  }
  return left;
}

std::vector<uint32_t> Slicer::sweep(const std::vector<Claim>& claims, Effort effort, Budget& budget,
                                    const OnFailure& onFailure) {
  constexpr Work kWorkPerSlice = 10 * kMillisecondOfWork, kToSimulate = 300, kForGlance = 6000,
                 kForPass = 100'000;
  std::vector<uint32_t> all(claims.size());
  std::iota(all.begin(), all.end(), 0);
  const std::string& engine = session_.settings.engine;
  if (engine != "auto" && engine != "sat") return all;
  const auto solve = [&](Problem problem) -> std::optional<Solution> {
    const Work perGate = hasWideProduct(problem)  ? kToSimulate
                         : effort == Effort::Pass ? kForPass
                                                  : kForGlance;
    const Work gates = problem.circuit.gateCount(), work = perGate * gates;
    if (budget.isSpent()) return std::nullopt;
    Budget own(kWorkPerSlice + work);
    Solution solution = session_.attempt(std::move(problem), "sat", own);
    budget.spend(own.spent() + kToSimulate * gates);
    return solution;
  };
  return forSlices(claims, all, solve, onFailure);
}

std::vector<uint32_t> Slicer::decide(const std::vector<Claim>& claims,
                                     const std::vector<uint32_t>& open, Budget& budget,
                                     const OnFailure& onFailure) {
  const auto solve = [&](Problem problem) -> std::optional<Solution> {
    if (budget.isSpent()) return std::nullopt;
    // The passes and the engines' bids count no work of their own.
    constexpr Work kWorkPerGate = 40'000;
    const Work overhead = kWorkPerGate * problem.circuit.gateCount();
    Solution solution = session_.decideWithin(std::move(problem), budget);
    budget.spend(overhead);
    if (!solution.reports.empty()) credits_.reports = solution.reports;
    return solution;
  };
  return forSlices(claims, open, solve, onFailure);
}

}  // namespace unate::induction
