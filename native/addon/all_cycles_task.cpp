#include "addon/problem.h"
#include "addon/task.h"
#include "induction/all_cycles.h"

namespace unate {
namespace {

induction::Schedule readSchedule(const Napi::Object& from) {
  induction::Schedule schedule{
      readIndex(from.Get("pinCount")),
      readIndex(from.Get("latency")),
      readList(from.Get("holds"),
               [](const Napi::Object& hold) {
                 return induction::Hold{readIndex(hold.Get("cycle")), readIndex(hold.Get("pin")),
                                        static_cast<uint8_t>(readNumber(hold.Get("value"), 255))};
               }),
      readArray<uint32_t>(from.Get("goalsFrom")),
      readArray<uint32_t>(from.Get("assumptionsFrom")),
      readArray<uint32_t>(from.Get("looseOperands")),
      readWords(from.Get("registers"))};
  return schedule;
}

class AllCyclesTask : public Task {
 public:
  explicit AllCyclesTask(const Napi::Object& from)
      : problem_(from),
        settings_(readSettings(from.Get("settings"))),
        schedule_(readSchedule(from.Get("schedule").As<Napi::Object>())) {}

  void run(Progress& progress, Control& control) override {
    SolverSession session(settings_, progress, control);
    decideAllCycles(problem_.take(), std::move(schedule_), session, verdict_);
  }

  void write(Napi::Object& outcome) const override {
    const Napi::Env env = outcome.Env();
    outcome["isProved"] = verdict_.isProved;
    outcome["engines"] = writeTexts(env, verdict_.credits.engines);
    outcome["reports"] = writeEngineReports(env, verdict_.credits.reports);
    outcome["starts"] = writeArray(env, verdict_.starts);
    outcome["isLoose"] = writeArray(env, verdict_.isLoose);
    outcome["isOverwritten"] = writeArray(env, verdict_.isOverwritten);
    outcome["unpaired"] = writeArray(env, verdict_.unpaired);
    outcome["open"] = writeArray(env, verdict_.open);
    outcome["provedBefore"] = verdict_.provedBefore;
    if (!verdict_.trace) return;
    Assignment pins;
    for (const Assignment& cycle : verdict_.trace->pins)
      pins.insert(pins.end(), cycle.begin(), cycle.end());
    auto trace = Napi::Object::New(env);
    trace["engine"] = verdict_.trace->engine;
    trace["lastCycle"] = double(verdict_.trace->pins.size() - 1);
    trace["start"] = writeArray(env, verdict_.trace->start);
    trace["pins"] = writeArray(env, pins);
    trace["restsOnLooseStart"] = verdict_.restsOnLooseStart;
    outcome["trace"] = trace;
  }

 private:
  ProblemSource problem_;
  Settings settings_;
  induction::Schedule schedule_;
  induction::Verdict verdict_;
};

}  // namespace

std::unique_ptr<Task> readAllCyclesTask(const Napi::Object& from) {
  return std::make_unique<AllCyclesTask>(from);
}

}  // namespace unate
