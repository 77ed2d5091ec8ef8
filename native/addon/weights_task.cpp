#include <utility>

#include "addon/convert.h"
#include "addon/task.h"
#include "integer/weights.h"

namespace unate {
namespace {

class WeightsTask : public Task {
 public:
  explicit WeightsTask(const Napi::Object& from)
      : circuit_(readCircuit(from)),
        identity_(readIdentity(from.Get("identity").As<Napi::Object>())) {}

  void run(Progress& progress, Control& control) override {
    const StageScope stage(progress, Stage::Adders);
    circuit_.validate();
    identity_.validate(circuit_);
    conflicts_ = findWeightConflicts(circuit_, std::move(identity_), control);
  }

  void write(Napi::Object& outcome) const override {
    outcome["conflicts"] =
        writeList(outcome.Env(), conflicts_, [](Napi::Object& to, const WeightConflict& conflict) {
          const auto number = [&](const Limbs& limbs) {
            return Napi::BigInt::New(to.Env(), 0, limbs.size(), limbs.data());
          };
          to["sum"] = conflict.sum;
          to["carry"] = conflict.carry;
          to["sumWeight"] = number(conflict.sumWeight);
          to["carryWeight"] = number(conflict.carryWeight);
        });
  }

 private:
  Circuit circuit_;
  Identity identity_;
  std::vector<WeightConflict> conflicts_;
};

}  // namespace

std::unique_ptr<Task> readWeightsTask(const Napi::Object& from) {
  return std::make_unique<WeightsTask>(from);
}

}  // namespace unate
