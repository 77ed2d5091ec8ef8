#include "engines/words/circuit_words.h"

#include <algorithm>
#include <utility>

#include "circuit/gate_writer.h"

namespace unate {
namespace {

constexpr size_t kMaxDeviations = 16;
constexpr size_t kMaxDepth = 200;
// After this many registers with no polynomial, the others are not tried.
constexpr size_t kMaxFailedRegisters = 6;
constexpr size_t kMaxRecuts = 3;
constexpr size_t kMaxSourceWords = 64;

// Zeros at the top do not change what a word spells.
Bus trimmed(Bus word) {
  while (!word.empty() && word.back() == kFalse) word.pop_back();
  return word;
}

uint32_t topNodeOf(const Bus& word) { return word.empty() ? 0 : nodeOf(std::ranges::max(word)); }

}  // namespace

// The cuts are taken from the inputs up, so that each finds those below it known.
CircuitWords::CircuitWords(const Circuit& circuit, const std::vector<Bus>& variables,
                           const WordCuts& cuts, Composer& composer)
    : circuit_(circuit), composer_(composer), isOwned_(circuit.nodeCount()) {
  for (size_t at = 0; at < variables.size(); at++)
    learn(variables[at], variablePolynomial(int32_t(at)));
  struct Cut {
    Bus word;
    bool isRegister;
  };
  std::vector<Cut> all;
  for (const Instance& instance : cuts.instances) {
    for (const Bus& output : instance.outputs) {
      if (output.empty()) continue;
      all.push_back({trimmed(output), false});
      makers_[all.back().word].push_back(&instance);
    }
  }
  for (const Bus& word : cuts.registers) all.push_back({word, true});
  std::ranges::stable_sort(all, {}, [](const Cut& cut) { return topNodeOf(cut.word); });
  // GCM keeps the lowest coefficient on the left, so a register may be the other way round.
  size_t failedRegisters = 0;
  for (const auto& [word, isRegister] : all) {
    if (!isRegister)
      std::ranges::any_of(makers_[word],
                          [&](const Instance* maker) { return applyInstance(*maker); });
    else if (failedRegisters < kMaxFailedRegisters)
      failedRegisters += !polynomialOf(word) && !polynomialOf({word.rbegin(), word.rend()});
  }
}

void CircuitWords::learn(Bus word, WordPolynomial polynomial) {
  word = trimmed(std::move(word));
  const auto index = static_cast<uint32_t>(known_.size());
  if (!indices_.emplace(word, index).second) return;
  for (const Literal bit : word) {
    if (bit <= kTrue) continue;
    std::vector<uint32_t>& owners = owners_[nodeOf(bit)];
    if (owners.empty() || owners.back() != index) owners.push_back(index);
    isOwned_[nodeOf(bit)] = 1;
  }
  known_.push_back({std::move(word), std::move(polynomial)});
}

std::optional<WordPolynomial> CircuitWords::polynomialOf(Bus word) {
  word = trimmed(std::move(word));
  const Field& field = composer_.algebra.field();
  if (word.size() > field.degree() || failed_.contains(word) || depth_ > kMaxDepth)
    return std::nullopt;
  if (topNodeOf(word) == 0)
    return constantPolynomial(
        field.elementOf(BigInteger::fromBits(word.size(), [&](size_t at) { return word[at]; })));
  depth_++;
  if (const auto makers = makers_.find(word); makers != makers_.end() && !indices_.contains(word))
    std::ranges::any_of(makers->second,
                        [&](const Instance* maker) { return applyInstance(*maker); });
  if (!indices_.contains(word)) {
    if (std::optional<WordPolynomial> polynomial = abstractLogic(word))
      learn(word, std::move(*polynomial));
    else
      failed_.insert(word);
  }
  depth_--;
  const auto found = indices_.find(word);
  return found == indices_.end() ? std::nullopt : std::optional(known_[found->second].polynomial);
}

// Returns whether its outputs are known now. Each is tried once, which also ends a loop of words.
bool CircuitWords::applyInstance(const Instance& instance) {
  const auto isKnown = [&](const Bus& output) {
    return output.empty() || indices_.contains(trimmed(output));
  };
  if (!visited_.insert(&instance).second) return std::ranges::all_of(instance.outputs, isKnown);
  const std::optional<Abstraction>& abstraction = composer_.ofModule(instance.module);
  if (!abstraction) return false;
  std::vector<WordPolynomial> operands;
  for (const Bus& input : instance.inputs) {
    std::optional<WordPolynomial> operand = polynomialOf(input);
    if (!operand) return false;
    operands.push_back(std::move(*operand));
  }
  std::vector<WordPolynomial> outputs = instantiate(*abstraction, operands);
  for (size_t at = 0; at < outputs.size(); at++) {
    if (!instance.outputs[at].empty()) learn(instance.outputs[at], std::move(outputs[at]));
  }
  return true;
}

std::vector<WordPolynomial> CircuitWords::instantiate(const Abstraction& abstraction,
                                                      const std::vector<WordPolynomial>& operands) {
  const auto substituted = [&](std::vector<WordPolynomial> polynomials) {
    for (WordPolynomial& polynomial : polynomials)
      polynomial = composer_.algebra.substitute(polynomial, operands);
    return polynomials;
  };
  for (const auto& [words, values] : abstraction.deviations) {
    if (deviations.size() < kMaxDeviations) deviations.push_back({substituted(words), values});
  }
  return substituted(abstraction.outputs);
}

// Words that share wires are not independent, which can hide a short polynomial. The cut then goes
// below the latest of them.
std::optional<WordPolynomial> CircuitWords::abstractLogic(const Bus& word) {
  for (std::set<uint32_t> banned; banned.size() <= kMaxRecuts;) {
    std::vector<uint32_t> sources;
    const std::optional<WordFunction> function = cutOut(word, banned, sources);
    if (!function) break;
    if (const std::optional<Abstraction>& abstraction = composer_.ofLogic(*function)) {
      std::vector<WordPolynomial> operands;
      operands.reserve(sources.size());
      for (const uint32_t source : sources) operands.push_back(known_[source].polynomial);
      return instantiate(*abstraction, operands)[0];
    }
    const uint32_t latest = std::ranges::max(sources);
    const auto isShared = [&](Literal bit) {
      return bit <= kTrue || owners_[nodeOf(bit)].size() > 1;
    };
    if (std::ranges::none_of(known_[latest].bits, isShared)) break;
    banned.insert(latest);
  }
  return std::nullopt;
}

// The logic between a word and the nearest known words, which become its inputs. Taking those as
// free is sound wherever the cut lies.
std::optional<WordFunction> CircuitWords::cutOut(const Bus& word, const std::set<uint32_t>& banned,
                                                 std::vector<uint32_t>& sources) {
  const auto ownersOf = [&](uint32_t node) {
    std::vector<uint32_t> owners = isOwned_[node] ? owners_[node] : std::vector<uint32_t>();
    std::erase_if(owners, [&](uint32_t owner) { return banned.contains(owner); });
    return owners;
  };
  std::vector<Literal> images(topNodeOf(word) + 1);
  std::vector<uint32_t> gates;
  std::vector<std::pair<uint32_t, std::vector<uint32_t>>> leaves;
  for (const Literal bit : word) images[nodeOf(bit)] = kDropped;
  for (uint32_t node = topNodeOf(word); node > 0; node--) {
    if (images[node] != kDropped) continue;
    if (std::vector<uint32_t> owners = ownersOf(node); !owners.empty()) {
      leaves.emplace_back(node, std::move(owners));
      continue;
    }
    if (!circuit_.isGate(node)) return std::nullopt;
    gates.push_back(node);
    images[nodeOf(circuit_.left[node])] = images[nodeOf(circuit_.right[node])] = kDropped;
  }
  images[0] = kFalse;

  // A wire of just one word settles which words are taken.
  std::ranges::stable_sort(leaves, {}, [](const auto& leaf) { return leaf.second.size(); });
  for (const auto& [node, owners] : leaves) {
    if (std::ranges::find_first_of(owners, sources) == owners.end()) sources.push_back(owners[0]);
    if (sources.size() > kMaxSourceWords) return std::nullopt;
  }
  std::ranges::sort(sources);
  WordFunction function;
  uint32_t inputCount = 0;
  for (const uint32_t source : sources) {
    std::vector<uint32_t>& inputs = function.inputs.emplace_back();
    Bus bits = known_[source].bits;
    bits.resize(composer_.algebra.field().degree());
    for (const Literal bit : bits) {
      if (nodeOf(bit) < images.size() && images[nodeOf(bit)] == kDropped)
        images[nodeOf(bit)] = inputLiteral(inputCount) ^ (bit & 1);
      inputs.push_back(inputCount++);
    }
  }
  function.circuit = Circuit::withInputs(inputCount, inputCount + gates.size() + 1);
  for (auto node = gates.rbegin(); node != gates.rend(); ++node) {
    images[*node] =
        function.circuit.append(circuit_.isXor[*node], imageIn(images, circuit_.left[*node]),
                                imageIn(images, circuit_.right[*node]));
  }
  for (const Literal bit : word) function.circuit.outputs.push_back(imageIn(images, bit));
  return function;
}

}  // namespace unate
