#include "engines/trees/rebuild.h"

#include <algorithm>
#include <set>
#include <stdexcept>
#include <utility>

#include "engines/trees/lookahead.h"

namespace unate::trees {
namespace {

// By the schoolbook, on the samples alone.
std::vector<Samples> valueOf(const SumOfProducts& whole, const Nets& nets) {
  std::vector<Samples> total(whole.width);
  for (const auto& [left, right, shift, isNegative] : whole.summands) {
    const Bus x = left.resized(whole.width), y = right.resized(whole.width);
    for (size_t row = 0; shift + row < whole.width; row++) {
      if (y[row] == kFalse) continue;
      const Samples digit = nets.of(y[row]);
      Samples carry;
      for (size_t at = 0; shift + row + at < whole.width; at++) {
        Samples& own = total[shift + row + at];
        const Samples bit = nets.of(x[at]) & digit, sum = own ^ bit ^ carry;
        carry = majority(own.invertedIf(isNegative), bit, carry);
        own = sum;
      }
    }
  }
  return total;
}

}  // namespace

Rebuilder::Rebuilder(SumOfProducts sum, Search search, const Nets& nets, Control& control)
    : sum_(std::move(sum)),
      search_(search),
      nets_(nets),
      control_(control),
      lease_(control, 4 * (sum_.size() + sum_.width * sum_.width) * sizeof(Bit)) {
  std::set<uint32_t> nodes;
  for (const Summand& summand : sum_.summands) {
    for (const Literal wire : joined(summand.left.bits, summand.right.bits))
      nodes.insert(nodeOf(wire));
  }
  nodes.erase(0);
  leaves_.assign(nodes.begin(), nodes.end());
}

// Its lowest bits are nets of any tree that it is merged into, and its highest may be the same.
bool Rebuilder::isComputedApartFrom(const SumOfProducts& outer) const {
  constexpr size_t kLowBits = 6, kMinNets = 4;
  const std::vector<Samples> own = valueOf(sum_, nets_), others = valueOf(outer, nets_);
  size_t count = 0;
  for (size_t at = std::max(kLowBits, own.size() / 2); at < own.size(); at++)
    count += nets_.has(own[at]) && std::ranges::count(others, own[at]) == 0;
  return count >= kMinNets;
}

std::unique_ptr<Columns> Rebuilder::columnsFor(Layout layout, size_t width) const {
  auto columns = std::make_unique<Columns>(leaves_, std::min(width, sum_.width), nets_, control_);
  layOut(sum_.summands, layout, *columns);
  return columns;
}

void Rebuilder::chooseLayouts(Budget& budget) {
  constexpr size_t kLowColumns = 24, kMaxTries = 4, kAdderScore = 3;
  constexpr double kMinShare = 0.1;
  constexpr Work kWorkPerGate = 100;
  // How much of it the design shows, and the number of its bits.
  const auto scoreOf = [&](Layout layout, size_t width) {
    const std::unique_ptr<Columns> columns = columnsFor(layout, width);
    size_t total = 1, present = 0;
    for (const std::vector<Bit>& column : columns->bits) {
      total += column.size();
      present += std::ranges::count_if(column, [&](const Bit& bit) {
        return columns->circuit.isGate(nodeOf(bit.wire)) && nets_.has(bit.samples);
      });
    }
    budget.spend(kWorkPerGate * columns->circuit.nodeCount());
    Grouper grouper(*columns, nets_, {}, control_);
    grouper.joinEvident(budget);
    // A sign that is repeated is still one net.
    return std::tuple(double(present + kAdderScore * grouper.tally.seen) / double(total),
                      grouper.tally.seen);
  };
  size_t lowest = 0;
  for (const Summand& summand : sum_.summands) {
    if (summand.isProduct()) lowest = std::max(lowest, summand.shift);
  }
  attempts_.emplace();
  std::optional<Layout> recoding;
  for (double best = kMinShare; const Layout layout : recodings()) {
    const double share = std::get<0>(scoreOf(layout, lowest + kLowColumns));
    if (share > best) recoding = layout;
    best = std::max(best, share);
  }
  if (!recoding) return;
  const std::vector<Layout> variants = variantsOf(*recoding, sum_.summands);
  std::vector<std::tuple<size_t, double, int>> ranks;
  for (int at = 0; size_t(at) < variants.size(); at++) {
    const auto [share, adders] =
        variants.size() > 1 ? scoreOf(variants[at], sum_.width) : std::tuple(0.0, size_t{0});
    ranks.emplace_back(adders, share, -at);
  }
  std::ranges::sort(ranks);
  for (size_t at = ranks.size() - std::min(ranks.size(), kMaxTries); at < ranks.size(); at++)
    attempts_->push_back({variants[-std::get<int>(ranks[at])]});
}

bool Rebuilder::advance(Budget& budget) {
  if (!attempts_) chooseLayouts(budget);
  while (!attempts_->empty()) {
    const Attempt& attempt = attempts_->back();
    if (!columns_) {
      columns_ = columnsFor(attempt.layout, sum_.width);
      grouper_.emplace(*columns_, nets_, attempt.policy, control_);
      column_ = 0;
    }
    const auto isBeaten = [&] { return reference && grouper_->tally.unseen > unseen; };
    for (; column_ < sum_.width && !isBeaten(); column_++) {
      if (budget.isSpent()) return false;
      if (attempt.looksAhead && !grouper_->isLost())
        finishWithLookahead(*columns_, *grouper_, column_, budget);
      else
        grouper_->finish(column_, {}, budget);
    }
    if (!isBeaten()) conclude();
    grouper_.reset();
    columns_.reset();
    attempts_->pop_back();
    planMore();
  }
  return true;
}

void Rebuilder::conclude() {
  constexpr size_t kMinSeen = 16;
  if (grouper_->tally.seen < kMinSeen) return;
  best_ = attempts_->back();
  seen = grouper_->tally.seen;
  unseen = grouper_->tally.unseen;
  const std::vector<Samples> expected = valueOf(sum_, nets_);
  for (size_t at = 0; at < sum_.width; at++) {
    const Bit bit = columns_->bits[at].empty() ? Bit() : columns_->bits[at][0];
    const bool isWire = at < sum_.wires.size() && sum_.wires[at] < kDropped;
    if (bit.samples != expected[at] || (isWire && bit.samples != nets_.of(sum_.wires[at])))
      throw std::logic_error("a rebuilt tree has a wrong sum");
    columns_->circuit.outputs.push_back(bit.wire);
  }
  reference = Reference{leaves_, std::move(columns_->circuit)};
}

// First the layouts, then other policies for the best of them, and then lookahead.
void Rebuilder::planMore() {
  // A tree that hides fewer of its adders than one in this many is very likely the design's.
  constexpr size_t kConvincing = 300, kFew = 3;
  if (!reference) return;
  const bool isConvincing = unseen <= kFew + seen / kConvincing;
  if (isConvincing) attempts_->clear();
  if (!attempts_->empty()) return;
  if (!std::exchange(hasTriedPolicies_, true) && !isConvincing)
    *attempts_ = {{best_.layout, {.prefersEarly = false, .splitsHidden = false}},
                  {best_.layout, {.needsSum = true, .splitsHidden = false}},
                  {best_.layout, {.splitsHidden = false}}};
  else if (std::exchange(search_, Search::Greedy) == Search::WithLookahead)
    attempts_->push_back({best_.layout, best_.policy, true});
}

}  // namespace unate::trees
