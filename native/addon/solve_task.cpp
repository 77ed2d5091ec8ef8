#include <utility>

#include "addon/problem.h"
#include "addon/task.h"
#include "passes/unroll.h"
#include "solve/solve.h"

namespace unate {
namespace {

void writeReduction(Napi::Object& to, const std::optional<Reduction>& reduction) {
  if (!reduction) return;
  to = writeSummary(to.Env(), reduction->summary);
  to["engine"] = reduction->engine;
  to["steps"] = double(reduction->steps);
  if (reduction->diagram) to["diagram"] = writeDiagram(to.Env(), *reduction->diagram);
}

class SolveTask : public Task {
 public:
  explicit SolveTask(const Napi::Object& from)
      : problem_(from), settings_(readSettings(from.Get("settings"))) {}

  void run(Progress& progress, Control& control) override {
    solve(problem_.take(), settings_, solution_, progress, control);
  }

  void write(Napi::Object& outcome) const override {
    const Napi::Env env = outcome.Env();
    outcome["goals"] =
        writeList(env, solution_.goals, [&](Napi::Object& to, const GoalResult& goal) {
          to["isProved"] = goal.openCount == 0;
          to["engine"] = goal.engine;
          to["enginesByBit"] = writeTexts(env, goal.enginesByBit);
        });
    outcome["engines"] = writeTexts(env, solution_.engines);
    outcome["reductions"] = writeList(env, solution_.reductions, writeReduction);
    outcome["freeInputs"] = writeFreeInputs(env, solution_.freeInputs);
    outcome["modules"] = writeModuleReports(env, solution_.modules);
    outcome["reports"] = writeEngineReports(env, solution_.reports);
    if (const auto& found = solution_.counterexample) {
      auto witness = Napi::Object::New(env);
      witness["engine"] = found->engine;
      witness["operands"] = writeArray(env, found->inputs);
      witness["freeOnes"] = writeFreeInputs(env, found->freeOnes);
      outcome["witness"] = witness;
    }
    if (const auto& text = solution_.certificate)
      outcome["certificate"] = Napi::Buffer<char>::Copy(env, text->data(), text->size());
  }

 private:
  ProblemSource problem_;
  Settings settings_;
  Solution solution_;
};

class UnrollTask : public Task {
 public:
  explicit UnrollTask(const Napi::Object& from) : problem_(from) {}

  void run(Progress& progress, Control& control) override {
    const StageScope stage(progress, "unroll");
    Problem problem = problem_.take();
    freeInputs_ = unroll(problem, Loops::Unrolled, control);
    circuit_ = std::move(problem.circuit);
    circuit_.outputs = std::move(problem.observed);
  }

  void write(Napi::Object& outcome) const override {
    const Napi::Env env = outcome.Env();
    auto graph = Napi::Object::New(env);
    graph["inputCount"] = circuit_.inputCount;
    graph["left"] = writeArray(env, circuit_.left);
    graph["right"] = writeArray(env, circuit_.right);
    graph["isXor"] = writeArray(env, circuit_.isXor);
    graph["outputs"] = writeArray(env, circuit_.outputs);
    outcome["graph"] = graph;
    outcome["freeInputs"] = writeFreeInputs(env, freeInputs_);
  }

 private:
  ProblemSource problem_;
  Circuit circuit_;
  std::vector<FreeInput> freeInputs_;
};

}  // namespace

std::unique_ptr<Task> readSolveTask(const Napi::Object& from) {
  return std::make_unique<SolveTask>(from);
}

std::unique_ptr<Task> readUnrollTask(const Napi::Object& from) {
  return std::make_unique<UnrollTask>(from);
}

}  // namespace unate
