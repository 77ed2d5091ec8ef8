#include "addon/job.h"

#include <memory>
#include <optional>
#include <string>
#include <utility>

#include "addon/convert.h"
#include "addon/task.h"
#include "util/cores.h"
#include "util/threads.h"

namespace unate {
namespace {

// Walks over terms, and cases of cases, recurse.
constexpr size_t kJobStackBytes = size_t{8} << 20;

std::unique_ptr<Task> readTask(const Napi::Object& from) {
  const std::string name = from.Get("task").As<Napi::String>();
  if (name == "solve") return readSolveTask(from);
  if (name == "diagnose") return readDiagnoseTask(from);
  if (name == "adderWiring") return readAdderWiringTask(from);
  if (name == "unroll") return readUnrollTask(from);
  if (name == "guess") return readGuessTask(from);
  if (name == "compose") return readComposeTask(from);
  if (name == "weights") return readWeightsTask(from);
  if (name == "allCycles") return readAllCyclesTask(from);
  if (name == "reach") return readReachTask(from);
  if (name == "core") return readCoreTask(from);
  if (name == "cofactors") return readCofactorsTask(from);
  throw Napi::TypeError::New(from.Env(), "no such task");
}

Napi::Object writeNumbers(Napi::Env env, const std::map<std::string, double>& numbers) {
  auto object = Napi::Object::New(env);
  for (const auto& [name, number] : numbers) object[name] = number;
  return object;
}

struct Job {
  explicit Job(size_t memoryLimit) : control(memoryLimit) {}

  Napi::Object outcome(Napi::Env env) const {
    auto object = Napi::Object::New(env);
    task->write(object);
    object["seconds"] = writeNumbers(env, progress.seconds);
    object["counters"] = writeNumbers(env, progress.counters);
    if (failure) object["failure"] = Failure::of(failure).toError(env).Value();
    return object;
  }

  Control control;
  Progress progress;
  std::unique_ptr<Task> task;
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
  job.task.reset();
}

void work(Job& job) {
  try {
    const CoreTurns turns(job.control);
    job.task->run(job.progress, job.control);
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
    progress["stage"] = job->progress.stage.load();
    progress["done"] = double(job->progress.done);
    progress["total"] = double(job->progress.total);
    return progress;
  });
  handle["takeLog"] = Napi::Function::New(env, [job](const Napi::CallbackInfo& info) {
    return writeTexts(info.Env(), job->progress.takeLog());
  });
  return handle;
}

}  // namespace

Napi::Value startJob(const Napi::CallbackInfo& info) {
  const Napi::Env env = info.Env();
  const auto request = info[0].As<Napi::Object>();
  const auto job = std::make_shared<Job>(readByteCount(request.Get("maxBytes")));
  job->task = readTask(request);
  job->progress.isVerbose = request.Get("isVerbose").ToBoolean();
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
    running->thread.emplace(kJobStackBytes, [running] { work(*running); });
  } catch (...) {
    napi_release_threadsafe_function(running->onDone, napi_tsfn_release);
    throw Failure::of(std::current_exception()).toError(env);
  }
  return handle;
}

}  // namespace unate
