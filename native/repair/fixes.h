// The ways to give a suspect the values that it needs, from the smallest change to the largest.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "repair/suspects.h"
#include "repair/synthesis.h"

namespace unate {

enum class Remedy : uint8_t {
  Constant,
  Inversion,
  OtherGate,
  // One operand becomes a net that nothing reads, or else any net.
  RewireToUnused,
  Rewire,
  OtherCell,
  RewireCell,
  // One operand becomes the AND of two nets.
  NewOperand,
  NearbyNets,
};
constexpr size_t kRemedyCount = 9;

class Fixer {
 public:
  explicit Fixer(const Experiment& experiment);

  // With a partner that changes too, the suspect may take over that one's operands.
  std::optional<Function> fix(const Suspect& suspect, Remedy remedy,
                              std::optional<uint32_t> partner);
  // The gate that is right most often, where other bugs make the samples contradict each other.
  // With it, how many more samples then pass.
  std::optional<std::pair<Function, size_t>> vote(const Suspect& suspect);

 private:
  using Cut = std::vector<uint32_t>;

  void start(const Suspect& suspect, std::optional<uint32_t> partner);
  std::vector<Cut> cutsOf(size_t least, size_t most) const;
  std::vector<Cut> cutsLackingOne(size_t size) const;
  bool mayRead(uint32_t net);
  std::optional<Function> smallestOver(const std::vector<Cut>& cuts);
  std::optional<Function> withOneMore(const Cut& kept, const std::vector<uint32_t>& nets);
  std::optional<Function> withNewAnd(const Cut& kept);
  std::optional<Function> overNearbyNets();

  const Experiment& experiment_;
  const Circuit& miter_;
  std::vector<uint32_t> allNets_, unusedNets_;

  // The suspect first.
  std::vector<uint32_t> changing_;
  Requirement wanted_;
  // Worked out on demand.
  std::vector<uint8_t> isAbove_;
};

}  // namespace unate
