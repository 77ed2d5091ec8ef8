#include "solve/engines.h"

#include <algorithm>
#include <utility>

#include "core/bits.h"
#include "core/threads.h"
#include "search/prober.h"

namespace unate {

std::vector<uint32_t> Engines::openAmong(std::vector<uint32_t> outputs) const {
  if (refuted()) return {};
  std::erase_if(outputs, [&](uint32_t output) { return solution_.outputs[output].has_value(); });
  return outputs;
}

bool Engines::isZeroByLanes(const Circuit& circuit) {
  size_t proved = 0;
  for (const Batch& batch : planBatches(circuit, problem_.groups, control_)) {
    const Circuit cone = coneOf(circuit, batch.outputs, control_);
    const std::unique_ptr<Points> points = batch.makePoints(problem_.groups, control_);
    const Program program = compile(cone, points->inputs(), control_);
    if (findOneAmong(program, *points, lanesParameters(), control_)) return false;
    proved += batch.outputs.size();
  }
  return proved == circuit.outputs.size();
}

void Engines::runLanes(const Batch& batch, const Circuit& cone) {
  const MemoryLease lease(control_, cone.nodeCount() * Circuit::kBytesPerNode);
  const std::unique_ptr<Points> points = batch.makePoints(problem_.groups, control_);
  const LanesParameters parameters = lanesParameters();
  if (problem_.goal != Goal::FindOne) {
    interpolateInSlices(batch, cone, *points, parameters);
  } else if (auto found = findOneAmong(compile(cone, points->inputs(), control_), *points,
                                       parameters, control_)) {
    solution_.witness = {Engine::Lanes, std::move(*found)};
  } else {
    for (const uint32_t output : batch.outputs) settle(output, {Engine::Lanes, {{0}}, {}});
  }
}

// As many outputs at a time as have room for their tables. If none has, all stay open.
void Engines::interpolateInSlices(const Batch& batch, const Circuit& cone, const Points& points,
                                  const LanesParameters& parameters) {
  const size_t tableBytes = points.count() / 8 + 8;
  const size_t sliceSize = std::min(control_.memoryLeft() / 2, size_t{1} << 31) / tableBytes;
  if (sliceSize == 0 && problem_.engine == Engine::Lanes) throw Stopped(StopReason::Memory);
  for (size_t first = 0; sliceSize > 0 && first < batch.outputs.size(); first += sliceSize) {
    const auto begin = batch.outputs.begin() + static_cast<ptrdiff_t>(first);
    const auto size = static_cast<ptrdiff_t>(std::min(sliceSize, batch.outputs.size() - first));
    const std::vector<uint32_t> slice(begin, begin + size);
    const auto sink = [&](size_t index, Summary summary, std::optional<Diagram> diagram) {
      settle(slice[index], {Engine::Lanes, std::move(summary), std::move(diagram)});
    };
    std::optional<Circuit> part;
    if (slice.size() < batch.outputs.size()) part = coneOf(circuit_, slice, control_);
    interpolate(compile(part ? *part : cone, points.inputs(), control_), points,
                problem_.goal == Goal::Polynomials, sink, parameters, control_);
  }
}

void Engines::runZdd(const std::vector<uint32_t>& outputs, Control& control) {
  if (outputs.empty()) return;
  const StageScope stage(progress_, Stage::Zdd, outputs.size());
  const Circuit cone = coneOf(circuit_, outputs, control_);
  const MemoryLease lease(control_, cone.nodeCount() * Circuit::kBytesPerNode);
  const TermOrder order(cone, control_);
  const bool classical = problem_.engine == Engine::Classical;
  const size_t threads = std::min(problem_.threads, outputs.size());
  TaskQueue tasks(outputs.size());
  runTeam(control, threads, Manager::stackBytesFor(order.variableCount()), [&](Control& team) {
    Reducer reducer(order, classical ? Division::OneMonomial : Division::AllMonomials, team);
    while (const auto task = tasks.take()) {
      team.check();
      acceptRemainder(outputs[*task], reducer.reduce(cone.outputs[*task]),
                      classical ? Engine::Classical : Engine::Zdd, team);
      progress_.done++;
    }
  });
}

void Engines::acceptRemainder(uint32_t output, Remainder remainder, Engine engine, Control& team) {
  if (problem_.goal == Goal::FindOne && remainder.polynomial.root != 0) {
    Assignment assignment(circuit_.inputCount);
    for (const uint32_t input : minimalTerm(remainder.polynomial)) assignment[input] = 1;
    const std::lock_guard lock(mutex_);
    if (!refuted()) solution_.witness = {engine, std::move(assignment)};
    team.cancel();
    return;
  }
  Settled settled{engine, summarise(remainder.polynomial, team), {}, remainder.steps};
  if (problem_.goal == Goal::Polynomials) settled.diagram = std::move(remainder.polynomial);
  settle(output, std::move(settled));
}

void Engines::runSat(Sweeper& sweeper, Deadline deadline) {
  const StageScope stage(progress_, Stage::Sat);
  for (const uint32_t output : sweeper.advance(deadline, progress_))
    settle(output, {Engine::Sat, {{0}}, {}});
  if (sweeper.witness) solution_.witness = {Engine::Sat, std::move(*sweeper.witness)};
}

void Engines::runRewriting(IntegerProver& prover, Deadline deadline) {
  for (const uint32_t output : prover.advance(deadline, progress_))
    settle(output, {Engine::Rewrite, {{0}}, {}});
  if (prover.certificate) solution_.certificate = std::move(prover.certificate);
  for (const Assignment& point : std::exchange(prover.points, {})) {
    std::vector<uint64_t> sample(point.size());
    std::ranges::transform(point, sample.begin(), broadcast);
    Prober prober(circuit_, control_);
    prober.setInputs(sample);
    if (auto found = prober.probe()) solution_.witness = {Engine::Rewrite, std::move(*found)};
  }
}

void Engines::settle(uint32_t output, Settled settled) {
  const std::lock_guard lock(mutex_);
  if (settled.diagram) resultLease_.grow(settled.diagram->nodes.size() * sizeof(Diagram::Node));
  if (!solution_.outputs[output]) solution_.outputs[output] = std::move(settled);
}

}  // namespace unate
