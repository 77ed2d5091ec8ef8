#include "addon/convert.h"
#include "addon/task.h"
#include "rows/induction.h"

namespace unate {
namespace {

class InductionTask : public Task {
 public:
  explicit InductionTask(const Napi::Object& from) : threads_(readThreads(from)) {
    recurrence_.circuit = readCircuit(from);
    recurrence_.designNodes = readIndex(from.Get("designNodes"));
    recurrence_.care = readIndex(from.Get("care"));
    recurrence_.rows = readList(from.Get("rows"), [](const Napi::Object& row) {
      return Row{readArray<Literal>(row.Get("state")), readIndex(row.Get("invariant")),
                 readIndex(row.Get("digit")), readArray<Literal>(row.Get("inputs")),
                 readArray<Literal>(row.Get("signals"))};
    });
    const auto goals = viewArray<Literal>(from.Get("goals"));
    for (size_t at = 0; at + 1 < goals.size(); at += 2)
      recurrence_.goals.push_back({goals[at], goals[at + 1]});
    const auto halves = viewArray<uint32_t>(from.Get("samples"));
    for (size_t at = 0; at + 1 < halves.size(); at += 2)
      recurrence_.samples.push_back(uint64_t{halves[at + 1]} << 32 | halves[at]);
  }

  void run(Progress& progress, Control& control) override {
    result_ = induct(recurrence_, threads_, progress, control);
  }

  void write(Napi::Object& outcome) const override {
    outcome["isProved"] = result_.isProved;
    outcome["leads"] =
        writeList(outcome.Env(), result_.leads, [](Napi::Object& to, const Lead& lead) {
          to["row"] = lead.row;
          to["state"] = writeArray(to.Env(), lead.state);
          to["inputs"] = writeArray(to.Env(), lead.inputs);
        });
  }

 private:
  size_t threads_;
  Recurrence recurrence_;
  Induction result_;
};

}  // namespace

std::unique_ptr<Task> readInductionTask(const Napi::Object& from) {
  return std::make_unique<InductionTask>(from);
}

}  // namespace unate
