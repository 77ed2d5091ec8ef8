// Rewrites one identity in several ways at once. A way that swells is given up for the next, and
// each round allows more. It works in slices of time, so that other engines can take turns with it.
#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "core/progress.h"
#include "integer/descent.h"

namespace unate {

class Race {
 public:
  Race(const Network& network, const std::vector<Rule>& rules, const Identity& identity,
       size_t threads, Control& control);

  // Returns whether it has ended: with moves, with a point, or with neither for lack of memory.
  bool advance(Deadline deadline, Progress& progress);

  // They rewrite the identity to zero.
  std::optional<std::vector<Move>> moves;
  // The identity does not hold there.
  std::optional<Assignment> point;

 private:
  struct Lane {
    explicit Lane(Control* parent) : control(parent) {}
    Control control;
    std::optional<Descent> descent;
  };

  void run(Lane& lane, Deadline deadline, Progress& progress);

  const Network& network_;
  const std::vector<Rule>& rules_;
  const Identity& identity_;
  Control& control_;
  Control shared_;
  std::vector<std::unique_ptr<Lane>> lanes_;
  std::mutex mutex_;
  std::atomic<size_t> started_{0};
  std::atomic<size_t> outOfMemory_{0};
};

}  // namespace unate
