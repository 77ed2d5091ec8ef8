#include "repair/synthesis.h"

#include <algorithm>
#include <utility>

namespace unate {
namespace {

// On more nets the samples are too sparse to show that a parity splits off.
constexpr size_t kMaxDenseNets = 6;
constexpr size_t kMaxParityNets = 64;

class Synthesis {
 public:
  explicit Synthesis(const Experiment& experiment) : experiment_(experiment) {}

  Literal build(const Requirement& wanted, std::vector<uint32_t> nets) {
    experiment_.control().check();
    if (wanted.on.isZero() || wanted.off.isZero()) return wanted.on.isZero() ? kFalse : kTrue;
    if (nets.size() > kMaxDenseNets) {
      if (const auto parity = asParity(wanted, nets)) return *parity;
    }
    for (size_t at = nets.size(); at-- > 0;) {
      if (conflictsOver(experiment_, {wanted}, without(nets, at)).empty() &&
          nets.size() <= kMaxDenseNets)
        nets = without(nets, at);
    }
    for (size_t at = 0; at < nets.size(); at++) {
      for (const Literal literal : {literalOf(nets[at]), literalOf(nets[at]) ^ 1}) {
        const Requirement elsewhere = wanted.within(value(literal ^ 1));
        if (!elsewhere.on.isZero() && !elsewhere.off.isZero()) continue;
        const bool isOr = !elsewhere.on.isZero();
        const Literal rest = build(wanted.within(value(literal)), without(nets, at));
        return gate(literal, rest ^ isOr, false) ^ isOr;
      }
    }
    for (size_t at = 0; at < nets.size() && nets.size() <= kMaxDenseNets; at++) {
      const Requirement rest = wanted.invertedOn(value(literalOf(nets[at])));
      if (conflictsOver(experiment_, {rest}, without(nets, at)).empty())
        return gate(literalOf(nets[at]), build(rest, without(nets, at)), true);
    }
    const Literal select = literalOf(nets.at(0));
    const Literal high = build(wanted.within(value(select)), without(nets, 0));
    const Literal low = build(wanted.within(value(select ^ 1)), without(nets, 0));
    return gate(gate(select, high, false) ^ 1, gate(select ^ 1, low, false) ^ 1, false) ^ 1;
  }

  Samples value(Literal literal) const {
    if (nodeOf(literal) < experiment_.designNodes()) return experiment_.value(literal);
    return values_[nodeOf(literal) - experiment_.designNodes()].invertedIf(isInverted(literal));
  }

  std::vector<Gate> gates;

 private:
  static std::vector<uint32_t> without(std::vector<uint32_t> nets, size_t at) {
    nets.erase(nets.begin() + static_cast<ptrdiff_t>(at));
    return nets;
  }

  Literal gate(Literal a, Literal b, bool isXor) {
    if (std::min(a, b) <= kTrue)
      return isXor ? a ^ b : std::min(a, b) == kTrue ? std::max(a, b) : kFalse;
    values_.push_back(isXor ? value(a) ^ value(b) : value(a) & value(b));
    gates.push_back({a, b, isXor});
    return literalOf(experiment_.designNodes() + gates.size() - 1);
  }

  // By Gaussian elimination, if the samples are many more than the unknowns.
  std::optional<Literal> asParity(const Requirement& wanted, const std::vector<uint32_t>& nets) {
    const Samples care = wanted.on | wanted.off;
    if (nets.size() >= kMaxParityNets || care.count() < 2 * nets.size() + 16) return std::nullopt;
    struct Row {
      Samples values;
      uint64_t members;
    };
    std::vector<std::pair<Row, size_t>> basis;
    const auto reduced = [&](Row row) {
      for (const auto& [known, pivot] : basis) {
        if (row.values.at(pivot)) row = {row.values ^ known.values, row.members ^ known.members};
      }
      return row;
    };
    for (size_t at = 0; at <= nets.size(); at++) {
      const Row row =
          reduced({at < nets.size() ? value(literalOf(nets[at])) & care : care, 1ULL << at});
      size_t pivot = 0;
      row.values.forEach([&](size_t sample) { pivot = sample; });
      if (!row.values.isZero()) basis.emplace_back(row, pivot);
    }
    const Row rest = reduced({wanted.on, 0});
    if (!rest.values.isZero()) return std::nullopt;
    Literal parity = kFalse;
    forEachOne(rest.members, [&](unsigned at) {
      parity = gate(parity, at < nets.size() ? literalOf(nets[at]) : kTrue, true);
    });
    return parity;
  }

  const Experiment& experiment_;
  std::vector<Samples> values_;
};

}  // namespace

std::vector<Requirement> conflictsOver(const Experiment& experiment, std::vector<Requirement> parts,
                                       const std::vector<uint32_t>& nets) {
  const auto isSettled = [](const Requirement& part) {
    return part.on.isZero() || part.off.isZero();
  };
  std::erase_if(parts, isSettled);
  for (const uint32_t net : nets) {
    const Samples value = experiment.value(literalOf(net));
    for (size_t at = parts.size(); at-- > 0;) {
      parts.push_back(parts[at].within(value));
      parts[at] = parts[at].within(~value);
    }
    std::erase_if(parts, isSettled);
  }
  return parts;
}

std::optional<Function> synthesise(const Experiment& experiment, const Requirement& requirement,
                                   std::vector<uint32_t> nets) {
  if (!conflictsOver(experiment, {requirement}, nets).empty()) return std::nullopt;
  Synthesis synthesis(experiment);
  const Literal root = synthesis.build(requirement, std::move(nets));
  return Function{synthesis.gates, root, synthesis.value(root)};
}

}  // namespace unate
