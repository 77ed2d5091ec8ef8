#include "repair/fixes.h"

#include <algorithm>
#include <numeric>

namespace unate {
namespace {

constexpr size_t kMaxCuts = 48;
constexpr size_t kMaxCutSize = 4;
constexpr size_t kMaxFactors = 96;
constexpr size_t kMaxNearby = 192;
constexpr size_t kMaxReaders = 12;
constexpr size_t kMaxSupport = 7;

}  // namespace

Fixer::Fixer(const Experiment& experiment)
    : experiment_(experiment), miter_(experiment.miter()), allNets_(experiment.designNodes() - 1) {
  std::iota(allNets_.begin(), allNets_.end(), 1);
  std::vector<uint8_t> isRead(miter_.nodeCount());
  for (uint32_t node = miter_.firstGate(); node < miter_.nodeCount(); node++)
    isRead[nodeOf(miter_.left[node])] = isRead[nodeOf(miter_.right[node])] = 1;
  std::ranges::copy_if(allNets_, std::back_inserter(unusedNets_),
                       [&](uint32_t net) { return !isRead[net]; });
}

void Fixer::start(const Suspect& suspect, std::optional<uint32_t> partner) {
  experiment_.control().check();
  changing_ = {suspect.node};
  if (partner) changing_.push_back(*partner);
  isAbove_.clear();
  wanted_ = Requirement{suspect.mustChange, suspect.mustStay}.invertedOn(
      experiment_.value(literalOf(suspect.node)));
}

std::optional<std::pair<Function, size_t>> Fixer::vote(const Suspect& suspect) {
  start(suspect, std::nullopt);
  std::optional<std::pair<Function, size_t>> best;
  for (const Cut& cut : cutsOf(1, 2)) {
    Samples outvoted;
    for (const auto& [on, off] : conflictsOver(experiment_, {wanted_}, cut))
      outvoted = outvoted | (on.count() < off.count() ? on : off);
    if (outvoted.count() + (best ? best->second : 0) >= suspect.mustChange.count()) continue;
    if (auto function = synthesise(experiment_, wanted_.within(~outvoted), cut))
      best = {std::move(*function), suspect.mustChange.count() - outvoted.count()};
  }
  return best;
}

std::optional<Function> Fixer::fix(const Suspect& suspect, Remedy remedy,
                                   std::optional<uint32_t> partner) {
  start(suspect, partner);
  const Samples value = experiment_.value(literalOf(suspect.node));
  const auto firstOf = [&](size_t size, auto find) -> std::optional<Function> {
    for (const Cut& kept : cutsLackingOne(size)) {
      if (auto found = find(kept)) return found;
    }
    return std::nullopt;
  };
  switch (remedy) {
    case Remedy::Constant:
      return synthesise(experiment_, wanted_, {});
    case Remedy::Inversion: {
      if (!suspect.mustStay.isZero()) return std::nullopt;
      const Gate gate{miter_.left[suspect.node], miter_.right[suspect.node],
                      miter_.isXor[suspect.node] != 0};
      return Function{{gate}, literalOf(experiment_.designNodes()) ^ 1, ~value};
    }
    case Remedy::OtherGate:
      return smallestOver(cutsOf(1, 2));
    case Remedy::RewireToUnused:
      return firstOf(2, [&](const Cut& kept) { return withOneMore(kept, unusedNets_); });
    case Remedy::Rewire:
      return firstOf(2, [&](const Cut& kept) { return withOneMore(kept, allNets_); });
    case Remedy::OtherCell:
      return smallestOver(cutsOf(3, kMaxCutSize));
    case Remedy::RewireCell:
      return firstOf(3, [&](const Cut& kept) { return withOneMore(kept, allNets_); });
    case Remedy::NewOperand:
      return firstOf(2, [&](const Cut& kept) { return withNewAnd(kept); });
    case Remedy::NearbyNets:
      break;
  }
  return overNearbyNets();
}

std::vector<Fixer::Cut> Fixer::cutsOf(size_t least, size_t most) const {
  std::vector<Cut> cuts;
  for (const uint32_t node : changing_) cuts.push_back({node});
  for (size_t at = 0; at < cuts.size() && cuts.size() < kMaxCuts; at++) {
    for (const uint32_t leaf : Cut(cuts[at])) {
      if (!miter_.isGate(leaf)) continue;
      Cut cut = cuts[at];
      cut.insert(cut.end(), {nodeOf(miter_.left[leaf]), nodeOf(miter_.right[leaf])});
      std::erase_if(cut, [&](uint32_t node) { return node == leaf || node == 0; });
      std::ranges::sort(cut);
      cut.erase(std::unique(cut.begin(), cut.end()), cut.end());
      if (cut.size() <= kMaxCutSize && std::ranges::count(cuts, cut) == 0)
        cuts.push_back(std::move(cut));
    }
  }
  cuts.erase(cuts.begin(), cuts.begin() + std::ssize(changing_));
  std::erase_if(cuts, [&](const Cut& cut) { return cut.size() < least || cut.size() > most; });
  return cuts;
}

std::vector<Fixer::Cut> Fixer::cutsLackingOne(size_t size) const {
  constexpr size_t kMaxKept = 8;
  std::vector<Cut> all(size == 2);
  for (const Cut& cut : cutsOf(size - (size == 2), size)) {
    for (const uint32_t leaf : cut) {
      Cut kept = cut;
      if (cut.size() == size) std::erase(kept, leaf);
      if (all.size() < kMaxKept && std::ranges::count(all, kept) == 0)
        all.push_back(std::move(kept));
    }
  }
  return all;
}

bool Fixer::mayRead(uint32_t net) {
  if (net < std::ranges::min(changing_)) return true;
  if (isAbove_.empty()) isAbove_ = experiment_.above(changing_);
  return !isAbove_[net];
}

std::optional<Function> Fixer::smallestOver(const std::vector<Cut>& cuts) {
  std::optional<Function> best;
  for (const Cut& cut : cuts) {
    std::optional<Function> found = synthesise(experiment_, wanted_, cut);
    if (found && (!best || found->gates.size() < best->gates.size()) &&
        std::ranges::all_of(cut, [&](uint32_t net) { return mayRead(net); }))
      best = std::move(found);
  }
  return best;
}

// In each part that the kept nets leave undecided, the new one must be the answer or its inverse.
std::optional<Function> Fixer::withOneMore(const Cut& kept, const std::vector<uint32_t>& nets) {
  const std::vector<Requirement> parts = conflictsOver(experiment_, {wanted_}, kept);
  if (parts.empty()) return std::nullopt;
  const auto careOf = [](const Requirement& part) {
    return part.on.words.back() | part.off.words.back();
  };
  const Requirement& filter = *std::ranges::max_element(
      parts, {}, [&](const Requirement& part) { return std::popcount(careOf(part)); });
  const uint64_t care = careOf(filter);
  const uint64_t on = filter.on.words.back();
  const auto distance = [&](uint32_t net) {
    return std::max(net, changing_[0]) - std::min(net, changing_[0]);
  };
  const std::vector<uint64_t>& words = experiment_.lastWords();
  std::optional<uint32_t> nearest;
  for (const uint32_t net : nets) {
    if (const uint64_t wrong = (words[net] & care) ^ on; wrong != 0 && wrong != care) continue;
    if ((!nearest || distance(net) < distance(*nearest)) &&
        conflictsOver(experiment_, parts, {net}).empty() && mayRead(net))
      nearest = net;
  }
  if (!nearest) return std::nullopt;
  Cut cut = kept;
  cut.push_back(*nearest);
  return smallestOver({cut});
}

// The factors of an AND are 1 wherever it is.
std::optional<Function> Fixer::withNewAnd(const Cut& kept) {
  const std::vector<Requirement> parts = conflictsOver(experiment_, {wanted_}, kept);
  if (parts.empty()) return std::nullopt;
  const std::vector<uint64_t>& words = experiment_.lastWords();
  for (const Samples& ones : {parts[0].on, parts[0].off}) {
    std::vector<Literal> factors;
    for (Literal literal = 2;
         literal < literalOf(experiment_.designNodes()) && factors.size() < kMaxFactors;
         literal++) {
      if (ones.words.back() & (words[nodeOf(literal)] ^ broadcast(!isInverted(literal)))) continue;
      if (!(ones & experiment_.value(literal ^ 1)).isZero() || !mayRead(nodeOf(literal))) continue;
      for (const Literal other : factors) {
        if ((experiment_.value(literal) & experiment_.value(other) &
             (parts[0].on | parts[0].off)) != ones)
          continue;
        Cut cut = kept;
        cut.insert(cut.end(), {nodeOf(other), nodeOf(literal)});
        if (auto found = smallestOver({cut})) return found;
      }
      factors.push_back(literal);
    }
  }
  return std::nullopt;
}

// From a cut, adds the net that leaves the fewest pairs of samples in conflict, until none is left.
std::optional<Function> Fixer::overNearbyNets() {
  std::vector<uint32_t> nearby = changing_;
  // A gate that is stuck has left its operands unread, or read only by its neighbours.
  for (uint32_t net = changing_[0] + 1;
       net < experiment_.designNodes() && nearby.size() < kMaxReaders; net++) {
    if (std::ranges::count(nearby, nodeOf(miter_.left[net])) +
            std::ranges::count(nearby, nodeOf(miter_.right[net])) >
        0)
      nearby.push_back(net);
  }
  if (unusedNets_.size() <= kMaxNearby / 8)
    nearby.insert(nearby.end(), unusedNets_.begin(), unusedNets_.end());
  for (size_t at = 0; at < nearby.size() && nearby.size() < kMaxNearby / 3; at++) {
    for (const Literal operand : {miter_.left[nearby[at]], miter_.right[nearby[at]]}) {
      if (operand > kTrue && std::ranges::count(nearby, nodeOf(operand)) == 0)
        nearby.push_back(nodeOf(operand));
    }
  }
  std::vector<uint8_t> isNear(experiment_.designNodes());
  for (const uint32_t net : nearby) isNear[net] = 1;
  for (uint32_t net = 1; net < isNear.size() && nearby.size() < kMaxNearby; net++) {
    const bool readsNear =
        miter_.isGate(net) && isNear[nodeOf(miter_.left[net])] && isNear[nodeOf(miter_.right[net])];
    if (isNear[net] || !(readsNear || isNear.size() <= kMaxNearby)) continue;
    isNear[net] = 1;
    nearby.push_back(net);
  }
  std::erase_if(nearby, [&](uint32_t net) { return !mayRead(net); });

  // No one operand of a parity shows progress, so pairs are tried first.
  for (size_t second = 1; second < nearby.size(); second++) {
    const std::vector<Requirement> parts = conflictsOver(experiment_, {wanted_}, {nearby[second]});
    for (size_t first = 0; first < second; first++) {
      if (conflictsOver(experiment_, parts, {nearby[first]}).empty())
        return smallestOver({{nearby[first], nearby[second]}});
    }
  }
  std::vector<Cut> cuts = cutsLackingOne(2);
  for (Cut& cut : cuts) {
    std::vector<Requirement> parts = conflictsOver(experiment_, {wanted_}, cut);
    while (!parts.empty() && cut.size() < kMaxSupport && !nearby.empty()) {
      cut.push_back(std::ranges::min(nearby, {}, [&](uint32_t net) {
        size_t pairs = 0;
        for (const Requirement& part : conflictsOver(experiment_, parts, {net}))
          pairs += part.on.count() * part.off.count();
        return pairs;
      }));
      parts = conflictsOver(experiment_, std::move(parts), {cut.back()});
    }
  }
  return smallestOver(cuts);
}

}  // namespace unate
