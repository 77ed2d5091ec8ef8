#include "integer/prover.h"

#include <utility>

#include "adders/ripple.h"
#include "certificate/of_diagrams.h"
#include "certificate/of_rewriting.h"
#include "core/threads.h"

namespace unate {

IntegerProver::IntegerProver(const Circuit& circuit, std::vector<Identity> identities,
                             std::optional<uint32_t> certifiedNodes, size_t threads,
                             Control& control)
    : network_(circuit, control),
      identities_(std::move(identities)),
      threads_(threads),
      control_(control) {
  if (certifiedNodes) network_.listener = &writer_.emplace(network_, *certifiedNodes, identities_, control);
  for (size_t at = 0; at < identities_.size(); at++) open_.push_back({at, nullptr});
}

std::vector<Literal> IntegerProver::roots(bool withFreeBits) const {
  std::vector<Literal> all;
  for (const Identity& identity : identities_) {
    for (const SumWord& word : identity.words) {
      all.insert(all.end(), word.bits.begin() + (withFreeBits ? 0 : word.freeBits), word.bits.end());
    }
  }
  return all;
}

void IntegerProver::prepare() {
  std::vector<SumWord> words;
  for (const Identity& identity : identities_) words.insert(words.end(), identity.words.begin(), identity.words.end());
  std::vector<uint32_t> gates = network_.tidy(roots(true));
  const bool hasFreeBits = std::ranges::any_of(words, &SumWord::freeBits);
  if (hasFreeBits) gates = network_.order(roots(false));
  std::vector<Cell> cells = findCells(network_, gates, control_);
  OnReplace onReplace;
  if (writer_) onReplace = std::bind_front(certifyReplacements, std::ref(*writer_));
  if (rippleAdders(network_, gates, cells, words, onReplace, control_) || hasFreeBits) {
    // The other bits keep the netlist's own nets, which a certificate's target names.
    auto found = words.begin();
    for (Identity& identity : identities_) {
      for (SumWord& word : identity.words) std::copy_n((found++)->bits.begin(), word.freeBits, word.bits.begin());
    }
    if (writer_) nameFreeBits(*writer_, network_, identities_);
    gates = network_.tidy(roots(true));
    cells = findCells(network_, gates, control_);
  }
  rules_ = chooseRules(network_, gates, cells);
}

std::vector<uint32_t> IntegerProver::advance(Deadline deadline, Progress& progress) {
  const auto start = std::chrono::steady_clock::now();
  if (rules_.empty()) {
    const StageScope stage(progress, Stage::Adders);
    runTeam(control_, 1, Bdd::kStackBytes, [&](Control&) { prepare(); });
  }
  std::vector<uint32_t> proved;
  // The time for preparing is not taken from the slice.
  const Deadline::duration slice = deadline - start;
  const auto count = static_cast<ptrdiff_t>(open_.size());
  std::erase_if(open_, [&](const Open& open) {
    const Identity& identity = identities_[open.identity];
    {
      const StageScope stage(progress, Stage::Rewrite);
      if (!open.race) open.race = std::make_unique<Race>(network_, rules_, identity, threads_, control_);
      if (!open.race->advance(std::chrono::steady_clock::now() + slice / count, progress)) return false;
    }
    if (open.race->point) points.push_back(*open.race->point);
    if (open.race->moves) {
      const StageScope stage(progress, Stage::Certify);
      if (writer_) certifyRewriting(*writer_, rules_, identity, *open.race->moves, control_);
      proved.insert(proved.end(), identity.settles.begin(), identity.settles.end());
      provedCount_++;
    }
    open.race.reset();
    return true;
  });
  if (writer_ && provedCount_ == identities_.size()) certificate = writer_->takeText();
  return proved;
}

}  // namespace unate
