#include <array>
#include <string>
#include <utility>

#include "addon/convert.h"
#include "addon/task.h"
#include "solve/solve.h"

namespace unate {
namespace {

constexpr std::array kGoalNames = {"summaries", "polynomials", "findOne"};
constexpr std::array kEngineNames = {"auto", "lanes",   "zdd",       "classical",
                                     "sat",  "rewrite", "simulation"};

template <class Enum, size_t Count>
Enum readChoice(const Napi::Value& value, const std::array<const char*, Count>& names) {
  const auto found = std::find(names.begin(), names.end(), value.As<Napi::String>().Utf8Value());
  if (found == names.end()) throw Napi::TypeError::New(value.Env(), "no such choice");
  return static_cast<Enum>(found - names.begin());
}

Kernel readKernel(const Napi::Value& value) {
  const std::string name = value.As<Napi::String>();
  for (const Kernel& kernel : availableKernels()) {
    if (kernel.name == name) return kernel;
  }
  throw Napi::TypeError::New(value.Env(), "this processor lacks that vector width");
}

Problem readProblem(const Napi::Object& from) {
  Problem problem;
  problem.circuit = readCircuit(from);
  problem.lead = readList(from.Get("lead"), [](const Napi::Object& phase) {
    return Phase{readCircuit(phase), readIndex(phase.Get("repeats"))};
  });
  problem.groups = readArray<uint8_t>(from.Get("groups"));
  problem.identities = readList(from.Get("identities"), readIdentity);
  problem.rewritesFirst = from.Get("rewritesFirst").ToBoolean();
  problem.seeksBlocks = from.Get("seeksBlocks").ToBoolean();
  problem.operands = readOperands(from);
  if (const Napi::Value nodes = from.Get("certifiedNodes"); nodes.IsNumber())
    problem.certifiedNodes = static_cast<uint32_t>(readNumber(nodes, problem.circuit.nodeCount()));
  problem.goal = readChoice<Goal>(from.Get("goal"), kGoalNames);
  problem.engine = readChoice<Engine>(from.Get("engine"), kEngineNames);
  problem.kernel = readKernel(from.Get("vector"));
  problem.threads = readThreads(from);
  problem.simulateFirst = from.Get("simulateFirst").ToBoolean();
  return problem;
}

Napi::Value writeSettled(Napi::Env env, const std::optional<Settled>& settled) {
  if (!settled) return env.Null();
  Napi::Object object = writeSummary(env, settled->summary);
  object["engine"] = kEngineNames[static_cast<size_t>(settled->engine)];
  object["steps"] = double(settled->steps);
  if (settled->diagram) object["diagram"] = writeDiagram(env, *settled->diagram);
  return object;
}

Napi::Object writeWitness(Napi::Env env, const Witness& witness) {
  auto object = Napi::Object::New(env);
  object["engine"] = kEngineNames[static_cast<size_t>(witness.engine)];
  object["inputs"] = writeArray(env, witness.assignment);
  return object;
}

class SolveTask : public Task {
 public:
  explicit SolveTask(const Napi::Object& from) : problem_(readProblem(from)) {}

  void run(Progress& progress, Control& control) override {
    solve(std::move(problem_), solution_, progress, control);
  }

  void write(Napi::Object& outcome) const override {
    const Napi::Env env = outcome.Env();
    auto outputs = Napi::Array::New(env, solution_.outputs.size());
    for (uint32_t i = 0; i < solution_.outputs.size(); i++)
      outputs[i] = writeSettled(env, solution_.outputs[i]);
    outcome["outputs"] = outputs;
    outcome["hasMergedBlocks"] = solution_.hasMergedBlocks;
    if (solution_.witness) outcome["witness"] = writeWitness(env, *solution_.witness);
    if (const auto& text = solution_.certificate)
      outcome["certificate"] = Napi::Buffer<char>::Copy(env, text->data(), text->size());
  }

 private:
  Problem problem_;
  Solution solution_;
};

}  // namespace

std::unique_ptr<Task> readSolveTask(const Napi::Object& from) {
  return std::make_unique<SolveTask>(from);
}

}  // namespace unate
