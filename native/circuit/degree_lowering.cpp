#include "circuit/degree_lowering.h"

#include <algorithm>
#include <utility>

#include "circuit/builder.h"
#include "circuit/degree_estimate.h"
#include "circuit/plain_bounds.h"
#include "circuit/rewriter.h"

namespace unate {
namespace {

constexpr int kFirstRounds = 3;
constexpr int kRefinedRounds = 32;

// A node of higher degree than the outputs is scaffolding, and will be expanded away.
unsigned highestUsefulDegree(const Circuit& circuit, const std::vector<uint8_t>& estimates) {
  unsigned highest = 2;
  for (const Literal output : circuit.outputs) {
    const unsigned estimate = estimates[nodeOf(output)];
    if (estimate <= kMaxReliableEstimate) highest = std::max(highest, estimate);
  }
  return highest;
}

}  // namespace

std::optional<Lowered> lowerDegrees(const Circuit& source, Control& control) {
  if (isPlainlyQuadratic(source)) return std::nullopt;
  const size_t size = source.nodeCount();
  std::vector<uint8_t> estimates = estimateDegrees(source, kFirstRounds, control);
  const unsigned highestTarget = highestUsefulDegree(source, estimates);
  // Most waste is on nodes whose estimate was too low. Better estimates are worth their price
  // once as much has been wasted; far beyond that, the circuit is just not of this kind.
  size_t wasteUntilRefining = 4 * size;
  const size_t wasteAllowed = 3'000'000 + 20 * size;

  Builder builder(source, size + size / 4, control);
  std::vector<uint8_t> bounds;
  Rewriter rewriter(builder, bounds, control);
  Poller poller(control);
  for (uint32_t node = source.firstGate(); node < size; node++) {
    poller.tick();
    const Literal copy = builder.carryOver(node);
    extendPlainBounds(builder.circuit(), bounds);
    const unsigned target = std::max<unsigned>(estimates[node], 1);
    if (target > highestTarget || bounds[nodeOf(copy)] <= target) continue;
    if (rewriter.wastedWork() > wasteAllowed) continue;
    if (const std::optional<Literal> low = rewriter.rewrite(nodeOf(copy), target)) {
      builder.setImage(node, *low ^ (copy & 1));
    } else if (rewriter.wastedWork() > wasteUntilRefining) {
      estimates = estimateDegrees(source, kRefinedRounds, control);
      wasteUntilRefining = SIZE_MAX;
    }
  }

  Circuit circuit = std::move(builder).finish();
  Circuit lowered = coneOf(circuit, allOutputs(circuit), control);
  circuit.outputs = rewriter.lemmas();
  return Lowered{std::move(lowered), coneOf(circuit, allOutputs(circuit), control)};
}

}  // namespace unate
