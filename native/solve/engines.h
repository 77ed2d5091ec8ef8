// Runs one engine on some outputs of a problem, and records what it settles.
#pragma once

#include <mutex>
#include <optional>
#include <vector>

#include "integer/prover.h"
#include "lanes/evaluate.h"
#include "lanes/plan.h"
#include "sat/sweeper.h"
#include "solve/solve.h"
#include "zdd/reducer.h"

namespace unate {

class Engines {
 public:
  // They work on whatever circuit the problem holds at the time.
  Engines(const Problem& problem, Solution& solution, Progress& progress, Control& control)
      : problem_(problem),
        circuit_(problem.circuit),
        solution_(solution),
        progress_(progress),
        control_(control),
        resultLease_(control) {}

  bool refuted() const { return solution_.witness.has_value(); }
  // Those that are not settled; none once there is a witness.
  std::vector<uint32_t> openAmong(std::vector<uint32_t> outputs) const;
  std::vector<uint32_t> open() const { return openAmong(allOutputs(circuit_)); }

  // For a circuit beside the problem's. Records nothing.
  bool isZeroByLanes(const Circuit& circuit);
  void runLanes(const Batch& batch, const Circuit& cone);
  // `control` may be a child of the job's, with a shorter time limit.
  void runZdd(const std::vector<uint32_t>& outputs, Control& control);
  void runSat(Sweeper& sweeper, Deadline deadline);
  void runRewriting(IntegerProver& prover, Deadline deadline);

 private:
  LanesParameters lanesParameters() const { return {problem_.kernel, problem_.threads, progress_}; }
  void interpolateInSlices(const Batch& batch, const Circuit& cone, const Points& points,
                           const LanesParameters& parameters);
  void acceptRemainder(uint32_t output, Remainder remainder, Engine engine, Control& team);
  void settle(uint32_t output, Settled settled);

  const Problem& problem_;
  const Circuit& circuit_;
  Solution& solution_;
  Progress& progress_;
  Control& control_;
  MemoryLease resultLease_;
  std::mutex mutex_;
};

}  // namespace unate
