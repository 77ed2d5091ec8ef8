#include "addon/problem.h"

#include <stdexcept>
#include <utility>

namespace unate {
namespace {

constexpr std::pair<const char*, Sort> kSorts[] = {{"condition", Sort::Condition},
                                                   {"integer", Sort::Integer},
                                                   {"field", Sort::Field},
                                                   {"polynomial", Sort::Polynomial}};

constexpr std::pair<const char*, Op> kOperators[] = {{"constant", Op::Constant},
                                                     {"word", Op::Word},
                                                     {"sum", Op::Sum},
                                                     {"product", Op::Product},
                                                     {"power", Op::Power},
                                                     {"quotient", Op::Quotient},
                                                     {"remainder", Op::Remainder},
                                                     {"root", Op::Root},
                                                     {"minimum", Op::Minimum},
                                                     {"maximum", Op::Maximum},
                                                     {"magnitude", Op::Magnitude},
                                                     {"shiftLeft", Op::ShiftLeft},
                                                     {"shiftRight", Op::ShiftRight},
                                                     {"and", Op::And},
                                                     {"or", Op::Or},
                                                     {"xor", Op::Xor},
                                                     {"not", Op::Not},
                                                     {"parity", Op::Parity},
                                                     {"equal", Op::Equal},
                                                     {"less", Op::Less},
                                                     {"select", Op::Select},
                                                     {"cast", Op::Cast}};

constexpr std::pair<const char*, Question> kQuestions[] = {{"decide", Question::Decide},
                                                           {"certify", Question::Certify},
                                                           {"summaries", Question::Summaries},
                                                           {"polynomials", Question::Polynomials}};

TermId nodeAt(const std::vector<TermId>& ids, size_t index) {
  if (index >= ids.size()) throw std::invalid_argument("there is no such term");
  return ids[index];
}

std::vector<uint32_t> readOptionalArray(const Napi::Value& value) {
  return value.IsUndefined() ? std::vector<uint32_t>() : readArray<uint32_t>(value);
}

std::vector<Instance> readInstances(const Napi::Object& holder) {
  return readList(holder.Get("instances"), [](const Napi::Object& from) {
    return Instance{readIndex(from.Get("module")), readWords(from.Get("inputs")),
                    readWords(from.Get("outputs"))};
  });
}

std::vector<Interval> readIntervals(const Napi::Value& value) {
  const std::span<const uint32_t> numbers = viewArray<uint32_t>(value);
  size_t at = 0;
  const auto next = [&] {
    if (at == numbers.size())
      throw Napi::TypeError::New(value.Env(), "the intervals are malformed");
    return numbers[at++];
  };
  std::vector<Interval> intervals;
  while (at < numbers.size()) {
    Interval& interval = intervals.emplace_back(Interval{next(), next(), {}, {}, next() != 0});
    for (uint32_t count = next(); count > 0; count--) interval.feeds.push_back({next(), next()});
    for (uint32_t count = next(); count > 0; count--) interval.reads.push_back({next(), next()});
  }
  return intervals;
}

std::vector<WordCell> readCells(const Napi::Value& value) {
  if (!value.IsObject()) return {};
  const auto numbers = readArray<uint32_t>(value.As<Napi::Object>().Get("cells"));
  size_t at = 0;
  const auto take = [&](size_t count) {
    if (count > numbers.size() - at)
      throw Napi::TypeError::New(value.Env(), "the cells are malformed");
    at += count;
    return Bus(numbers.data() + at - count, numbers.data() + at);
  };
  const auto word = [&] { return take(take(1)[0]); };
  std::vector<WordCell> cells;
  while (at < numbers.size()) {
    const Bus head = take(2);
    WordCell& cell = cells.emplace_back(WordCell{CellOp(std::min(head[0], 255U)), word(), {}});
    while (cell.inputs.size() < head[1]) cell.inputs.push_back(word());
  }
  return cells;
}

Design readDesign(const Napi::Object& from) {
  Design design{
      std::make_shared<Circuit>(readCircuit(from)),
      readArray<Literal>(from.Get("initial")),
      readIntervals(from.Get("intervals")),
      std::nullopt,
      {readInstances(from), readWords(from.Get("registers")), readCells(from.Get("cuts"))}};
  if (const Napi::Value value = from.Get("done"); value.IsObject()) {
    const auto done = value.As<Napi::Object>();
    design.done = {readIndex(done.Get("output")), done.Get("isInverted").ToBoolean(),
                   readIndex(done.Get("result"))};
  }
  return design;
}

Module readModule(const Napi::Object& from) {
  return {readCircuit(from), readWords(from.Get("inputs")), readWords(from.Get("outputs")),
          readInstances(from)};
}

}  // namespace

std::vector<Term> readTerms(const Napi::Value& value) {
  return readList(value, [](const Napi::Object& from) {
    const Napi::Value number = from.Get("value");
    return Term{
        readChoice(from.Get("op"), kOperators),  readChoice(from.Get("sort"), kSorts),
        readOptionalArray(from.Get("operands")), readOptionalArray(from.Get("bits")),
        from.Get("isSigned").ToBoolean(),        number.IsBigInt() ? readBigInteger(number) : 0};
  });
}

std::vector<TermId> addTerms(TermGraph& graph, const std::vector<Term>& terms) {
  std::vector<TermId> ids;
  for (Term term : terms) {
    for (TermId& operand : term.operands) operand = nodeAt(ids, operand);
    ids.push_back(graph.add(std::move(term)));
  }
  return ids;
}

FieldSource::FieldSource(const Napi::Value& value) {
  if (!value.IsObject()) return;
  const auto from = value.As<Napi::Object>();
  exponents_ = readArray<uint32_t>(from.Get("modulus"));
  isIrreducible_ = from.Get("isIrreducible").ToBoolean();
  basis_ = readList(from.Get("basis"), readBigInteger);
}

std::shared_ptr<const Field> FieldSource::take() {
  if (exponents_.empty()) return nullptr;
  return std::make_shared<Field>(std::move(exponents_), isIrreducible_, std::move(basis_));
}

ProblemSource::ProblemSource(const Napi::Object& holder)
    : field_(holder.Get("problem").As<Napi::Object>().Get("field")) {
  constexpr uint32_t kMaxPorts = 1 << 26;
  const auto from = holder.Get("problem").As<Napi::Object>();
  problem_.question = readChoice(from.Get("question"), kQuestions);
  problem_.operandCount = readIndex(from.Get("operandCount"));
  if (readIndex(from.Get("portCount")) > kMaxPorts)
    throw Napi::TypeError::New(from.Env(), "too many ports");
  problem_.circuit = Circuit::withInputs(readIndex(from.Get("portCount")), 0);
  problem_.designs = readList(from.Get("designs"), readDesign);
  problem_.modules =
      std::make_shared<std::vector<Module>>(readList(from.Get("modules"), readModule));
  problem_.operands = readWords(from.Get("operands"));
  problem_.observed = readOptionalArray(from.Get("observed"));
  problem_.assumptions = readArray<TermId>(from.Get("assumptions"));
  for (const TermId goal : viewArray<TermId>(from.Get("goals")))
    problem_.goals.push_back({goal, static_cast<uint32_t>(problem_.goals.size())});
  terms_ = readTerms(from.Get("terms"));
}

Problem ProblemSource::take() {
  const bool isAsWritten = problem_.question == Question::Certify;
  problem_.terms = TermGraph(
      field_.take(), isAsWritten ? TermGraph::Style::AsWritten : TermGraph::Style::Simplified);
  const std::vector<TermId> ids = addTerms(problem_.terms, terms_);
  for (TermId& assumption : problem_.assumptions) assumption = nodeAt(ids, assumption);
  for (Goal& goal : problem_.goals) goal.condition = nodeAt(ids, goal.condition);
  problem_.validate();
  return std::move(problem_);
}

Settings readSettings(const Napi::Value& value) {
  const auto from = value.As<Napi::Object>();
  const std::string vector = from.Get("vector").As<Napi::String>();
  const auto kernels = availableKernels();
  const auto kernel = std::ranges::find(kernels, vector, &Kernel::name);
  if (kernel == kernels.end())
    throw Napi::TypeError::New(value.Env(), "this processor lacks that vector width");
  return {from.Get("engine").As<Napi::String>(), *kernel,
          std::max<size_t>(1, static_cast<size_t>(readNumber(from.Get("threads"), 1024))),
          from.Get("simulates").ToBoolean(),
          from.Has("z3Command") ? readList(from.Get("z3Command"),
                                           [](const Napi::Value& word) {
                                             return word.As<Napi::String>().Utf8Value();
                                           })
                                : std::vector<std::string>()};
}

Napi::Value writeFreeInputs(Napi::Env env, const std::vector<FreeInput>& inputs) {
  std::vector<uint32_t> numbers;
  for (const auto [design, input, cycle] : inputs)
    numbers.insert(numbers.end(), {design, input, cycle});
  return writeArray(env, numbers);
}

Napi::Value writePolynomials(Napi::Env env, const std::vector<WordPolynomial>& polynomials) {
  return writeList(env, polynomials, [&](Napi::Object& polynomial, const WordPolynomial& terms) {
    polynomial = writeList(env, std::vector(terms.begin(), terms.end()),
                           [&](Napi::Object& term, const auto& own) {
                             term["coefficient"] = writeBigInteger(env, own.second);
                             term["powers"] = writeList(
                                 env, own.first, [&](Napi::Object& power, const auto& pair) {
                                   power["variable"] = pair.first;
                                   power["exponent"] = writeBigInteger(env, pair.second);
                                 });
                           })
                     .template As<Napi::Object>();
  });
}

Napi::Value writeEngineReports(Napi::Env env, const std::vector<EngineReport>& reports) {
  return writeList(env, reports, [](Napi::Object& to, const EngineReport& report) {
    to["engine"] = report.engine;
    to["applies"] = report.applies;
    to["status"] = report.status;
  });
}

Napi::Value writeModuleReports(Napi::Env env, const std::vector<ModuleReport>& reports) {
  return writeList(env, reports, [&](Napi::Object& to, const ModuleReport& report) {
    to["module"] = report.module;
    to["isSuspect"] = report.isSuspect;
    if (report.polynomials) to["polynomials"] = writePolynomials(env, *report.polynomials);
  });
}

}  // namespace unate
