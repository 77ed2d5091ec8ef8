#include "integer/race.h"

#include <array>

#include "core/threads.h"

namespace unate {
namespace {

constexpr std::array<Strategy, 6> kStrategies = {{
    {1, 0.001, false, true, 0},
    {1, 0.001, true, true, 0},
    {1, 1, false, true, 0},
    {0.001, 1, false, true, 0},
    {1, 1, true, false, 0},
    {1, 0.001, false, false, 0},
}};

Strategy strategyAt(size_t turn) {
  Strategy strategy = kStrategies[turn % kStrategies.size()];
  strategy.patience = size_t{1} << std::min<size_t>(2 * (turn / kStrategies.size()), 14);
  return strategy;
}

}  // namespace

Race::Race(const Network& network, const std::vector<Rule>& rules, const Identity& identity,
           size_t threads, Control& control)
    : network_(network), rules_(rules), identity_(identity), control_(control), shared_(&control) {
  while (lanes_.size() < std::min(threads, kStrategies.size()))
    lanes_.push_back(std::make_unique<Lane>(&shared_));
}

bool Race::advance(Deadline deadline, Progress& progress) {
  progress.total = 1000;
  TaskQueue tasks(lanes_.size());
  runTeam(control_, lanes_.size(), kPlainStackBytes, [&](Control&) {
    while (const auto task = tasks.take()) {
      try {
        run(*lanes_[*task], deadline, progress);
      } catch (const Stopped& stop) {
        lanes_[*task]->descent.reset();
        outOfMemory_ += stop.reason == StopReason::Memory;
      }
    }
  });
  return moves || point || outOfMemory_ >= kStrategies.size();
}

void Race::run(Lane& lane, Deadline deadline, Progress& progress) {
  constexpr auto kBetweenReports = std::chrono::milliseconds(100);
  while (!isPast(deadline)) {
    lane.control.check();
    if (!lane.descent)
      lane.descent.emplace(network_, rules_, identity_, strategyAt(started_++), lane.control);
    const Descent::Status status = lane.descent->advance(
        std::min(deadline, std::chrono::steady_clock::now() + kBetweenReports));
    if (&lane == lanes_[0].get())
      progress.done = static_cast<uint64_t>(1000 * lane.descent->fractionDone());
    if (status == Descent::Status::TooLarge) lane.descent.reset();
    if (status != Descent::Status::Zero && status != Descent::Status::Remainder) continue;
    const std::lock_guard lock(mutex_);
    if (status == Descent::Status::Zero) moves = lane.descent->rewriter().moves();
    if (status == Descent::Status::Remainder) point = lane.descent->rewriter().nonZeroPoint();
    shared_.cancel();
    return;
  }
}

}  // namespace unate
