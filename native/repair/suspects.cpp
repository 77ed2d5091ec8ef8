#include "repair/suspects.h"

#include <algorithm>
#include <functional>
#include <unordered_map>

namespace unate {
namespace {

constexpr size_t kMaxSuspects = 2048;
constexpr size_t kMaxScans = 24;
constexpr size_t kSamplesToNarrow = 16;
constexpr size_t kMaxPairs = 256;

// Neighbouring samples may be nearly the same input, so these are spread out.
std::vector<size_t> someOf(const Samples& samples, size_t most) {
  std::vector<size_t> all;
  samples.forEach([&](size_t sample) { all.push_back(sample); });
  std::ranges::sort(all, {}, [](size_t sample) { return mixBits(sample); });
  all.resize(std::min(all.size(), most));
  return all;
}

// Keeps the nodes that repair nearly as many of some other samples as the best.
std::vector<uint32_t> narrowed(Experiment& experiment, const std::vector<uint32_t>& nodes,
                               const Samples& failing) {
  std::vector<size_t> counts(nodes.size());
  for (const size_t sample : someOf(failing, kSamplesToNarrow)) {
    const auto effects = experiment.effectsOf(nodes, sample, false);
    for (size_t at = 0; at < nodes.size(); at++) counts[at] += effects[at].repairs;
  }
  const size_t best = std::ranges::max(counts);
  std::vector<uint32_t> kept;
  for (size_t count = best + 1;
       count-- > best - best / 2 * (best < std::min(kSamplesToNarrow, failing.count()));) {
    for (size_t at = 0; at < nodes.size() && kept.size() < kMaxSuspects; at++) {
      if (counts[at] == count) kept.push_back(nodes[at]);
    }
  }
  return kept;
}

}  // namespace

Suspect suspectOf(Experiment& experiment, uint32_t node) {
  const Samples failing = experiment.failingWith({{node, ~experiment.value(literalOf(node))}});
  return {node, experiment.failing() & ~failing, failing & ~experiment.failing()};
}

std::vector<Suspect> findSuspects(Experiment& experiment, bool isThorough) {
  std::vector<Suspect> suspects;
  Samples unexplained = experiment.failing();
  for (const size_t sample : someOf(unexplained, kMaxScans)) {
    if (!unexplained.at(sample)) continue;
    const std::vector<uint32_t> gates = experiment.gatesBelowFailures(sample, true);
    const auto effects = experiment.effectsOf(gates, sample, false);
    std::vector<uint32_t> nodes;
    for (size_t at = 0; at < gates.size(); at++) {
      if (effects[at].repairs && std::ranges::count(suspects, gates[at], &Suspect::node) == 0)
        nodes.push_back(gates[at]);
    }
    if (nodes.empty()) continue;
    const size_t first = suspects.size();
    for (const uint32_t node : narrowed(experiment, nodes, unexplained))
      suspects.push_back(suspectOf(experiment, node));
    if (!isThorough || suspects.size() >= kMaxSuspects) break;
    unexplained = unexplained & ~suspects[first].mustChange;
  }
  // Of two nets that explain the same, the one that matters less often is the more specific.
  std::ranges::stable_sort(suspects, {}, [](const Suspect& suspect) {
    return std::pair(Samples::kCount - suspect.mustChange.count(), suspect.mustStay.count());
  });
  return suspects;
}

std::vector<std::array<Suspect, 2>> findSuspectPairs(Experiment& experiment) {
  constexpr size_t kSamples = 8;
  const std::vector<size_t> samples = someOf(experiment.failing(), kSamples);
  const std::vector<uint32_t> gates = experiment.gatesBelowFailures(samples[0], false);
  std::vector<uint64_t> hashes(gates.size());
  uint64_t wanted = 0;
  std::vector<std::array<uint32_t, 2>> candidates;
  // Each sample narrows the pairs. Errors that overlap, or a third bug, may leave none.
  for (const size_t sample : samples) {
    const auto effects = experiment.effectsOf(gates, sample, true);
    std::vector<uint64_t> next = hashes;
    std::unordered_multimap<uint64_t, uint32_t> byHash;
    const uint64_t nextWanted = std::rotl(wanted, 13) ^ experiment.hashOfFailure(sample);
    std::vector<std::array<uint32_t, 2>> found;
    for (size_t at = 0; at < gates.size(); at++) {
      next[at] = std::rotl(hashes[at], 13) ^ effects[at].hash;
      if (effects[at].hash == 0) continue;
      const auto [first, last] = byHash.equal_range(next[at] ^ nextWanted);
      for (auto other = first; other != last && found.size() < kMaxPairs; other++)
        found.push_back({other->second, gates[at]});
      byHash.emplace(next[at], gates[at]);
    }
    if (found.empty()) continue;
    hashes = std::move(next);
    wanted = nextWanted;
    candidates = std::move(found);
  }
  std::vector<std::array<Suspect, 2>> pairs;
  for (const auto [a, b] : candidates) {
    const Samples failing = experiment.failingWith(
        {{a, ~experiment.value(literalOf(a))}, {b, ~experiment.value(literalOf(b))}});
    const Samples repaired = experiment.failing() & ~failing;
    const Samples broken = failing & ~experiment.failing();
    pairs.push_back({{{a, repaired, broken}, {b, repaired, broken}}});
  }
  std::ranges::stable_sort(pairs, std::greater(),
                           [](const auto& pair) { return pair[0].mustChange.count(); });
  return pairs;
}

}  // namespace unate
