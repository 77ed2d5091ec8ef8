// One piece of work for a job. It is read on JavaScript's thread, run on another, and written back
// on the first. binding.d.ts describes each kind.
#pragma once

#include <napi.h>

#include <memory>

#include "util/control.h"
#include "util/progress.h"

namespace unate {

class Task {
 public:
  virtual ~Task() = default;
  virtual void run(Progress& progress, Control& control) = 0;
  // Also called after `run` has thrown.
  virtual void write(Napi::Object& outcome) const = 0;
};

std::unique_ptr<Task> readSolveTask(const Napi::Object& from);
std::unique_ptr<Task> readAllCyclesTask(const Napi::Object& from);
std::unique_ptr<Task> readDiagnoseTask(const Napi::Object& from);
std::unique_ptr<Task> readAdderWiringTask(const Napi::Object& from);
std::unique_ptr<Task> readUnrollTask(const Napi::Object& from);
std::unique_ptr<Task> readGuessTask(const Napi::Object& from);
std::unique_ptr<Task> readComposeTask(const Napi::Object& from);
std::unique_ptr<Task> readWeightsTask(const Napi::Object& from);
std::unique_ptr<Task> readReachTask(const Napi::Object& from);
std::unique_ptr<Task> readCoreTask(const Napi::Object& from);
std::unique_ptr<Task> readCofactorsTask(const Napi::Object& from);

}  // namespace unate
