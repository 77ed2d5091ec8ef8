// Problems and their parts, as binding.d.ts lays them out.
#pragma once

#include <memory>
#include <vector>

#include "addon/convert.h"
#include "engines/engine.h"

namespace unate {

// Their operands are indices of the list.
std::vector<Term> readTerms(const Napi::Value& value);
// Returns the node of each.
std::vector<TermId> addTerms(TermGraph& graph, const std::vector<Term>& terms);

// Building a field or simplifying terms takes time, so that is left for the job's own thread.
class FieldSource {
 public:
  explicit FieldSource(const Napi::Value& value);
  // Null if there is none.
  std::shared_ptr<const Field> take();

 private:
  std::vector<uint32_t> exponents_;
  bool isIrreducible_ = false;
  std::vector<BigInteger> basis_;
};

class ProblemSource {
 public:
  // The holder has a `problem`.
  explicit ProblemSource(const Napi::Object& holder);
  // Throws std::invalid_argument unless its parts fit together.
  Problem take();

 private:
  Problem problem_;
  FieldSource field_;
  std::vector<Term> terms_;
};

Settings readSettings(const Napi::Value& value);

Napi::Value writeFreeInputs(Napi::Env env, const std::vector<FreeInput>& inputs);
Napi::Value writePolynomials(Napi::Env env, const std::vector<WordPolynomial>& polynomials);
Napi::Value writeEngineReports(Napi::Env env, const std::vector<EngineReport>& reports);
Napi::Value writeModuleReports(Napi::Env env, const std::vector<ModuleReport>& reports);

}  // namespace unate
