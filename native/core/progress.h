// What a job is doing, readable from another thread, and how long each stage took.
#pragma once

#include <array>
#include <atomic>
#include <chrono>
#include <cstddef>
#include <cstdint>

namespace unate {

enum class Stage : uint8_t {
  Simplify,
  Search,
  Lanes,
  Zdd,
  Sat,
  Adders,
  Rewrite,
  Certify,
  Diagnose,
  Rows
};
constexpr std::array kStageNames = {"simplify", "search",  "lanes",   "zdd",      "sat",
                                    "adders",   "rewrite", "certify", "diagnose", "rows"};

struct Progress {
  std::atomic<Stage> stage{Stage::Simplify};
  std::atomic<uint64_t> done{0};
  std::atomic<uint64_t> total{0};
  // Read only after the job has ended.
  std::array<double, kStageNames.size()> seconds{};
};

class StageScope {
 public:
  StageScope(Progress& progress, Stage stage, uint64_t total = 0)
      : seconds_(progress.seconds[static_cast<size_t>(stage)]) {
    progress.done = 0;
    progress.total = total;
    progress.stage = stage;
  }
  StageScope(const StageScope&) = delete;
  StageScope& operator=(const StageScope&) = delete;
  ~StageScope() { seconds_ += std::chrono::duration<double>(Clock::now() - start_).count(); }

 private:
  using Clock = std::chrono::steady_clock;
  double& seconds_;
  Clock::time_point start_ = Clock::now();
};

}  // namespace unate
