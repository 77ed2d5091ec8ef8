#include "addon/job.h"

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <utility>

#include "addon/convert.h"
#include "core/cores.h"
#include "core/threads.h"
#include "solve/solve.h"

namespace unate {
namespace {

constexpr std::array kGoalNames = {"summaries", "polynomials", "findOne"};
constexpr std::array kEngineNames = {"auto", "lanes", "zdd", "classical", "sat", "rewrite", "simulation"};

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
  problem.circuit = readCircuit(from.Get("circuit"), from.Get("upload"));
  problem.lead = readList(from.Get("lead"), [](const Napi::Object& phase) {
    return Phase{readCircuit(phase.Get("circuit"), phase.Env().Undefined()),
                 static_cast<uint32_t>(readNumber(phase.Get("repeats"), UINT32_MAX))};
  });
  problem.groups = readArray<uint8_t>(from.Get("groups"));
  problem.identities = readList(from.Get("identities"), readIdentity);
  problem.rewritesFirst = from.Get("rewritesFirst").ToBoolean();
  if (const Napi::Value samples = from.Get("samples"); !samples.IsUndefined()) {
    const auto halves = viewArray<uint32_t>(samples);
    for (size_t at = 0; at + 1 < halves.size(); at += 2)
      problem.samples.push_back(uint64_t{halves[at + 1]} << 32 | halves[at]);
  }
  if (const Napi::Value nodes = from.Get("certifiedNodes"); nodes.IsNumber())
    problem.certifiedNodes = static_cast<uint32_t>(readNumber(nodes, problem.circuit.nodeCount()));
  problem.goal = readChoice<Goal>(from.Get("goal"), kGoalNames);
  problem.engine = readChoice<Engine>(from.Get("engine"), kEngineNames);
  problem.kernel = readKernel(from.Get("vector"));
  problem.threads = std::max<size_t>(1, static_cast<size_t>(readNumber(from.Get("threads"), 1024)));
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
  auto inputs = Napi::Uint8Array::New(env, witness.assignment.size());
  std::copy(witness.assignment.begin(), witness.assignment.end(), inputs.Data());
  auto object = Napi::Object::New(env);
  object["engine"] = kEngineNames[static_cast<size_t>(witness.engine)];
  object["inputs"] = inputs;
  return object;
}

struct Job {
  explicit Job(size_t memoryLimit) : control(memoryLimit) {}

  Napi::Object outcome(Napi::Env env) const {
    auto outputs = Napi::Array::New(env, solution.outputs.size());
    for (uint32_t i = 0; i < solution.outputs.size(); i++) {
      outputs[i] = writeSettled(env, solution.outputs[i]);
    }
    auto seconds = Napi::Object::New(env);
    for (size_t stage = 0; stage < kStageNames.size(); stage++) {
      if (progress.seconds[stage] > 0) seconds[kStageNames[stage]] = progress.seconds[stage];
    }
    auto object = Napi::Object::New(env);
    object["outputs"] = outputs;
    object["seconds"] = seconds;
    if (solution.witness) object["witness"] = writeWitness(env, *solution.witness);
    if (const auto& text = solution.certificate)
      object["certificate"] = Napi::Buffer<char>::Copy(env, text->data(), text->size());
    if (failure) object["failure"] = Failure::of(failure).toError(env).Value();
    return object;
  }

  Control control;
  Progress progress;
  Problem problem;
  Solution solution;
  std::exception_ptr failure;
  napi_threadsafe_function onDone = nullptr;
  std::optional<Thread> thread;
};

using SharedJob = std::shared_ptr<Job>;

// Node-API is called directly: the wrapper's callbacks throw when a worker is being terminated,
// which would end the whole process.
void deliver(napi_env env, napi_value callback, void* context, void*) {
  if (!env) return;
  try {
    Job& job = **static_cast<SharedJob*>(context);
    Napi::Function(env, callback).Call({job.outcome(env)});
  } catch (const Napi::Error& error) {
    napi_throw(env, error.Value());
  }
}

// Runs after delivery, and also when the environment shuts down in mid-job.
void finalise(napi_env, void* data, void*) {
  const std::unique_ptr<SharedJob> owner(static_cast<SharedJob*>(data));
  Job& job = **owner;
  job.control.cancel();
  job.thread.reset();
  job.solution = {};
}

void work(Job& job) {
  try {
    const CoreTurns turns(job.control);
    solve(std::move(job.problem), job.solution, job.progress, job.control);
  } catch (...) {
    job.failure = std::current_exception();
  }
  // After napi_closing the function must not be touched again.
  if (napi_call_threadsafe_function(job.onDone, nullptr, napi_tsfn_nonblocking) == napi_ok) {
    napi_release_threadsafe_function(job.onDone, napi_tsfn_release);
  }
}

Napi::Object handleFor(Napi::Env env, const SharedJob& job) {
  auto handle = Napi::Object::New(env);
  handle["cancel"] =
      Napi::Function::New(env, [job](const Napi::CallbackInfo&) { job->control.cancel(); });
  handle["progress"] = Napi::Function::New(env, [job](const Napi::CallbackInfo& info) {
    auto progress = Napi::Object::New(info.Env());
    progress["stage"] = kStageNames[static_cast<size_t>(job->progress.stage.load())];
    progress["done"] = double(job->progress.done);
    progress["total"] = double(job->progress.total);
    return progress;
  });
  return handle;
}

}  // namespace

Napi::Value startJob(const Napi::CallbackInfo& info) {
  const Napi::Env env = info.Env();
  const auto request = info[0].As<Napi::Object>();
  const auto job = std::make_shared<Job>(readByteCount(request.Get("maxBytes")));
  job->problem = readProblem(request);
  job->control.setTimeLimit(readNumber(request.Get("seconds"), 1e18));
  const Napi::Object handle = handleFor(env, job);

  auto owner = std::make_unique<SharedJob>(job);
  if (napi_create_threadsafe_function(env, info[1], nullptr, Napi::String::New(env, "unate"), 0, 1,
                                      owner.get(), finalise, owner.get(), deliver,
                                      &job->onDone) != napi_ok) {
    throw Napi::Error::New(env);
  }
  Job* running = owner.release()->get();
  try {
    running->thread.emplace(kPlainStackBytes, [running] { work(*running); });
  } catch (...) {
    napi_release_threadsafe_function(running->onDone, napi_tsfn_release);
    throw Failure::of(std::current_exception()).toError(env);
  }
  return handle;
}

}  // namespace unate
